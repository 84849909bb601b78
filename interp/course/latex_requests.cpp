// The other half of mech.sty. LaTeX writes down what it wants, a line each, and reads the replies on its next run.
// Each file that was read is quoted in the replies, so that LaTeX can tell when they are out of date.
#include "course/notebook.hpp"
#include "grammar/decode.hpp"

#include <algorithm>
#include <filesystem>
#include <fmt/format.h>

namespace mech::course {
namespace {

/// `kind|file|title|expression`, where TeX's escapes such as `\%` may stand.
std::array<std::string, 4> fields_of(std::string_view request) {
    std::array<std::string, 4> fields;
    std::size_t field = 0;
    for (const char c : request) {
        if (c == '|' && field + 1 < fields.size()) {
            ++field;
        } else if (c != '\\') {
            fields.at(field) += c;
        }
    }
    return fields;
}

std::string quotation_of(const std::string& name, const std::string& bytes) {
    constexpr std::size_t per_line = 48;
    std::string out = fmt::format("\\mechsource{{{}}}{{", name);
    for (std::size_t i = 0; i < bytes.size(); ++i) {
        out += fmt::format("{}{:02X}", i % per_line == 0 ? "%\n" : "", static_cast<unsigned char>(bytes[i]));
    }
    return out + "}\n";
}

} // namespace

Report answer_latex(const Script& requests, const Options& options) {
    const std::filesystem::path folder = std::filesystem::path(requests.name).parent_path();
    std::map<std::string, std::string> sources;
    Options recording = options;
    recording.read_file = [&](const std::string& path) {
        auto bytes = options.read_file ? options.read_file((folder / path).string()) : std::nullopt;
        if (bytes) {
            sources[path] = *bytes;
        }
        return bytes;
    };
    Report report;
    std::string replies;
    const Source list(requests.name, decode(requests.bytes).text);
    with_overrides(recording, report.result, [&](Overrides& overrides) {
        std::set<std::string_view> done{""};
        std::set<std::string> checked;
        for (int line = 1; line <= list.line_at(static_cast<std::uint32_t>(list.text().size())); ++line) {
            if (!done.insert(list.line(line)).second) {
                continue;
            }
            const auto [kind, name, title, expression] = fields_of(list.line(line));
            const std::string path = name.ends_with(".mech") ? name : name + ".mech";
            const auto bytes = recording.read_file(path);
            if (!bytes) {
                throw UsageError(fmt::format("{} asks for {}, which cannot be read", requests.name, path));
            }
            const Document document(standard_library(), {path, *bytes}, recording);
            std::string reply;
            if (kind == "value") {
                // A value is only as good as its script's checks.
                if (checked.insert(path).second) {
                    run_sheets(document, document.sheets(), recording, overrides, report.result);
                }
                const auto value =
                    value_in(document, document.all_statements(), expression,
                             {requests.name, line, static_cast<int>(kind.size() + name.size() + title.size()) + 4},
                             title, Show::answers, {}, recording, overrides, report.result);
                reply = to_latex(typeset::Text{value.value_or("")});
                reply = value && value->kind == typeset::Inline::Kind::math
                            ? "\\ensuremath{" + to_tex(value->math, typeset::Dialect::latex) + "}"
                            : reply;
            } else {
                const Show show =
                    kind == "solution" ? Show::solution : (kind == "answers" ? Show::answers : Show::statement);
                reply = "%\n" + to_latex(publish::compose(document, {show, 2}, recording, overrides, report.result));
            }
            replies += fmt::format("\\mechreply{{{}}}{{{}}}\n", list.line(line), reply);
        }
    });
    for (const auto& [path, bytes] : sources) {
        report.text += quotation_of(path, bytes);
    }
    report.text = report.result.succeeded() ? std::string(typeset::latex_preamble()) + report.text + replies : "";
    return report;
}

} // namespace mech::course
