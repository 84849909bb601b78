#include "report/typed_answer.hpp"

#include "report/numbers.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace mech {
namespace {

using Kind = Shown::Kind;

std::string spelled(const Shown& value, std::string Shown::*leaf);

std::string bracketed(Kind kind, const std::vector<Shown>& parts, std::string Shown::*leaf) {
    std::string text = kind == Kind::vector ? "(" : "[";
    for (const Shown& part : parts) {
        text += (&part == parts.data() ? "" : ", ") + spelled(part, leaf);
    }
    return text + (kind == Kind::vector ? ")" : "]");
}

/// With each leaf's `text` or `literal`.
std::string spelled(const Shown& value, std::string Shown::*leaf) {
    return value.is_leaf() ? value.*leaf : bracketed(value.kind, value.parts, leaf);
}

Datum list_datum(std::vector<Datum> items) {
    return {Datum::Kind::list, 0, false, "", std::move(items)};
}

std::string text_of(const TypedAnswer::Range& range, const std::string& unit) {
    const auto end = [&](const std::optional<Shown>& value) { return with_unit(value.value().text, unit); };
    if (range.low && range.high) {
        return range.is_one_value ? "exactly " + end(range.low) : end(range.low) + " to " + end(range.high);
    }
    if (range.low) {
        return end(range.low) + " or more, without limit";
    }
    return range.high ? end(range.high) + " or less, without limit" : "any value";
}

void publish_range(const TypedAnswer::Range& range, Answer& answer) {
    answer.kind = "range";
    answer.value = list_datum({range.low ? range.low->datum : Datum{}, range.high ? range.high->datum : Datum{}});
    if (range.low && range.high) {
        answer.literal = fmt::format("[{}, {}]", range.low->literal, range.high->literal);
    }
}

void publish_roots(const std::vector<Shown>& roots, Answer& answer) {
    if (roots.size() == 1) {
        answer.kind = roots[0].has(Kind::formula) ? "formula" : "value";
        answer.value = datum_of(roots[0]);
        answer.literal = spelled(roots[0], &Shown::literal);
        return;
    }
    answer.kind = "roots";
    answer.value = list_datum({});
    for (const Shown& root : roots) {
        answer.value.items.push_back(datum_of(root));
    }
    answer.literal = bracketed(Kind::list, roots, &Shown::literal);
}

} // namespace

Datum datum_of(const Shown& value) {
    // The parts of a vector of formulas are one text.
    if (value.has(Kind::formula)) {
        return {Datum::Kind::text, 0, false, spelled(value, &Shown::text)};
    }
    if (value.is_leaf()) {
        return value.datum;
    }
    std::vector<Datum> items;
    items.reserve(value.parts.size());
    for (const Shown& part : value.parts) {
        items.push_back(datum_of(part));
    }
    return list_datum(std::move(items));
}

bool Shown::has(Kind leaf) const {
    return kind == leaf || std::any_of(parts.begin(), parts.end(), [&](const Shown& part) { return part.has(leaf); });
}

std::string_view name_of(Goal goal) {
    switch (goal) {
    case Goal::value:
        return "";
    case Goal::min:
        return "min";
    case Goal::max:
        return "max";
    case Goal::range:
        return "range";
    case Goal::with:
        break;
    }
    return "with";
}

std::string TypedAnswer::text() const {
    if (range) {
        return text_of(*range, unit);
    }
    std::string whole;
    for (const Shown& root : roots) {
        whole += (&root == roots.data() ? "" : " or ") + with_unit(spelled(root, &Shown::text), unit);
    }
    return whole;
}

void TypedAnswer::add_caveat(const std::string& caveat) {
    if (std::count(caveats.begin(), caveats.end(), caveat) == 0) {
        caveats.push_back(caveat);
    }
}

std::string TypedVerdict::detail() const {
    std::vector<std::string> values;
    values.reserve(sides.size());
    for (const TypedAnswer& side : sides) {
        values.push_back(fmt::format("{} is {}", side.name, side.text()));
    }
    std::string text = listed(values);
    if (!note.empty()) {
        text += (text.empty() ? "" : ". ") + note;
    }
    for (const std::string& caveat : caveats) {
        text += (text.empty() ? "" : "; ") + caveat;
    }
    return text;
}

Answer to_public(const TypedAnswer& answer) {
    Answer out{.place = answer.place,
               .name = answer.name,
               .unit = answer.unit,
               .text = answer.text(),
               .goal = std::string(name_of(answer.goal)),
               .caveats = answer.caveats};
    if (answer.range) {
        publish_range(*answer.range, out);
    } else {
        publish_roots(answer.roots, out);
    }
    for (const Sentence& line : answer.governs) {
        out.governs.push_back(line.plain());
    }
    return out;
}

Verdict to_public(const TypedVerdict& verdict) {
    return {verdict.place, verdict.passed, verdict.condition, verdict.detail(), verdict.of_model};
}

} // namespace mech
