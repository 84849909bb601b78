#include "course/draws.hpp"

#include "report/messages.hpp"
#include "report/numbers.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace mech::course {
namespace {

constexpr std::uint64_t most_counted = std::uint64_t{1} << 40U;
/// A range with no step gets at least so many values.
constexpr int least_values = 20;

/// 30 deg is 30, though it went by way of pi.
Number amount_of(const Number& value, const Unit& unit) {
    const Number amount = in_unit(value, unit);
    return amount.is_exact() ? amount : nearby_fraction(amount, 1'000'000'000).value_or(amount);
}

Dial dial_of(const Variation& variation, const Sheet& sheet, const Elaborated& elaborated) {
    Dial dial{variation.path, variation.path, variation.key, sheet.problem, variation.unit};
    std::vector<Number> values;
    values.reserve(variation.values.size());
    for (const Number& value : variation.values) {
        values.push_back(amount_of(value, dial.unit));
    }
    if (variation.is_range) {
        const Number width = values[1] - values[0];
        const auto decade =
            static_cast<int>(width.is_zero() ? 0 : (width / least_values).to_decimal(most_digits / 2).exponent);
        dial.step = values.size() > 2 ? values[2] : pow(10, decade);
        dial.first = values[0];
        dial.count = static_cast<std::uint64_t>(
                         std::min(floor(width / dial.step), Number::integer(most_counted)).to_integer().value()) +
                     1;
    } else {
        for (const Number& value : values) {
            dial.choices.insert(dial.choices.end(),
                                std::count(dial.choices.begin(), dial.choices.end(), value) == 0 ? 1 : 0, value);
        }
        dial.count = dial.choices.size();
    }
    for (const Symbol& symbol : elaborated.system.symbols) {
        dial.stated = symbol.name == dial.path && symbol.value ? amount_of(*symbol.value, dial.unit) : dial.stated;
    }
    return dial;
}

} // namespace

Number Dial::value(std::uint64_t index) const {
    return choices.empty() ? first + step * Number::integer(static_cast<std::int64_t>(index))
                           : choices[static_cast<std::size_t>(index)];
}

std::vector<Dial> dials_of(const Document& document, const Options& options, Overrides& overrides, Result& faults) {
    overrides.read_for(document);
    Recorder recorder(document);
    std::vector<Dial> dials;
    std::map<std::string, Span> stated_at;
    const auto read = [&](const Sheet& sheet) {
        const Elaborated elaborated =
            elaborate(standard_library(), sheet.sections, overrides.settings, Purpose::document);
        overrides.used.insert(elaborated.settings_used.begin(), elaborated.settings_used.end());
        for (const Diagnostic& diagnostic : elaborated.diagnostics) {
            // Other values may well have a tangent, or a square root.
            if (diagnostic.is_error() && ((diagnostic.code != Code::geometry && diagnostic.code != Code::domain) ||
                                          diagnostic.span.text().starts_with("vary"))) {
                recorder.note(diagnostic);
            }
        }
        for (const Variation& variation : elaborated.outline.variations) {
            const auto [earlier, is_new] = stated_at.emplace(variation.key, variation.span);
            if (is_new) {
                dials.push_back(dial_of(variation, sheet, elaborated));
            } else if (earlier->second != variation.span) {
                recorder.note({Code::duplicate,
                               variation.span,
                               fmt::format("`{}` is varied twice", variation.path),
                               {"a definition has one `vary`: to vary it apart in each problem, define it in each"},
                               {{earlier->second, ""}, {variation.span, ""}}});
            }
        }
    };
    const std::vector<Sheet> sheets = document.sheets();
    within_limits(document, options, faults, [&] { std::for_each(sheets.begin(), sheets.end(), read); });
    recorder.finish(faults);
    std::map<std::string, int> uses;
    for (Dial& dial : dials) {
        const bool is_shared =
            std::count_if(dials.begin(), dials.end(), [&](const Dial& other) { return other.path == dial.path; }) > 1;
        dial.name = is_shared && dial.problem ? *dial.problem + ": " + dial.path : dial.path;
        const int use = ++uses[dial.name];
        dial.name += use > 1 ? fmt::format(" ({})", use) : "";
    }
    return dials;
}

void set_dial(Overrides& overrides, const Dial& dial, const Number& value) {
    constexpr int digits = 17;
    std::string number = format_number(abs(value), digits);
    if (value.is_exact() && Number::parse(number) != abs(value)) {
        number = fmt::format("({}/{})", format_number(abs(value.numerator()), most_digits),
                             format_number(value.denominator(), most_digits));
    }
    overrides.draw(dial.key, fmt::format("{}{}{}", value.sign() < 0 ? "-" : "", number,
                                         dial.unit.text.empty() ? "" : " [" + dial.unit.text + "]"));
}

Shuffle::Shuffle(const std::vector<Dial>& dials, std::uint64_t seed) : state_(seed) {
    for (const Dial& dial : dials) {
        counts_.push_back(dial.count);
        total_ = total_ && *total_ <= most_counted / dial.count ? std::optional(*total_ * dial.count) : std::nullopt;
    }
}

/// SplitMix64, because the standard library's distributions differ from one platform to the next.
std::uint64_t Shuffle::below(std::uint64_t bound) {
    std::uint64_t mixed = state_ += 0x9E3779B97F4A7C15U;
    mixed = (mixed ^ (mixed >> 30U)) * 0xBF58476D1CE4E5B9U;
    mixed = (mixed ^ (mixed >> 27U)) * 0x94D049BB133111EBU;
    return (mixed ^ (mixed >> 31U)) % bound;
}

std::optional<Draw> Shuffle::next() {
    Draw draw;
    if (!total_) {
        while (draw.empty() || !seen_.insert(draw).second) {
            draw.clear();
            std::transform(counts_.begin(), counts_.end(), std::back_inserter(draw),
                           [&](std::uint64_t count) { return below(count); });
        }
        return draw;
    }
    if (drawn_ == *total_) {
        return std::nullopt;
    }
    // Fisher and Yates's shuffle, keeping only the places that have changed.
    const auto at = [&](std::uint64_t place) { return swapped_.contains(place) ? swapped_[place] : place; };
    const std::uint64_t place = drawn_ + below(*total_ - drawn_);
    std::uint64_t index = at(place);
    swapped_[place] = at(drawn_++);
    for (const std::uint64_t count : counts_) {
        draw.push_back(index % count);
        index /= count;
    }
    return draw;
}

} // namespace mech::course
