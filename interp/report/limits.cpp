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
        : solution_(solution), extreme_(extreme), binding_(binding_at(solution, extreme)) {
        for (const Relation* limit : binding_) {
            binding_by_place_.emplace(limit->origin.place, limit);
        }
    }

    std::vector<std::string> tell() {
        for (const Relation* limit : binding_) {
            const Origin& origin = limit->origin;
            if (origin.law == Law::taut) {
                add(events_, fmt::format("{} goes slack", origin.subject));
            } else if (origin.law == Law::seated) {
                add(events_, fmt::format("{} is about to lift off its pulleys", origin.subject));
            } else if (origin.law == Law::pressing) {
                add(events_, fmt::format("{} is about to lift off {}", origin.subject, origin.place));
            } else if (origin.law == Law::edge && !is_idle(*limit)) {
                const auto way = way_of(origin);
                add(events_, fmt::format("{} tips about its {} edge at {}", origin.subject,
                                         way ? edge_name(*way) : "outer", origin.place));
            } else if (origin.is_limit() && origin.law != Law::edge && !is_idle(*limit)) {
                add_slip(origin);
            } else if (origin.law == Law::stated) {
                add(events_, fmt::format("the limit is {}{}", origin.span.quoted(),
                                         origin.subject.empty() ? "" : " in " + origin.subject));
            }
        }
        std::vector<std::string> clauses;
        if (!places_.empty()) {
            clauses.push_back("slip impends at " + listed(places_, 12));
        }
        for (const auto& [motion, movers] : motions_) {
            clauses.push_back(
                fmt::format("{} {} about to {}", listed(movers), movers.size() == 1 ? "is" : "are", motion));
        }
        clauses.insert(clauses.end(), events_.begin(), events_.end());
        constexpr std::size_t line_width = 80;
        std::vector<std::string> lines;
        for (const std::string& clause : clauses) {
            if (lines.empty() || lines.back().size() + clause.size() > line_width) {
                lines.push_back(clause);
            } else {
                lines.back() += "; " + clause;
            }
        }
        return lines;
    }

private:
    static void add(std::vector<std::string>& items, const std::string& item) {
        if (std::find(items.begin(), items.end(), item) == items.end()) {
            items.push_back(item);
        }
    }

    /// A surface that carries nothing is at its limit both ways, which says nothing.
    [[nodiscard]] bool is_idle(const Relation& limit) const {
        const auto [first, last] = binding_by_place_.equal_range(limit.origin.place);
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
        const std::string place = origin.law == Law::axle_grip ? "the axle of " + origin.place : origin.place;
        if (named_places_.insert(place).second) {
            places_.push_back(place);
        }
        const auto way = way_of(origin);
        if (origin.law == Law::contact_grip && !way) {
            return;
        }
        const std::string motion = motion_of(origin, way ? Narrator::direction(*way) : "");
        auto same =
            std::find_if(motions_.begin(), motions_.end(), [&](const auto& entry) { return entry.first == motion; });
        add((same != motions_.end() ? *same : motions_.emplace_back(motion, std::vector<std::string>{})).second,
            origin.subject);
    }

    /// A body that is slid over may be the one that really moves.
    [[nodiscard]] std::string motion_of(const Origin& origin, const std::string& way) const {
        if (origin.law != Law::contact_grip) {
            return origin.yielding->motion;
        }
        const bool slips_elsewhere = std::any_of(binding_.begin(), binding_.end(), [&](const Relation* other) {
            return other->origin.law == Law::contact_grip && other->origin.subject == origin.subject &&
                   other->origin.place != origin.place;
        });
        return fmt::format("slide {}{}", way,
                           !origin.yielding->motion.empty() ? " relative to " + origin.yielding->motion
                                                            : (slips_elsewhere ? " at " + origin.place : ""));
    }

    Solution& solution_;
    const Extreme& extreme_;
    Relations binding_;
    std::multimap<std::string_view, const Relation*> binding_by_place_;
    std::vector<std::string> places_;
    std::set<std::string> named_places_;
    std::vector<std::pair<std::string, std::vector<std::string>>> motions_;
    std::vector<std::string> events_;
};

} // namespace

std::vector<std::string> describe_limits(Solution& solution, const Extreme& extreme) {
    return LimitStory(solution, extreme).tell();
}

} // namespace mech
