// The whole road, from the text of a script to its result.
#pragma once

#include "worksheet/document.hpp"
#include "worksheet/examiner.hpp"
#include "worksheet/overrides.hpp"

namespace mech {

/// The standard library, read once. It never changes after that.
const Library& standard_library();

/// Does the work within one allowance. Past it, or out of memory, the work is left, the result gets a `limit` error,
/// and this returns false.
bool within_limits(const Document& document, const Options& options, Result& result, const std::function<void()>& work);

/// Puts the findings of a document's sheets in source order.
class Recorder {
public:
    explicit Recorder(const Document& document);

    /// Takes the answers out of the findings.
    void add(const Sheet& sheet, const Elaborated& elaborated, std::vector<Findings>& findings);
    /// Once, though a fault in a problem's own statements is met again in each of its cases.
    void note(const Diagnostic& diagnostic);
    void note_all(const std::vector<Diagnostic>& diagnostics);
    /// `typed`, if it is set, gets the answers too, for a writer that needs more than their text.
    void finish(Result& result, std::vector<TypedAnswer>* typed = nullptr);

private:
    struct Entry {
        std::uint32_t offset; ///< In the document.
        Place place;
        Findings findings;
    };

    const Document& document_;
    std::vector<Entry> entries_;
    std::vector<Message> messages_;
    std::set<std::string> seen_;
};

/// Adds the answers, checks and diagnostics of some of a document's sheets to the result, in source order.
/// Returns whether it kept within the limits of a run.
bool run_sheets(const Document& document, const std::vector<Sheet>& sheets, const Options& options,
                Overrides& overrides, Result& result, std::vector<TypedAnswer>* typed = nullptr);

/// Answers every question of a sheet. A model's checks come last, when the extremes that they may be judged at are
/// known. If the work is abandoned, `findings` has what came before.
void examine(const Elaborated& elaborated, Examiner& examiner, std::vector<Findings>& findings);

} // namespace mech
