// A different version of a script for every student.
#pragma once

#include "course/draws.hpp"
#include "course/gaps.hpp"

namespace mech::course {

struct Variant {
    Draw draw;
    std::vector<TypedAnswer> answers;
};

struct VariantRequest {
    std::size_t count = 1;
    std::uint64_t seed = 1;
    /// Called now and then with the number found.
    std::function<void(std::size_t)> progress;
};

class Variants {
public:
    /// Throws UsageError.
    Variants(const Script& script, const VariantRequest& request, Options settings);

    /// One variant as a page.
    [[nodiscard]] typeset::Block page(const Variant& variant, const publish::Composition& how, Result& solved) const;

    const Options options;
    const Document document;
    std::vector<Dial> dials;
    std::vector<Variant> all;
    /// Its faults and warnings. Too few variants is a fault, which says how many there are, and why.
    Result result;

private:
    struct Solved {
        Result result;
        std::vector<TypedAnswer> answers;
    };

    [[nodiscard]] std::unique_ptr<Overrides> overrides_for(const Draw& draw) const;
    /// Up to the first draw that is past the limits of a run. `ending` then says so.
    [[nodiscard]] std::vector<Solved> solve(const std::vector<Draw>& draws, std::optional<Message>& ending) const;
    void accept(const Draw& draw, Solved solved);
    void explain_shortage(std::size_t wanted, std::uint64_t tried, bool tried_all);

    std::vector<Sheet> sheets_;
    /// For each reason to discard a draw: how often, and the first message.
    std::map<std::string, std::pair<std::size_t, std::string>> discarded_;
};

std::string to_json_lines(const Variants& variants);
std::string to_csv(const Variants& variants);
/// A page for each variant. `show` is what the sheet or the key tells.
typeset::Block sheets_of(const Variants& variants, Show show);
std::string to_moodle(const Variants& variants, double tolerance);

} // namespace mech::course
