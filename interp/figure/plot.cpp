// `plot y against x`. The whole problem is solved again at each point.
#include "figure/scene.hpp"
#include "math/evaluate.hpp"
#include "report/numbers.hpp"

#include <algorithm>
#include <fmt/format.h>
#include <utility>

namespace mech::figure {
namespace {

using typeset::hairline;
using typeset::Ink;

constexpr int intervals = 48;
/// Halvings of an interval, to find a kink, a step or the end of a curve.
constexpr int deepest = 6;
constexpr std::size_t most_points = 400;
constexpr Point size{280, 160};

/// The roots at each place, in SI units; places are shares of the range.
using Samples = std::map<double, std::vector<double>>;

class Sampler {
public:
    Sampler(const Question& question, const Typesetter& type, const Options& options, Number from, Number to)
        : type_(type), options_(options), variable_(question.items[1].shape.value.id()), from_(std::move(from)),
          to_(std::move(to)), find_(question) {
        find_.kind = Question::Kind::find;
        find_.items.resize(1);
        find_.items[0].unit = Unit{"", 1, find_.items[0].dimension};
    }

    Samples run() {
        for (int i = 0; i <= intervals; ++i) {
            sample(1.0 * i / intervals, place(Number::ratio(i, intervals)));
        }
        std::vector<double> values;
        for (const auto& [share, roots] : samples_) {
            values.insert(values.end(), roots.begin(), roots.end());
        }
        if (values.empty()) {
            throw ScriptError(fault_.value_or(Diagnostic{Code::no_solution, find_.span, "this plot has no point"}));
        }
        low = *std::min_element(values.begin(), values.end());
        high = *std::max_element(values.begin(), values.end());
        for (int depth = 0; depth < deepest; ++depth) {
            refine();
        }
        return samples_;
    }

    /// Whether the curve between two neighbours is no line.
    [[nodiscard]] bool is_broken(const std::vector<double>& a, const std::vector<double>& b,
                                 double share_of_height) const {
        return !std::equal(a.begin(), a.end(), b.begin(), b.end(),
                           [&](double p, double q) { return std::abs(p - q) <= share_of_height * (high - low); });
    }

    /// Over the even samples, so that a pole does not flatten the rest.
    double low = 0;
    double high = 0;

private:
    [[nodiscard]] Number place(const Number& share) const { return from_ + (to_ - from_) * share; }

    void sample(double share, const Number& x) {
        const Findings findings =
            Examiner(type_.system, type_.elaborated.style, options_, {{variable_, x}}).answer(find_);
        std::vector<double>& roots = samples_[share];
        for (const TypedAnswer& answer : findings.answers) {
            for (const Shown& root : answer.roots) {
                if (root.datum.kind == Datum::Kind::number) {
                    roots.push_back(root.datum.number);
                }
            }
        }
        if (!fault_ && findings.answers.empty() && !findings.diagnostics.empty()) {
            fault_ = findings.diagnostics[0];
        }
    }

    void refine() {
        std::vector<double> wanted;
        for (auto a = samples_.begin(), b = std::next(a); b != samples_.end(); ++a, ++b) {
            if (is_broken(a->second, b->second, 0.04)) {
                wanted.push_back((a->first + b->first) / 2);
            }
        }
        for (std::size_t i = 0; i < wanted.size() && samples_.size() < most_points; ++i) {
            sample(wanted[i], place(Number::from_double(wanted[i])));
        }
    }

    const Typesetter& type_;
    const Options& options_;
    SymbolId variable_;
    Number from_;
    Number to_;
    Question find_;
    Samples samples_;
    std::optional<Diagnostic> fault_;
};

/// A range with round ends.
struct Axis {
    double low = 0;
    double high = 1;
    double step = 1;

    Axis(double from, double to, bool may_widen) : low(std::min(from, to)), high(std::max(from, to)) {
        if (high - low <= 1e-9 * std::abs(high)) {
            const double margin = high == 0 ? 1 : std::abs(high) / 2;
            low -= margin;
            high += margin;
        }
        const double rough = (high - low) / 6;
        const double decade = std::pow(10, std::floor(std::log10(rough)));
        step =
            decade * (rough <= decade * 1.001 ? 1 : (rough <= 2.001 * decade ? 2 : (rough <= 5.001 * decade ? 5 : 10)));
        if (may_widen) {
            low = step * std::floor(low / step + 1e-9);
            high = step * std::ceil(high / step - 1e-9);
        }
    }

    [[nodiscard]] double share(double value) const { return (value - low) / (high - low); }
    [[nodiscard]] std::vector<double> ticks() const {
        std::vector<double> values;
        for (auto i = std::llround(std::ceil(low / step - 1e-9)); static_cast<double>(i) <= high / step + 1e-9; ++i) {
            values.push_back(static_cast<double>(i) * step);
        }
        return values;
    }
};

void draw_frame(Canvas& canvas, const Axis& across, const Axis& up) {
    constexpr int digits = 12;
    for (const bool is_upright : {false, true}) {
        const Axis& axis = is_upright ? up : across;
        for (const double tick : axis.ticks()) {
            const Point foot = is_upright ? Point{0, size.y * axis.share(tick)} : Point{size.x * axis.share(tick), 0};
            const Point out = is_upright ? Point{-1, 0} : Point{0, -1};
            canvas.line({foot, foot - (is_upright ? size.x : size.y) * out},
                        {0.5, Ink::none, tick == 0 ? Ink::black : Ink::grey});
            canvas.line({foot, foot + 3 * out}, hairline);
            canvas.label(typeset::quantity(short_number(tick, digits)), foot + 3 * out, out);
        }
    }
    canvas.polygon({{}, {size.x, 0}, size, {0, size.y}}, {0.6});
}

Math title_of(const Item& item, const Unit& unit, const Typesetter& type) {
    return row({type.item(item), unit.text.empty() ? Math{} : row({typeset::gap(), fence(typeset::unit(unit.text))})});
}

} // namespace

Drawing plot(const Question& question, const Scenario& scenario, const Typesetter& type, const Options& options) {
    const std::vector<Item>& items = question.items;
    const auto from = scenario.value(items[2].shape.value);
    const auto to = scenario.value(items[3].shape.value);
    if (!from || !to || from == to) {
        fail(Code::domain, items[from ? 3 : 2].span, "a plot needs two different ends that are determined");
    }
    Sampler sampler(question, type, options, *from, *to);
    const Samples samples = sampler.run();
    const AnswerWriter writer(question, type.elaborated.style, type.digits);
    const Unit x_unit = writer.unit_for(items[1], std::max(abs(*from), abs(*to)));
    const Unit y_unit =
        writer.unit_for(items[0], Number::from_double(std::max(std::abs(sampler.low), std::abs(sampler.high))));
    const double x_from = in_unit(*from, x_unit).to_double();
    const double x_to = in_unit(*to, x_unit).to_double();
    const double y_factor = evaluate(y_unit.factor).to_double();
    const Axis across(x_from, x_to, false);
    const Axis up(sampler.low / y_factor, sampler.high / y_factor, true);

    Canvas canvas;
    draw_frame(canvas, across, up);
    std::vector<std::vector<Point>> curves;
    const auto finish_curves = [&] {
        for (std::vector<Point>& curve : std::exchange(curves, {})) {
            curve.size() == 1 ? canvas.circle(curve[0], 0.5, {1.3}) : canvas.line(std::move(curve), {1.3});
        }
    };
    const std::vector<double>* before = &samples.begin()->second;
    for (const auto& [share, roots] : samples) {
        if (sampler.is_broken(*std::exchange(before, &roots), roots, 0.2)) {
            finish_curves();
        }
        curves.resize(roots.size());
        for (std::size_t i = 0; i < roots.size(); ++i) {
            const double height = up.share(roots[i] / y_factor);
            if (std::abs(height - 0.5) < 0.52) {
                curves[i].push_back({size.x * across.share(x_from + share * (x_to - x_from)), size.y * height});
            } else {
                canvas.line(std::exchange(curves[i], {}), {1.3});
            }
        }
    }
    finish_curves();
    canvas.label(title_of(items[1], x_unit, type), {size.x / 2, -17}, {0, -1});
    canvas.label(title_of(items[0], y_unit, type), {0, size.y + 6}, {0, 1});
    const auto text = [&](double value, const Unit& unit) { return with_unit(short_number(value, type.digits), unit); };
    return canvas.finish(
        "plot-" + items[0].name,
        fmt::format("Plot of {} against {} from {} to {}. The points computed lie between about {} and {}.",
                    items[0].name, items[1].name, text(x_from, x_unit), text(x_to, x_unit),
                    text(sampler.low / y_factor, y_unit), text(sampler.high / y_factor, y_unit)));
}

} // namespace mech::figure
