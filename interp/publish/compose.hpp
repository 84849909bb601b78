// A whole script as a page: its problems and cases in order, each with as much as is to be shown.
#pragma once

#include "publish/worked_sheet.hpp"

namespace mech::publish {

/// What an item is called in print.
struct Label {
    std::optional<std::string> problem;
    std::optional<std::string> case_title;
    std::string name;
    Text text;
};

struct Composition {
    Show show = Show::solution;
    /// Of a problem's heading.
    int level = 1;
    /// Every figure that can be drawn, in place of the working.
    bool is_gallery = false;
    /// Only one problem, by the offset of its heading plus one; 0 is what lies outside all problems.
    std::optional<std::uint32_t> only;
    /// For a page of answers or of working that follows a statement.
    bool omits_statement = false;
    /// If it is set, it gets a label for each item that is asked.
    std::vector<Label>* labels = nullptr;
    /// If it is set, it gets the answers.
    std::vector<TypedAnswer>* answers = nullptr;
};

/// Adds the answers and the diagnostics to `result`. The names of the figures are unique and fit for files.
Block compose(const Document& document, const Composition& how, const Options& options, Overrides& overrides,
              Result& result);

/// Adds the text of everything that a block or its cases ask for.
void gather_asked(const ast::Statements& body, std::set<std::string>& asked);
void change_drawings(Block& block, const std::function<void(Drawing&)>& change);
/// Lower-case letters, digits and hyphens.
std::string slug(std::string_view text);
/// The page in a format, whole.
Report write(const Block& page, const std::string& title, const ReportOptions& form);

} // namespace mech::publish
