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
};

class Document {
public:
    /// It sees the `earlier` definitions, but for those that it makes anew.
    Document(const Library& library, const Script& script, const Options& options,
             std::vector<const ast::Statement*> earlier = {});

    [[nodiscard]] const Source& source() const { return sources_.front(); }
    [[nodiscard]] const ast::Statements& statements() const { return parsed_.front().statements; }
    [[nodiscard]] std::vector<Sheet> sheets() const;
    /// Of its parse trees.
    [[nodiscard]] std::size_t parts() const { return parts_; }
    /// What a later block of the same document sees.
    [[nodiscard]] std::vector<const ast::Statement*> definitions() const;

    std::vector<Diagnostic> diagnostics;

private:
    void load(const Script& script, std::vector<std::string>& open);
    void share_names();
    void follow(const ast::Use& use, const Span& span, std::vector<std::string>& open);

    const Library& library_;
    const Options& options_;
    std::vector<const ast::Statement*> earlier_;
    std::deque<Source> sources_;
    std::deque<Parsed> parsed_;
    std::size_t bytes_ = 0;
    std::size_t parts_ = 0;
    /// A file that could not be read may have defined anything.
    bool is_incomplete_ = false;
};

} // namespace mech
