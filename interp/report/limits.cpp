// What gives way at an extreme.
#include "report/diagnosis.hpp"
#include "report/numbers.hpp"

#include <algorithm>
#include <fmt/format.h>
#include <map>
#include <set>

namespace mech {
namespace {

class LimitStory {
public:
    LimitStory(Solution& solution, const Extreme& extreme)
        : solution_(solution), system_(solution.effort.system), extreme_(extreme),
          binding_(binding_at(solution, extreme)) {
        for (const Relation* limit : binding_) {
            binding_by_site_.emplace(limit->origin.site, limit);
        }
    }

    std::vector<LimitClause> tell() {
        for (const Relation* limit : binding_) {
            if (limit->origin.kind() != LawTraits::Kind::grip) {
                add_event(*limit);
            } else if (!is_idle(*limit)) {
                add_slip(limit->origin);
            }
        }
        std::vector<LimitClause> clauses;
        if (!places_.empty()) {
            clauses.push_back({"slip impends at " + listed(places_, 12)});
        }
        for (const auto& [motion, movers] : motions_) {
            clauses.push_back(
                {fmt::format("{} {} about to ", listed(movers), movers.size() == 1 ? "is" : "are") + motion});
        }
        clauses.insert(clauses.end(), events_.begin(), events_.end());
        return clauses;
    }

private:
    /// Bodies that are about to move alike.
    struct Movers {
        Sentence motion;
        std::vector<std::string> names;
    };

    /// Empty for a limit that is not worth telling.
    [[nodiscard]] std::string event_at(const Relation& limit) const {
        const Origin& origin = limit.origin;
        const auto words = [&](std::string_view pattern) { return word_law(system_, origin, pattern); };
        switch (origin.law) {
        case Law::taut:
            return words("{subject} goes slack");
        case Law::seated:
            return words("{subject} is about to lift off its pulleys");
        case Law::pressing:
            return words("{subject} is about to lift off {site}");
        case Law::edge: {
            if (is_idle(limit)) {
                return "";
            }
            const auto way = way_of(origin);
            return words("{subject} tips about its ") + (way ? edge_name(*way) : "outer") + words(" edge at {site}");
        }
        case Law::stated:
            return words(origin.subject ? "the limit is {statement} in {subject}" : "the limit is {statement}");
        default:
            return "";
        }
    }

    void add_event(const Relation& limit) {
        if (std::string event = event_at(limit); !event.empty() && events_told_.insert(event).second) {
            events_.push_back({std::move(event), limit.origin.law == Law::stated});
        }
    }

    /// A surface that carries nothing is at its limit both ways, which says nothing.
    [[nodiscard]] bool is_idle(const Relation& limit) const {
        const auto [first, last] = binding_by_site_.equal_range(limit.origin.site);
        return std::any_of(first, last, [&](const auto& entry) {
            const Relation* other = entry.second;
            return other != &limit && other->origin.span == limit.origin.span &&
                   (other->origin.law == limit.origin.law || other->origin.law == Law::pressing);
        });
    }

    /// A face points the same way however wide it is.
    [[nodiscard]] std::optional<Number> at_unit_scale(const Expr& e) const {
        if (auto value = solution_.read(extreme_.states[0], e).value) {
            return value;
        }
        Expr size = solution_.resolve(extreme_.states[0], e);
        for (const SymbolId scale : solution_.scales) {
            size = substitute(size, scale, 1, Substitution::Constants::numeric);
        }
        return size.is_number() ? std::optional(size.value()) : std::nullopt;
    }

    [[nodiscard]] std::optional<std::array<Number, 3>> way_of(const Origin& origin) const {
        std::array<Number, 3> way;
        for (std::size_t i = 0; i < 3; ++i) {
            const auto part =
                origin.yielding->direction ? at_unit_scale(origin.yielding->direction->at(i)) : std::nullopt;
            if (!part) {
                return std::nullopt;
            }
            way.at(i) = *part;
        }
        return way;
    }

    static const char* edge_name(const std::array<Number, 3>& way) {
        if (abs(way[0]) >= abs(way[1])) {
            return way[0].sign() > 0 ? "right" : "left";
        }
        return way[1].sign() > 0 ? "upper" : "lower";
    }

    void add_slip(const Origin& origin) {
        const std::string place =
            word_law(system_, origin, origin.law == Law::axle_grip ? "the axle of {site}" : "{site}");
        if (named_places_.insert(place).second) {
            places_.push_back(place);
        }
        const auto motion = motion_of(origin);
        if (!motion) {
            return;
        }
        auto same =
            std::find_if(motions_.begin(), motions_.end(), [&](const Movers& m) { return m.motion == *motion; });
        std::vector<std::string>& names =
            (same != motions_.end() ? *same : motions_.emplace_back(Movers{*motion})).names;
        if (const std::string name = system_.name_of(origin.subject);
            std::count(names.begin(), names.end(), name) == 0) {
            names.push_back(name);
        }
    }

    [[nodiscard]] std::optional<Sentence> motion_of(const Origin& origin) const {
        const Yielding& yielding = *origin.yielding;
        if (origin.law == Law::axle_grip) {
            return Sentence(yielding.sense > 0 ? "turn counter-clockwise" : "turn clockwise");
        }
        if (origin.law == Law::contact_grip) {
            const auto way = way_of(origin);
            return way ? std::optional<Sentence>("slide " + Narrator::direction(*way) + where_it_slides(origin))
                       : std::nullopt;
        }
        if (yielding.other) {
            return Sentence("move toward " + system_.name_of(yielding.other));
        }
        const SymbolId tight = yielding.tight_side.value();
        const Field& tension = system_.symbols[tight].field;
        return word_law(system_, origin, "slip on {site} with ") +
               Sentence(fmt::format("{}[{}]", tension.spec->name, tension.index), tight) + Sentence(" tight");
    }

    /// A body that is slid over may be the one that really moves.
    [[nodiscard]] std::string where_it_slides(const Origin& origin) const {
        if (origin.yielding->other) {
            return " relative to " + system_.name_of(origin.yielding->other);
        }
        const bool slips_elsewhere = std::any_of(binding_.begin(), binding_.end(), [&](const Relation* other) {
            return other->origin.law == Law::contact_grip && other->origin.subject == origin.subject &&
                   other->origin.site != origin.site;
        });
        return slips_elsewhere ? " at " + system_.name_of(origin.site) : "";
    }

    Solution& solution_;
    const System& system_;
    const Extreme& extreme_;
    Relations binding_;
    std::multimap<PartRef, const Relation*> binding_by_site_;
    std::vector<std::string> places_;
    std::set<std::string> named_places_;
    std::vector<Movers> motions_;
    std::vector<LimitClause> events_;
    std::set<std::string> events_told_;
};

} // namespace

std::vector<LimitClause> describe_limits(Solution& solution, const Extreme& extreme) {
    return LimitStory(solution, extreme).tell();
}

std::vector<Sentence> in_lines(const std::vector<LimitClause>& clauses) {
    constexpr std::size_t line_width = 80;
    std::vector<Sentence> lines;
    for (const LimitClause& clause : clauses) {
        if (lines.empty() || lines.back().plain().size() + clause.sentence.plain().size() > line_width) {
            lines.push_back(clause.sentence);
        } else {
            lines.back() += Sentence("; ") + clause.sentence;
        }
    }
    return lines;
}

} // namespace mech
