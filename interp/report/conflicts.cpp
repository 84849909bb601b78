#include "report/diagnosis.hpp"
#include "report/numbers.hpp"
#include "solve/conflict.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace mech {
namespace {

constexpr int digits_in_prose = 4;

class ConflictStory {
public:
    ConflictStory(const Narrator& narrator, Conflict conflict, const Span& at)
        : narrator_(narrator), conflict_(std::move(conflict)), at_(at) {}

    Diagnostic tell() {
        Diagnostic diagnostic = headline();
        if (conflict_.kind != Conflict::Kind::not_found) {
            add_marks(diagnostic);
            add_notes_of_models(diagnostic);
        }
        return diagnostic;
    }

private:
    [[nodiscard]] const Relation* first(const std::function<bool(const Origin&)>& test) const {
        const auto found = std::find_if(conflict_.culprits.begin(), conflict_.culprits.end(),
                                        [&](const Relation* r) { return test(r->origin); });
        return found != conflict_.culprits.end() ? *found : nullptr;
    }
    [[nodiscard]] bool has(Law law) const {
        return first([&](const Origin& origin) { return origin.law == law; }) != nullptr;
    }

    [[nodiscard]] Diagnostic headline() const {
        const bool is_mechanics = first([](const Origin& origin) { return origin.is_mechanics(); }) != nullptr;
        if (conflict_.kind == Conflict::Kind::not_found) {
            return {is_mechanics ? Code::no_equilibrium : Code::no_solution,
                    at_,
                    fmt::format("the search found no {}, though it cannot prove that there is none",
                                is_mechanics ? "equilibrium" : "solution"),
                    {"give the unknowns ranges, as in 0 < x < 1 m, or a start with `guess x = ...`"}};
        }
        if (const Relation* geometry = first([](const Origin& origin) { return origin.law == Law::geometry; });
            geometry != nullptr &&
            (conflict_.kind == Conflict::Kind::limits ? conflict_.culprits.size() == 1 : !is_mechanics)) {
            const std::string& text = geometry->origin.place;
            return {Code::geometry,
                    at_,
                    text.substr(0, text.find('\n')),
                    {text.substr(std::min(text.find('\n'), text.size() - 1) + 1)}};
        }
        if (conflict_.kind == Conflict::Kind::limits) {
            return first([](const Origin& origin) { return origin.is_limit(); }) != nullptr ? giving_way()
                                                                                            : ruled_out();
        }
        if (is_mechanics && !has(Law::stated)) {
            return mechanism();
        }
        if (conflict_.kind == Conflict::Kind::contradiction) {
            const char* what = conflict_.culprits.size() == 1
                                   ? "this equation is not true"
                                   : (is_mechanics ? "what is stated contradicts equilibrium"
                                                   : "these equations contradict each other");
            return {Code::inconsistent,
                    at_,
                    what,
                    {conflict_.culprits.size() == 1
                         ? "`=` states an equation and changes no value: to test something use `check`, and to solve "
                           "for a defined name remove its `:=`"
                         : "remove or correct one of them, or make one of the givens an unknown"}};
        }
        return {Code::no_solution,
                at_,
                conflict_.culprits.size() == 1 ? "this equation has no real solution"
                                               : "these equations have no real solution together",
                {"check the signs and the sizes of the givens"}};
    }

    [[nodiscard]] Diagnostic ruled_out() const {
        const Origin& origin = conflict_.culprits.at(0)->origin;
        if (conflict_.culprits.size() == 1 && origin.law != Law::stated) {
            return {origin.law == Law::domain ? Code::domain : Code::no_solution, at_,
                    "there is no solution: " + origin.place};
        }
        return {Code::no_solution,
                at_,
                conflict_.culprits.size() == 1
                    ? fmt::format("no solution meets the constraint `{}`", origin.span.quoted())
                    : "no solution meets these constraints together",
                {"loosen a constraint; to test something without constraining it, use `check`"}};
    }

    [[nodiscard]] Diagnostic giving_way() const {
        std::vector<std::string> events;
        std::vector<std::string> slips;
        std::vector<std::string> frictions;
        for (const Relation* culprit : conflict_.culprits) {
            const Origin& origin = culprit->origin;
            const std::string amount =
                conflict_.margin ? " with " + narrator_.quantity(-*conflict_.margin, dimensions::force()) : "";
            if (origin.law == Law::taut) {
                events.push_back(fmt::format("`{}` would have to push{}", origin.subject, amount));
            } else if (origin.law == Law::seated) {
                events.push_back(fmt::format("`{}` lifts off its pulleys, being slacker than its centrifugal tension{}",
                                             origin.subject, conflict_.margin ? " by" + amount.substr(5) : ""));
            } else if (origin.law == Law::pressing) {
                events.push_back(fmt::format("`{}` lifts off `{}`, which would have to pull{}", origin.subject,
                                             origin.place, amount));
            } else if (origin.law == Law::edge) {
                events.push_back(fmt::format(
                    "`{}` tips over its edge at `{}`{}{}", origin.subject, origin.place, way_of(origin),
                    conflict_.margin ? fmt::format(": the face would have to reach {} further",
                                                   narrator_.quantity(-*conflict_.margin, dimensions::length()))
                                     : ""));
            } else if (origin.is_limit()) {
                slips.push_back(fmt::format("`{}` slips at `{}`{}", origin.subject, origin.place,
                                            conflict_.culprits.size() == 1 ? way_of(origin) : ""));
                const Expr mu = narrator_.solver.inliner(origin.yielding->coefficient.value());
                if (mu.is_number() && conflict_.friction_factor) {
                    frictions.push_back(
                        fmt::format("{} at `{}`, where there is {}",
                                    format_number(mu.value() * *conflict_.friction_factor, digits_in_prose),
                                    origin.place, format_number(mu.value(), digits_in_prose)));
                }
            }
        }
        slips = without_repeats(std::move(slips));
        events = without_repeats(std::move(events));
        events.insert(events.begin(), slips.begin(), slips.end());
        const bool has_choice = events.size() > slips.size() && events.size() > 1;
        Diagnostic diagnostic{Code::no_equilibrium, at_,
                              "there is no equilibrium: " +
                                  (has_choice ? fmt::format("{}", fmt::join(events, ", or ")) : listed(events))};
        if (!frictions.empty()) {
            diagnostic.hints.push_back("it needs a coefficient of friction of " + listed(without_repeats(frictions)));
        }
        if (conflict_.is_beyond_friction) {
            diagnostic.hints.emplace_back("no coefficient of friction there would be enough: look at the surfaces that "
                                          "are smooth, and at what presses this one");
        }
        const std::vector<Relation>& all = narrator_.solver.system.relations;
        if (has(Law::taut) &&
            std::any_of(all.begin(), all.end(), [](const Relation& r) { return r.origin.law == Law::sliding_belt; })) {
            diagnostic.hints.emplace_back("if this is a brake, it may lock itself: its own friction pulls it on");
        }
        if (has(Law::taut)) {
            diagnostic.hints.emplace_back(
                "a rope can only pull: check the directions of its spans, and which way it turns round each pulley");
        } else if (has(Law::pressing)) {
            diagnostic.hints.emplace_back(
                "the direction of a contact is its normal, pointing into the body that it is `on`");
        }
        return diagnostic;
    }

    [[nodiscard]] std::string way_of(const Origin& origin) const {
        if (!origin.yielding || !origin.yielding->direction) {
            const bool names_end = origin.yielding && origin.yielding->motion.starts_with("move ");
            return names_end ? ", moving" + origin.yielding->motion.substr(4) : "";
        }
        std::array<Number, 3> way;
        for (std::size_t i = 0; i < 3; ++i) {
            const Expr part = narrator_.solver.inliner(origin.yielding->direction->at(i));
            if (!part.is_number()) {
                return "";
            }
            way.at(i) = part.value();
        }
        return ", moving " + Narrator::direction(way);
    }

    /// The weights of a body's equations of balance are its velocity and its spin.
    [[nodiscard]] Diagnostic mechanism() const {
        std::vector<std::string> bodies;
        for (const Relation* culprit : conflict_.culprits) {
            if (culprit->origin.is_balance()) {
                bodies.push_back(culprit->origin.subject);
            }
        }
        // Only the first few are described, and the rest are counted.
        constexpr std::size_t most_shown = 4;
        std::vector<std::string> motions = without_repeats(std::move(bodies));
        for (std::string& body : std::span(motions).first(std::min(motions.size(), most_shown))) {
            std::array<std::array<Number, 3>, 2> velocity;
            std::string pivot;
            for (std::size_t i = 0; i < conflict_.weights.size(); ++i) {
                const Origin& origin = conflict_.culprits[i]->origin;
                if (origin.is_balance() && origin.subject == body) {
                    const std::size_t part =
                        static_cast<std::size_t>(origin.law) - static_cast<std::size_t>(Law::force_x);
                    velocity.at(part / 3).at(part % 3) = conflict_.weights[i];
                    pivot = part >= 3 ? origin.place : pivot;
                }
            }
            body = fmt::format("`{}` {}", body, motion_of(velocity[0], velocity[1], pivot));
        }
        return {Code::no_equilibrium,
                at_,
                "there is no equilibrium: " + listed(motions, most_shown),
                {"nothing resists that motion: add a support, or make one of the loads an unknown"}};
    }

    static std::string motion_of(const std::array<Number, 3>& velocity, const std::array<Number, 3>& spin,
                                 const std::string& pivot) {
        const bool moves = velocity != std::array<Number, 3>{};
        if (spin == std::array<Number, 3>{}) {
            return moves ? "moves " + Narrator::direction(velocity) : "cannot be in balance";
        }
        if (!spin[0].is_zero() || !spin[1].is_zero()) {
            const bool is_on_axis = std::count(spin.begin(), spin.end(), Number()) == 2;
            return is_on_axis ? fmt::format("turns about an axis along {}", spin[0].is_zero() ? 'y' : 'x')
                              : fmt::format("turns about an axis along ({}, {}, {})", format_number(spin[0], 3),
                                            format_number(spin[1], 3), format_number(spin[2], 3));
        }
        return fmt::format("turns {}{}", spin[2].sign() > 0 ? "counter-clockwise" : "clockwise",
                           moves ? "" : " about " + pivot);
    }

    /// What a model says of its constraint, and the defaults that the author may not know are in play.
    void add_notes_of_models(Diagnostic& diagnostic) const {
        const System& system = narrator_.solver.system;
        std::vector<std::string> defaults;
        for (const Relation* culprit : conflict_.culprits) {
            if (culprit->origin.law == Law::stated && !culprit->is_equation && !culprit->origin.place.empty()) {
                diagnostic.hints = {culprit->origin.place};
                std::replace(diagnostic.hints[0].begin(), diagnostic.hints[0].end(), '\n', ' ');
            }
            for (const SymbolId id :
                 culprit->is_equation ? system.reach(symbols_of(culprit->expression)) : std::vector<SymbolId>{}) {
                if (system.symbols[id].is_default) {
                    defaults.push_back(system.symbols[id].name);
                }
            }
        }
        defaults = without_repeats(std::move(defaults));
        if (!defaults.empty()) {
            diagnostic.hints = {fmt::format("{} {}; to solve for {}, release it, as in `unknown {}`", listed(defaults),
                                            defaults.size() == 1 ? "is at its default" : "are at their defaults",
                                            defaults.size() == 1 ? "it" : "one", defaults[0])};
        }
    }

    void add_marks(Diagnostic& diagnostic) const {
        for (const Relation* culprit : conflict_.culprits) {
            const Origin& origin = culprit->origin;
            const bool is_own = origin.law == Law::stated && origin.span.in_script();
            const std::string label = is_own || origin.law == Law::geometry ? "" : describe(origin);
            const auto same = std::find_if(diagnostic.marks.begin(), diagnostic.marks.end(),
                                           [&](const Mark& mark) { return mark.span == origin.in_script(); });
            if (same == diagnostic.marks.end()) {
                diagnostic.marks.push_back({origin.in_script(), label});
            } else if (same->label.size() < 100 && same->label.find(label) == std::string::npos) {
                same->label += "; " + label;
            }
            if (diagnostic.marks.size() > 12) {
                break;
            }
        }
    }

    const Narrator& narrator_;
    Conflict conflict_;
    Span at_;
};

} // namespace

std::string Narrator::quantity(const Number& value, const Dimension& dimension, Flavour flavour) const {
    return format_quantity(value, style.choose(dimension, flavour, value.to_double()), digits_in_prose);
}

std::string Narrator::direction(const std::array<Number, 3>& vector) {
    if (!vector[2].is_zero()) {
        const Number length = sqrt(vector[0] * vector[0] + vector[1] * vector[1] + vector[2] * vector[2]);
        return fmt::format("along ({}, {}, {})", format_number(vector[0] / length, 2),
                           format_number(vector[1] / length, 2), format_number(vector[2] / length, 2));
    }
    std::vector<std::string> words;
    if (!vector[1].is_zero()) {
        words.emplace_back(vector[1].sign() > 0 ? "up" : "down");
    }
    if (!vector[0].is_zero()) {
        words.emplace_back(vector[0].sign() > 0 ? "to the right" : "to the left");
    }
    return listed(words);
}

Diagnostic explain_conflict(const Narrator& narrator, const Solution& failed, const Span& at) {
    return ConflictStory(narrator, find_conflict(narrator.solver.system, narrator.solver.inliner, failed), at).tell();
}

Diagnostic explain_rounding(const Miss& miss) {
    const Origin& origin = miss.relation->origin;
    const std::string what = origin.law == Law::stated && origin.span.in_script() ? "this equation" : describe(origin);
    return {Code::rounded_data,
            origin.in_script(),
            fmt::format("{} is out by {:.2g} %, which is put down to rounded data", what, miss.share * 100),
            {"the answers come from the other equations; give more digits, or leave out what follows from the rest"}};
}

} // namespace mech
