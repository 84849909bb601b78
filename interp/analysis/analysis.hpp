// What an editor needs to know of a script: where each fault starts and ends, what each name is and where it is
// defined, and what could be typed next. It all comes from the elaborator, so it agrees with a run. Nothing is solved.
//
// An offset counts bytes of source().text().
#pragma once

#include "worksheet/document.hpp"

namespace mech::analysis {

using Name = Outline::Name;

/// From the first character to just past the last.
struct Range {
    std::string file;
    Position begin;
    Position end;
};

Range range_of(const Span& span);

struct Fault {
    /// Another place that the fault is about.
    struct Related {
        Range range;
        std::string label;
    };

    Range range;
    Message message;
    std::vector<Related> related;
};

class Analysis {
public:
    Analysis(const Script& script, Options options);
    Analysis(const Analysis&) = delete;
    Analysis& operator=(const Analysis&) = delete;

    [[nodiscard]] const Source& source() const { return document_.source(); }
    /// Those that can be seen without solving, in the order of the text.
    [[nodiscard]] const std::vector<Fault>& faults() const { return faults_; }

    /// What is used or defined at a place. Null if nothing is, or if it lies in a function or a model that is never
    /// used.
    [[nodiscard]] const Name* name_at(std::uint32_t offset) const;
    /// What a path such as `band.T` or `J[2]` would mean at a place. Null if the script has no such name.
    [[nodiscard]] const Name* find(std::string_view path, std::uint32_t offset) const;
    /// Of a name that this analysis gave: "`d` is a length, from line 3: d := 12 mm".
    [[nodiscard]] std::string describe(const Name& name) const;

    /// What a word that begins with `start` could be, if it were typed at a place after the text `before` on its line.
    /// That text need not be in the script yet.
    [[nodiscard]] std::vector<std::string> completions(std::uint32_t offset, std::string_view before,
                                                       std::string_view start) const;

private:
    /// The top level, a problem or a case.
    struct Block {
        Span heading; ///< Empty for the top level.
        std::uint32_t end = 0;
        Elaborated elaborated;
    };

    void add_block(const Sheet& sheet, const std::vector<Section>& sections);
    void add_faults(const std::vector<Diagnostic>& diagnostics);
    /// The innermost one; null if the script could not be elaborated at all.
    [[nodiscard]] const Elaborated* block_at(std::uint32_t offset) const;

    Options options_;
    Document document_;
    std::vector<Block> blocks_;
    std::vector<Fault> faults_;
    std::set<std::string> faults_seen_;
};

} // namespace mech::analysis
