// The public ways to a report and its figures.
#include "publish/compose.hpp"

#include <filesystem>

namespace mech {
namespace {

typeset::Block page_of(const Script& script, const publish::Composition& how, const Options& options, Result& result) {
    typeset::Block page;
    with_overrides(options, result, [&](Overrides& overrides) {
        page = publish::compose(Document(standard_library(), script, options), how, options, overrides, result);
    });
    return page;
}

/// The heading of its one problem, or the name of its file.
std::string title_of(const typeset::Block& page, const Script& script) {
    std::vector<std::string> titles;
    for (const typeset::Block& sheet : page.parts) {
        for (const typeset::Block& part : sheet.parts) {
            if (part.kind == typeset::Block::Kind::heading && part.level == 1) {
                titles.push_back(to_plain(part.text));
            }
        }
    }
    return titles.size() == 1 ? titles[0] : std::filesystem::path(script.name).stem().string();
}

/// As in a link.
std::string percent_encoded(std::string_view path) {
    std::string out;
    for (const char c : path) {
        constexpr std::string_view digits = "0123456789ABCDEF";
        const auto byte = static_cast<unsigned char>(c);
        const bool is_plain =
            std::string_view("/._-").find(c) != std::string_view::npos || !publish::slug({&c, 1}).empty();
        out += is_plain ? std::string{c} : std::string{'%', digits[byte / 16U], digits[byte % 16U]};
    }
    return out;
}

} // namespace

Report publish::write(const Block& page, const std::string& title, const ReportOptions& form) {
    Report report;
    const auto file_for = [&](const Drawing& drawing) {
        report.files.push_back({form.figure_folder + "/" + drawing.name + ".svg", to_svg(drawing)});
        return percent_encoded(report.files.back().name);
    };
    switch (form.format) {
    case Format::text:
        report.text = to_terminal(page, form.colour);
        break;
    case Format::html:
        report.text = typeset::html_page(title, to_html(page));
        break;
    case Format::markdown:
        report.text = to_markdown(page, form.figure_folder.empty() ? typeset::PlaceFigure() : file_for);
        report.text.erase(report.text.find_last_not_of('\n') + 1).push_back('\n');
        break;
    case Format::latex:
        report.text = typeset::latex_page(to_latex(page));
    }
    return report;
}

Report report(const Script& script, const ReportOptions& form, const Options& options) {
    Result result;
    const typeset::Block page = page_of(script, {form.show}, options, result);
    Report written =
        page.parts.empty() && !result.succeeded() ? Report{} : publish::write(page, title_of(page, script), form);
    written.result = std::move(result);
    return written;
}

Report figures(const Script& script, Show show, const Options& options) {
    Report report;
    for_each_drawing(page_of(script, {show, 1, true}, options, report.result), [&](const typeset::Drawing& drawing) {
        report.files.push_back({drawing.name + ".svg", to_svg(drawing)});
    });
    return report;
}

} // namespace mech
