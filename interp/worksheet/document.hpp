// A script with the files that it uses, and the independent scopes that it is made of.
#pragma once

#include "elaborate/elaborate.hpp"
#include "mech/mech.hpp"

namespace mech {

/// The top level of a file, a problem, or a case.
struct Sheet {
    std::optional<std::string> problem;
    std::optional<std::string> case_title;
    Span span; ///< Of its heading.
    std::vector<Section> sections;

    /// Of all its sections.
    [[nodiscard]] std::vector<const ast::Statement*> statements() const;
};

class Document {
public:
    /// It sees the `earlier` definitions, but for those that it makes anew.
    Document(const Library& library, const Script& script, const Options& options,
             std::vector<const ast::Statement*> earlier = {});

    [[nodiscard]] const Source& source() const { return sources_.front(); }
    [[nodiscard]] const ast::Statements& statements() const { return reading_.files.front().statements; }
    [[nodiscard]] std::vector<Sheet> sheets() const;
    /// Of its parse trees.
    [[nodiscard]] std::size_t parts() const { return parts_; }
    /// What a later block of the same document sees.
    [[nodiscard]] std::vector<const ast::Statement*> definitions() const;
    /// Its own, those of the files that it uses, and the earlier ones that it sees.
    [[nodiscard]] std::vector<const ast::Statement*> all_statements() const;
    /// Whether every spelling such as `m2` is a name after `*` or `/`, because the script holds only so.
    [[nodiscard]] bool has_yielded_all_units() const { return reading_.has_yielded_all_units; }

    std::vector<Diagnostic> diagnostics;

private:
    /// The statements, which depend on which words are taken for units.
    struct Reading {
        std::deque<Parsed> files;
        std::vector<const ast::Statement*> earlier;
        /// Those that had to be read again.
        std::map<const Source*, Parsed> earlier_files;
        bool has_yielded_all_units = false;
    };

    void load(const Script& script, std::vector<std::string>& open);
    void drop_redefined();
    void share_names();
    void share_names_with_earlier();
    void read_earlier_again(Reading& reading, const std::function<Parsed(const Source&)>& parse) const;
    void try_spellings_as_names();
    void follow(const ast::Use& use, const Span& span, std::vector<std::string>& open);

    const Library& library_;
    const Options& options_;
    std::vector<const ast::Statement*> earlier_;
    std::deque<Source> sources_;
    Reading reading_;
    std::size_t bytes_ = 0;
    std::size_t parts_ = 0;
    /// A file that could not be read may have defined anything.
    bool is_incomplete_ = false;
};

} // namespace mech
