// The values that replace a script's own: those of `--set`, and those of a variant.
#pragma once

#include "worksheet/document.hpp"

namespace mech {

/// `--set` overrides, parsed.
class Overrides {
public:
    /// Throws UsageError.
    explicit Overrides(const std::vector<std::string>& assignments);

    /// Reads them as lines of this script, whose names keep a spelling such as `m2` from being a unit.
    void read_for(const Document& document);
    /// Gives one definition, by its key, the value of a variant.
    void draw(const std::string& key, const std::string& value);
    /// Throws UsageError if one of them has met no name to apply to.
    void require_all_used() const;

    Settings settings;
    std::set<std::string> used;

private:
    /// Returns its path; nothing if the text is not one definition.
    std::optional<std::string> adopt(Parsed parsed);

    /// By path, those whose meaning depends on the script.
    std::map<std::string, const Source*> with_yielding_unit_;
    std::deque<Source> sources_;
    std::deque<ast::Statements> parsed_;
};

/// Throws UsageError if the digits or the effort are out of range.
void require_sound(const Options& options);

/// Checks the options, and does the work with their overrides. Throws UsageError.
void with_overrides(const Options& options, Result& result, const std::function<void(Overrides&)>& work);

} // namespace mech
