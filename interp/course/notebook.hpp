// The blocks and the inline values of one document, in order. Each sees the top-level definitions before it.
#pragma once

#include "publish/compose.hpp"

namespace mech::course {

/// Where a block or a value starts in its document.
struct Spot {
    std::string file;
    int line = 1;
    int column = 1;
};

class Notebook {
public:
    /// Throws UsageError.
    Notebook(const Options& options, std::optional<Show> show);

    /// `spot` is that of the fence, and the code starts on the next line. A problem's heading is of `level`.
    typeset::Block block(const std::string& code, const std::map<std::string, std::string>& settings, const Spot& spot,
                         int level);
    typeset::Inline value(const std::string& expression, const Spot& spot);
    /// Throws UsageError if a `--set` has met no name.
    Result finish();

private:
    void add(const Result& more);
    void refuse(const Spot& spot, const std::string& code, const std::string& message, const std::string& hint);
    [[nodiscard]] std::vector<const ast::Statement*> definitions() const;

    const Options& options_;
    Show show_;
    Overrides overrides_;
    std::deque<Document> blocks_;
    std::set<std::string> asked_;
    Result result_;
};

/// The value of an expression in a script: in the problem or case with that title, or else wherever it has one,
/// if that is the same everywhere. With no title, it sees the names of the statements `beside` it.
std::optional<typeset::Inline> value_in(const Document& document, const std::vector<const ast::Statement*>& beside,
                                        const std::string& expression, const Spot& spot, const std::string& title,
                                        Show show, const std::set<std::string>& asked, const Options& options,
                                        Overrides& overrides, Result& faults);

/// Markdown with its `mech` blocks and values replaced. Nothing is returned if anything in it fails.
Report weave(const Script& markdown, std::optional<Show> show, const std::string& figure_folder,
             const Options& options);
/// The same for Pandoc's JSON, on its way to `format`.
Report filter_pandoc(const std::string& json, const std::string& format, Options options);
/// Answers the requests that mech.sty has written down.
Report answer_latex(const Script& requests, const Options& options);

} // namespace mech::course
