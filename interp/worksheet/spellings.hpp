// Spellings such as `m2` and `tf` are units that yield to names. Most names show in the text (`Library::parse_script`),
// but the `m2` of `x = 8 N/m2; x = 2 m/s^2` is an unknown that shows only when the script is tried both ways.
#pragma once

#include "worksheet/document.hpp"

namespace mech {

/// Every yielding spelling after `*` or `/` is a name.
Parsed parse_without_yielding_units(const Library& library, const Source& source);

/// The words that are read as units where a name could stand, and that would yield to one.
std::vector<Span> yielding_units_of(const Library& library, const std::vector<const ast::Statement*>& statements);
bool sets_yielding_unit(const Options& options);

Diagnostic warning_of_name(const Span& word, std::string_view reason);

/// The words are names if the script has no error so, and if as units they are refused or contradict its equations.
/// Failing a constraint is not enough: with an unknown `mm2`, `stress <= 250 N/mm2` would hold for any stress.
class SpellingTrial {
public:
    SpellingTrial(const Document& with_units, const Options& options);

    /// Whether the other reading could be the better one.
    [[nodiscard]] bool is_open() const { return is_open_; }
    [[nodiscard]] bool favours_names(const Document& with_names) const;
    /// For a script that is read with names: its author may have meant the units, and made a mistake.
    [[nodiscard]] std::vector<Diagnostic> warnings() const;

private:
    /// What elaboration alone tells of a reading.
    struct Survey {
        bool is_whole = false; ///< It kept within the limits of a run.
        std::optional<std::string> error;
        bool has_relations = false;
        std::set<std::string> settings_used;
        std::vector<std::set<std::string>> words_of_sheets;
        /// The first place of each. One in a `--set` has none.
        std::map<std::string, Span> words;
    };

    [[nodiscard]] Survey survey(const Document& document) const;
    [[nodiscard]] bool solves_for_a_word(const Document& with_names) const;

    const Options& options_;
    Survey with_units_;
    bool is_open_ = false;
};

} // namespace mech
