#include "system/unit_style.hpp"

#include "math/evaluate.hpp"

#include <algorithm>
#include <cmath>

namespace mech {
namespace {

bool is_metric(const Unit& unit) {
    const double power = std::log10(evaluate(unit.factor).to_double());
    return unit.text == "kgf" || unit.text == "tf" || unit.text == "gf" || std::abs(power - std::round(power)) < 1e-9;
}

} // namespace

void UnitStyle::count(const Unit& unit, bool on_its_own) {
    auto use = std::find_if(uses_.begin(), uses_.end(), [&](const Use& other) { return other.unit.text == unit.text; });
    if (use == uses_.end()) {
        use = uses_.insert(use, {unit});
    }
    ++use->count;
    use->on_its_own = use->on_its_own || on_its_own;
}

void UnitStyle::note(const Unit& unit, const ast::UnitRun& run) {
    count(unit, true);
    if (run.factors.size() > 1 || run.factors[0].numerator != 1) {
        for (const ast::UnitFactor& factor : run.factors) {
            count(table_->named(factor.name), false);
        }
    }
}

std::optional<Unit> UnitStyle::favourite(const Dimension& dimension, std::initializer_list<Flavour> flavours) const {
    const Use* best = nullptr;
    for (const Use& use : uses_) {
        const bool fits = use.unit.dimension == dimension &&
                          std::find(flavours.begin(), flavours.end(), use.unit.flavour) != flavours.end();
        if (fits &&
            (best == nullptr || std::pair(use.on_its_own, use.count) > std::pair(best->on_its_own, best->count))) {
            best = &use;
        }
    }
    return best != nullptr ? std::optional(best->unit) : std::nullopt;
}

bool UnitStyle::is_imperial() const {
    for (const Dimension& dimension :
         {dimensions::force(), dimensions::length(), dimensions::force() / dimensions::length().raised(2),
          dimensions::mass(), dimensions::moment() / dimensions::time()}) {
        if (const auto unit = favourite(dimension)) {
            return !is_metric(*unit);
        }
    }
    return false;
}

std::optional<Unit> UnitStyle::by_flavour(const Dimension& dimension, Flavour flavour) const {
    if (dimension.is_plain()) {
        if (flavour == Flavour::angle || flavour == Flavour::turns) {
            return favourite(dimension, {flavour})
                .value_or(favourite(dimension, {Flavour::angle}).value_or(table_->named("rad")));
        }
        return Unit{};
    }
    if (dimension == dimensions::time().raised(-1) && flavour == Flavour::plain) {
        // rpm and Hz differ by 2 pi, so neither is assumed in a script that has both.
        const auto rotation = favourite(dimension, {Flavour::angle, Flavour::turns});
        const auto frequency = favourite(dimension, {Flavour::cycles});
        return rotation.has_value() == frequency.has_value() ? std::nullopt : (rotation ? rotation : frequency);
    }
    return flavour == Flavour::plain ? std::nullopt : favourite(dimension, {flavour});
}

Unit UnitStyle::by_size(std::initializer_list<const char*> names, double size) const {
    Unit chosen = table_->named(*names.begin());
    for (const char* name : names) {
        const Unit unit = table_->named(name);
        chosen = std::abs(size) >= evaluate(unit.factor).to_double() ? unit : chosen;
    }
    return chosen;
}

/// A script with moduli in GPa does not want a stress as 0.06 GPa, nor one with spans in feet a pin as 0.07 ft.
Unit UnitStyle::fitting(const Unit& usual, double size) const {
    const auto amount = [&](const Unit& unit) { return std::abs(size) / evaluate(unit.factor).to_double(); };
    if (size == 0 || amount(usual) >= 1) {
        return usual;
    }
    std::vector<Unit> rivals;
    bool is_written = false;
    for (const Use& use : uses_) {
        is_written = is_written || (use.on_its_own && use.unit.text == usual.text);
        if (use.on_its_own && use.unit.dimension == usual.dimension && use.unit.flavour == Flavour::plain) {
            rivals.push_back(use.unit);
        }
    }
    for (const auto& [large, small] :
         {std::pair("GPa", "MPa"), std::pair("Mpsi", "psi"), std::pair(is_written ? "" : "m", "mm"),
          std::pair(is_written ? "" : "ft", "in")}) {
        if (usual.text == large) {
            rivals.push_back(table_->named(small));
        }
    }
    const auto found = std::find_if(rivals.begin(), rivals.end(), [&](const Unit& unit) {
        return amount(unit) >= 0.5 && amount(unit) < 1e5 && is_metric(unit) == is_metric(usual);
    });
    return found != rivals.end() &&
                   amount(usual) < (is_written && usual.text != "GPa" && usual.text != "Mpsi" ? 0.1 : 1)
               ? *found
               : usual;
}

Unit UnitStyle::choose(const Dimension& dimension, Flavour flavour, double size) const {
    if (!has_units_ && !dimension.is_plain()) {
        return {"", 1, dimension};
    }
    if (auto unit = by_flavour(dimension, flavour)) {
        return *unit;
    }
    const bool imperial = is_imperial();
    if (auto unit = favourite(dimension); unit && dimension != dimensions::time()) {
        return fitting(*unit, size);
    }
    const Unit force = favourite(dimensions::force()).value_or(table_->named(imperial ? "lb" : "N"));
    const Unit length = favourite(dimensions::length()).value_or(table_->named(imperial ? "in" : "m"));
    if (dimension == dimensions::force() / dimensions::length().raised(2)) {
        if (imperial) {
            return table_->named(force.factor == table_->named("kip").factor ? "ksi" : "psi");
        }
        return length.text == "mm" ? table_->named("MPa") : by_size({"Pa", "kPa", "MPa"}, size);
    }
    if (dimension == dimensions::moment() / dimensions::time()) {
        return imperial ? table_->named("hp") : by_size({"W", "kW"}, size);
    }
    if (dimension == dimensions::time()) {
        return favourite(dimension).value_or(table_->named("s"));
    }
    const Unit mass = favourite(dimensions::mass()).value_or(table_->named(imperial ? "lbm" : "kg"));
    return table_->compose(dimension, dimension.is_force_based() ? force : mass, length);
}

} // namespace mech
