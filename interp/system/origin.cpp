#include "system/origin.hpp"

#include "system/system.hpp"

#include <fmt/format.h>

namespace mech {

bool Origin::is_balance() const {
    return kind() == LawTraits::Kind::force_balance || kind() == LawTraits::Kind::moment_balance;
}

bool Origin::is_mechanics() const {
    return kind() != LawTraits::Kind::script && kind() != LawTraits::Kind::geometry;
}

bool Origin::is_limit() const {
    return kind() == LawTraits::Kind::one_way || kind() == LawTraits::Kind::grip;
}

Origin precondition(Law law, const Span& span, const PartRef& subject, std::string message, std::string hint) {
    return {span, law, subject, std::nullopt,
            std::make_shared<const Complaint>(Complaint{std::move(message), std::move(hint)})};
}

std::string describe(const System& system, const MomentCentre& centre) {
    switch (centre.kind) {
    case MomentCentre::Kind::origin:
        return "the origin";
    case MomentCentre::Kind::axle:
        return "its axle";
    case MomentCentre::Kind::weight:
        return "weight";
    case MomentCentre::Kind::inertia:
        return "inertia";
    case MomentCentre::Kind::applied_load:
        return system.parts[centre.part].statement->head.value().span.quoted();
    case MomentCentre::Kind::element:
        break;
    }
    return system.parts[centre.part].name;
}

std::string word_law(const System& system, const Origin& origin, std::string_view pattern) {
    const std::string statement = origin.span.quoted();
    // The geometry of a place that a clause names is that of no one part.
    const std::string subject = origin.subject || origin.is_mechanics() ? system.name_of(origin.subject) : statement;
    return fmt::format(fmt::runtime(pattern), fmt::arg("statement", statement),
                       fmt::arg("complaint", origin.complaint ? origin.complaint->message : ""),
                       fmt::arg("subject", subject), fmt::arg("site", system.name_of(origin.site)),
                       fmt::arg("centre", describe(system, origin.centre)));
}

std::string describe(const System& system, const Origin& origin) {
    return word_law(system, origin, traits_of(origin.law).description);
}

} // namespace mech
