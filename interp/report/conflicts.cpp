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
        : narrator_(narrator), system_(narrator.solver.system), conflict_(std::move(conflict)), at_(at) {}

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
            const Complaint& complaint = *geometry->origin.complaint;
            return {Code::geometry, at_, complaint.message, {complaint.hint}};
        }
        if (conflict_.kind == Conflict::Kind::limits && !conflict_.culprits.empty() &&
            first([](const Origin& origin) { return origin.law != Law::geometry; }) == nullptr) {
            return misfit();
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

    /// Each solution breaks one of several conditions on the geometry.
    [[nodiscard]] Diagnostic misfit() const {
        Diagnostic diagnostic{Code::geometry, at_, "no solution fits the geometry: each has one of these faults"};
        for (const Relation* culprit : conflict_.culprits) {
            diagnostic.hints.push_back(culprit->origin.complaint->message);
        }
        diagnostic.hints = without_repeats(std::move(diagnostic.hints));
        return diagnostic;
    }

    [[nodiscard]] Diagnostic ruled_out() const {
        const Origin& origin = conflict_.culprits.at(0)->origin;
        if (conflict_.culprits.size() == 1 && origin.law != Law::stated) {
            return {origin.law == Law::domain ? Code::domain : Code::no_solution, at_,
                    "there is no solution: " +
                        (origin.complaint ? origin.complaint->message : describe(system_, origin))};
        }
        return {Code::no_solution,
                at_,
                conflict_.culprits.size() == 1
                    ? fmt::format("no solution meets the constraint `{}`", origin.span.quoted())
                    : "no solution meets these constraints together",
                {"loosen a constraint; to test something without constraining it, use `check`"}};
    }

    /// By how much the limit is missed, between two phrases; nothing if that is not known.
    [[nodiscard]] std::string shortfall(std::string_view before, const Dimension& dimension,
                                        std::string_view after = "") const {
        return conflict_.margin
                   ? fmt::format("{}{}{}", before, narrator_.quantity(-*conflict_.margin, dimension), after)
                   : "";
    }

    /// What happens to something that can only pull or only push.
    [[nodiscard]] std::string letting_go(const Origin& origin) const {
        const auto words = [&](std::string_view pattern) { return word_law(system_, origin, pattern); };
        switch (origin.law) {
        case Law::taut:
            return words("`{subject}` would have to push") + shortfall(" with ", dimensions::force());
        case Law::seated:
            return words("`{subject}` lifts off its pulleys, being slacker than its centrifugal tension") +
                   shortfall(" by ", dimensions::force());
        case Law::edge:
            return words("`{subject}` tips over its edge at `{site}`") + way_of(origin) +
                   shortfall(": the face would have to reach ", dimensions::length(), " further");
        default:
            return words("`{subject}` lifts off `{site}`, which would have to pull") +
                   shortfall(" with ", dimensions::force());
        }
    }

    [[nodiscard]] Diagnostic giving_way() const {
        std::vector<std::string> events;
        std::vector<std::string> slips;
        std::vector<std::string> frictions;
        for (const Relation* culprit : conflict_.culprits) {
            const Origin& origin = culprit->origin;
            if (origin.kind() == LawTraits::Kind::one_way) {
                events.push_back(letting_go(origin));
            } else if (origin.kind() == LawTraits::Kind::grip) {
                slips.push_back(word_law(system_, origin, "`{subject}` slips at `{site}`") +
                                (conflict_.culprits.size() == 1 ? way_of(origin) : ""));
                const Expr mu = narrator_.solver.inliner(origin.yielding->coefficient.value());
                if (mu.is_number() && conflict_.friction_factor) {
                    frictions.push_back(
                        fmt::format("{} at `{}`, where there is {}",
                                    format_number(mu.value() * *conflict_.friction_factor, digits_in_prose),
                                    system_.name_of(origin.site), format_number(mu.value(), digits_in_prose)));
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
        const std::vector<Relation>& all = system_.relations;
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
            const bool names_end = origin.yielding && origin.yielding->other;
            return names_end ? ", moving toward " + system_.name_of(origin.yielding->other) : "";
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
        std::vector<PartRef> bodies;
        std::set<PartRef> seen;
        for (const Relation* culprit : conflict_.culprits) {
            if (culprit->origin.is_balance() && seen.insert(culprit->origin.subject).second) {
                bodies.push_back(culprit->origin.subject);
            }
        }
        // Only the first few are described, and the rest are counted.
        constexpr std::size_t most_shown = 4;
        std::vector<std::string> motions(bodies.size());
        for (std::size_t i = 0; i < std::min(bodies.size(), most_shown); ++i) {
            motions[i] = fmt::format("`{}` {}", system_.name_of(bodies[i]), motion_of(bodies[i]));
        }
        return {Code::no_equilibrium,
                at_,
                "there is no equilibrium: " + listed(motions, most_shown),
                {"nothing resists that motion: add a support, or make one of the loads an unknown"}};
    }

    [[nodiscard]] std::string motion_of(const PartRef& body) const {
        std::array<Number, 3> velocity;
        std::array<Number, 3> spin;
        MomentCentre centre;
        for (std::size_t i = 0; i < conflict_.weights.size(); ++i) {
            const Origin& origin = conflict_.culprits[i]->origin;
            if (!origin.is_balance() || origin.subject != body) {
                continue;
            }
            const bool is_moment = origin.kind() == LawTraits::Kind::moment_balance;
            (is_moment ? spin : velocity).at(static_cast<std::size_t>(traits_of(origin.law).axis)) =
                conflict_.weights[i];
            centre = origin.centre;
        }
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
                           moves ? "" : " about " + describe(system_, centre));
    }

    /// What a model says of its constraint, and the defaults that the author may not know are in play.
    void add_notes_of_models(Diagnostic& diagnostic) const {
        std::vector<std::string> defaults;
        for (const Relation* culprit : conflict_.culprits) {
            if (!culprit->is_equation && culprit->origin.prose != nullptr && !culprit->origin.prose->markdown.empty()) {
                diagnostic.hints = {culprit->origin.prose->markdown};
                std::replace(diagnostic.hints[0].begin(), diagnostic.hints[0].end(), '\n', ' ');
            }
            for (const SymbolId id :
                 culprit->is_equation ? system_.reach(symbols_of(culprit->expression)) : std::vector<SymbolId>{}) {
                if (system_.symbols[id].is_default) {
                    defaults.push_back(system_.symbols[id].name);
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
            const std::string label = is_own || origin.law == Law::geometry ? "" : describe(system_, origin);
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
    const System& system_;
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

Diagnostic explain_rounding(const System& system, const Miss& miss) {
    const Origin& origin = miss.relation->origin;
    const std::string what =
        origin.law == Law::stated && origin.span.in_script() ? "this equation" : describe(system, origin);
    return {Code::rounded_data,
            origin.in_script(),
            fmt::format("{} is out by {:.2g} %, which is put down to rounded data", what, miss.share * 100),
            {"the answers come from the other equations; give more digits, or leave out what follows from the rest"}};
}

} // namespace mech
