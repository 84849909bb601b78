// A live worksheet. Each input is tried on a copy, so one that fails or is interrupted changes nothing.
#pragma once

#include "mech/mech.hpp"
#include "repl/entries.hpp"

namespace mech::repl {

struct Reply {
    Result result;
    std::string text; ///< Follows the answers.
    bool accepted = true;
};

class Session {
public:
    Session(Options settings, std::filesystem::path folder)
        : options(std::move(settings)), folder_(std::move(folder)) {}

    Reply enter(const std::string& text);
    /// A file with just one problem is opened up, so that its names can be used.
    Reply load(const Script& script);
    Reply remove(const std::string& name_or_line);
    bool undo();
    void reset();

    [[nodiscard]] std::string listing() const;
    /// A script, for a file in `folder`, that gives the answers that the worksheet gives now.
    [[nodiscard]] std::string saved(const std::filesystem::path& folder) const;
    [[nodiscard]] std::string equations() const;
    [[nodiscard]] std::string unknowns() const;
    [[nodiscard]] Reply explain(const std::string& expression) const;
    /// On a name of the worksheet, and on whatever else the word means.
    [[nodiscard]] std::string help(const std::string& topic) const;
    /// What could be meant by the start of a word, given the text before it.
    [[nodiscard]] std::vector<std::string> completions(const std::string& before, const std::string& start) const;

    Options options;

private:
    struct Sheet {
        Entries entries;
        std::string ans;
        std::vector<std::string> solvable;
        std::vector<std::string> standing_faults; ///< Known already, so not held against the next input.
    };

    /// Answers what is fresh, and keeps the candidate if nothing new is wrong with it.
    Reply commit(Sheet candidate, bool is_load, const std::vector<std::string>& echoes);

    std::filesystem::path folder_;
    Sheet now_;
    std::vector<Sheet> past_;
};

} // namespace mech::repl
