// Variants as JSON Lines and as CSV.
#include "course/variants.hpp"
#include "report/json.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace mech::course {
namespace {

/// A spreadsheet takes text that starts with one of these for a formula.
std::string text_cell(const std::string& text) {
    const std::size_t first = text.find_first_not_of(' ');
    std::string cell =
        first != std::string::npos && std::string_view("=+-@\t\r\n").find(text[first]) != std::string_view::npos ? "\"'"
                                                                                                                 : "\"";
    for (const char c : text) {
        cell += c == '"' ? "\"\"" : std::string(1, c);
    }
    return cell + "\"";
}

std::string heading_of(const std::string& name, const std::string& unit) {
    return text_cell(unit.empty() ? name : fmt::format("{} ({})", name, unit));
}

/// The columns of all the variants. Each has the unit of its first value.
class Columns {
public:
    explicit Columns(bool names_problems) : names_problems_(names_problems) {}

    std::map<std::size_t, std::string> cells_of(const Variant& variant) {
        std::map<std::size_t, std::string> cells;
        std::map<std::string, int> uses;
        for (const Gap& gap : gaps_of(variant.answers)) {
            std::string name = name_of(gap);
            const int use = ++uses[name];
            name += use > 1 ? fmt::format(" #{}", use) : "";
            const auto [entry, is_new] = places_.try_emplace(name, units_.size());
            if (is_new) {
                units_.push_back(gap.answer->unit);
                headings.push_back(heading_of(name, gap.answer->unit));
            }
            cells[entry->second] = cell_of(gap, units_[entry->second]);
        }
        return cells;
    }

    std::vector<std::string> headings;

private:
    [[nodiscard]] std::string name_of(const Gap& gap) const {
        const TypedAnswer& answer = *gap.answer;
        const Place& place = answer.place;
        const bool is_extreme = answer.goal == Goal::min || answer.goal == Goal::max;
        return fmt::format("{}{}{}{}{}", names_problems_ && place.problem ? *place.problem + ": " : "",
                           place.case_title ? *place.case_title + ": " : "",
                           is_extreme ? std::string(mech::name_of(answer.goal)) + " " : "", answer.name,
                           gap.part.empty() ? "" : " " + gap.part);
    }

    static std::string cell_of(const Gap& gap, const std::string& unit) {
        switch (gap.value.kind) {
        case Datum::Kind::number: {
            const bool is_same = gap.answer->unit == unit;
            return fmt::format(
                "{:.15g}", is_same ? gap.value.number
                                   : convert(fmt::format("{} [{}]", gap.value.number, gap.answer->unit), unit).value);
        }
        case Datum::Kind::boolean:
            return gap.value.boolean ? "TRUE" : "FALSE";
        default:
            return text_cell(gap.value.kind == Datum::Kind::text ? gap.value.text : "unbounded");
        }
    }

    bool names_problems_;
    std::map<std::string, std::size_t> places_;
    std::vector<std::string> units_;
};

} // namespace

std::string to_json_lines(const Variants& variants) {
    std::string out;
    for (std::size_t i = 0; i < variants.all.size(); ++i) {
        const Variant& variant = variants.all[i];
        out += fmt::format(R"({{"variant": {}, "given": {{)", i + 1);
        for (std::size_t k = 0; k < variants.dials.size(); ++k) {
            const Dial& dial = variants.dials[k];
            out += fmt::format(R"({}{}: {{"value": {}, "unit": {}}})", k == 0 ? "" : ", ", json_text(dial.name),
                               dial.value(variant.draw[k]).to_double(), json_text(dial.unit.text));
        }
        out += R"(}, "answers": )" + json_line(variant.answers) + "}\n";
    }
    return out;
}

std::string to_csv(const Variants& variants) {
    const ast::Statements& statements = variants.document.statements();
    Columns columns(std::count_if(statements.begin(), statements.end(),
                                  [](const ast::Statement& s) { return s.as<ast::Problem>() != nullptr; }) > 1);
    std::vector<std::map<std::size_t, std::string>> rows;
    std::transform(variants.all.begin(), variants.all.end(), std::back_inserter(rows),
                   [&](const Variant& v) { return columns.cells_of(v); });
    std::string out = "variant";
    for (const Dial& dial : variants.dials) {
        out += "," + heading_of(dial.name, dial.unit.text);
    }
    out += fmt::format("{}{}\r\n", columns.headings.empty() ? "" : ",", fmt::join(columns.headings, ","));
    for (std::size_t i = 0; i < rows.size(); ++i) {
        out += std::to_string(i + 1);
        for (std::size_t k = 0; k < variants.dials.size(); ++k) {
            out += fmt::format(",{:.15g}", variants.dials[k].value(variants.all[i].draw[k]).to_double());
        }
        for (std::size_t k = 0; k < columns.headings.size(); ++k) {
            out += "," + rows[i][k];
        }
        out += "\r\n";
    }
    // Excel reads UTF-8 only after its mark.
    return std::any_of(out.begin(), out.end(), [](char c) { return static_cast<unsigned char>(c) > 0x7F; })
               ? "\uFEFF" + out
               : out;
}

} // namespace mech::course
