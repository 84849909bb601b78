#include "shapes/combine.hpp"

#include "math/rewrite.hpp"
#include "shapes/boundary.hpp"
#include "shapes/fit.hpp"
#include "shapes/moments.hpp"
#include "shapes/sketch.hpp"

#include <algorithm>

namespace mech::shapes {
namespace {

using Parts = std::vector<Part>;

/// Past this many edges, a shape with known sizes is not given conditions on their names as well.
constexpr std::size_t most_edges_by_name = 32;

Parts with_sign(const Parts& parts, int sign) {
    Parts chosen;
    std::copy_if(parts.begin(), parts.end(), std::back_inserter(chosen), [&](const Part& p) { return p.sign == sign; });
    return chosen;
}

/// Conditions that are all needed, and that are enough if they are `complete`.
struct Needs {
    std::vector<Expr> conditions;
    bool is_complete = true;

    void add(const Fit& fit) {
        if (fit.is_exact) {
            conditions.push_back(fit.holds);
        }
        is_complete = is_complete && (fit.is_exact || fit.holds.is_one());
    }
};

/// Two sets of parts in one plane, of which the second is to be added to the first, or taken from it.
class Meeting {
public:
    Meeting(Reasoner& reasoner, Parts first, Parts second, int sign)
        : reasoner_(reasoner), first_(std::move(first)), second_(std::move(second)), sign_(sign) {}

    [[nodiscard]] Needs needs() const {
        if (first_.empty()) {
            return {{sign_ > 0 ? 1 : 0}};
        }
        const auto fits = are_known(first_) && are_known(second_) ? fit_in_sketch(first_, second_) : std::nullopt;
        if (!fits) {
            return sign_ > 0 ? to_be_apart() : to_be_within();
        }
        if (!*fits || !is_worth_naming()) {
            return {{*fits ? 1 : 0}};
        }
        // They tell a formula which of two names is the greater.
        const Premises before = reasoner_.premises;
        Needs named = sign_ > 0 ? to_be_apart() : to_be_within();
        reasoner_.premises = before;
        std::erase_if(named.conditions, [&](const Expr& condition) { return !holds_clearly(condition); });
        return {std::move(named.conditions)};
    }

private:
    [[nodiscard]] bool are_known(const Parts& parts) const {
        return std::all_of(parts.begin(), parts.end(), [&](const Part& part) { return reasoner_.is_known(part); });
    }

    [[nodiscard]] bool holds_clearly(const Expr& condition) const { return reasoner_.value(condition) == Number(1); }

    [[nodiscard]] bool is_worth_naming() const {
        std::size_t edges = 0;
        bool has_names = false;
        for (const Parts* parts : {&first_, &second_}) {
            for (const Part& part : *parts) {
                edges += part.edges.size();
                has_names = has_names || !symbols_in(sizes_of(part)).empty();
            }
        }
        return has_names && edges <= most_edges_by_name;
    }

    [[nodiscard]] std::optional<bool> fit_in_sketch(const Parts& first, const Parts& second) const {
        const Measure measure = [&](const Expr& e) -> std::optional<double> {
            const auto value = reasoner_.value(e);
            return value ? std::optional(value->to_double()) : std::nullopt;
        };
        auto whole = Sketch::of(first, measure);
        const auto added = Sketch::of(second, measure);
        if (!whole || !added) {
            return std::nullopt;
        }
        whole->add(*added, sign_);
        const Sketch::Misfit misfit = whole->misfit(added->bounds());
        return sign_ > 0 ? !misfit.has_overlap : !misfit.has_stray_hole;
    }

    /// Whether a part fills a hole of the others, and is apart from all their solid parts but one.
    [[nodiscard]] bool sits_in_hole(const Part& part, const Parts& others) const {
        const Parts holes = with_sign(others, -1);
        const Parts solids = with_sign(others, 1);
        const auto holds_it = [&](const Part& hole) { return within(reasoner_, part, hole).holds.is_one(); };
        const auto may_meet = [&](const Part& solid) { return !apart(reasoner_, part, solid).holds.is_one(); };
        return std::count_if(solids.begin(), solids.end(), may_meet) <=
               std::count_if(holes.begin(), holes.end(), holds_it);
    }

    [[nodiscard]] Needs to_be_apart() const {
        const Parts first_holes = with_sign(first_, -1);
        const Parts second_holes = with_sign(second_, -1);
        Needs needs;
        for (const Part& a : with_sign(first_, 1)) {
            for (const Part& b : with_sign(second_, 1)) {
                Fit fit = apart(reasoner_, a, b);
                const auto is_clear_of = [&](const Parts& holes, const Part& part) {
                    return std::all_of(holes.begin(), holes.end(),
                                       [&](const Part& hole) { return apart(reasoner_, hole, part).holds.is_one(); });
                };
                if (!fit.holds.is_one() && !(is_clear_of(first_holes, b) && is_clear_of(second_holes, a))) {
                    fit = {sits_in_hole(b, first_) || sits_in_hole(a, second_) ? 1 : 0};
                }
                needs.add(fit);
            }
        }
        if (!needs.is_complete && are_known(first_holes) && are_known(second_holes)) {
            needs.conditions.emplace_back(known_parts_overlap() ? 0 : 1);
        }
        return needs;
    }

    [[nodiscard]] bool known_parts_overlap() const {
        Parts first = first_;
        Parts second = second_;
        for (Parts* parts : {&first, &second}) {
            std::erase_if(*parts, [&](const Part& part) { return !reasoner_.is_known(part); });
        }
        return !first.empty() && !second.empty() && !fit_in_sketch(first, second).value_or(true);
    }

    [[nodiscard]] Needs to_be_within() const {
        const Parts solids = with_sign(first_, 1);
        // Each hole of the first is then bare, and each solid part of the second is wholly taken away.
        const bool is_plain = solids.size() == 1 && with_sign(second_, -1).empty();
        Needs needs;
        for (const Part& hole : with_sign(second_, 1)) {
            Fit inside{0};
            for (std::size_t i = 0; i < solids.size() && !inside.holds.is_one(); ++i) {
                inside = within(reasoner_, hole, solids[i]);
            }
            needs.add({inside.holds, inside.is_exact && is_plain});
            for (const Part& earlier : with_sign(first_, -1)) {
                const Fit clear = apart(reasoner_, hole, earlier);
                needs.add({clear.holds, clear.is_exact && is_plain});
            }
        }
        if (!needs.is_complete && with_sign(second_, -1).empty()) {
            for (const Point& way : {Point{1, 0}, Point{0, 1}, Point{-1, 0}, Point{0, -1}}) {
                needs.conditions.push_back(reasoner_.non_negative(reach_of_solids(reasoner_, {first_}, way) -
                                                                  reach_of_solids(reasoner_, {second_}, way)));
            }
        }
        return needs;
    }

    Reasoner& reasoner_;
    Parts first_;
    Parts second_;
    int sign_;
};

bool are_one_plane(Reasoner& reasoner, const Plane& a, const Plane& b) {
    for (const auto member : {&Plane::u, &Plane::v, &Plane::origin}) {
        for (std::size_t i = 0; i < 3; ++i) {
            if (!reasoner.vanishes((a.*member).at(i) - (b.*member).at(i))) {
                return false;
            }
        }
    }
    return true;
}

/// The parts of a shape that lie in the plane of a face, which then takes their very coordinates.
Parts in_plane_of(Reasoner& reasoner, const Shape& shape, Parts& face) {
    for (const Shape& own : by_plane(shape)) {
        const Plane& plane = own.parts[0].plane;
        if (plane == face[0].plane || are_one_plane(reasoner, plane, face[0].plane)) {
            for (Part& part : face) {
                part.plane = plane;
            }
            return own.parts;
        }
    }
    return {};
}

/// The parts of the first, and the conditions and notes of both.
Shape merged(Reasoner& reasoner, const Shape& first, const Shape& second) {
    if (first.is_revolved || second.is_revolved) {
        throw Unsupported("solids of revolution cannot be added or taken away",
                          "combine the areas first, and revolve the result");
    }
    Shape whole = first;
    whole.is_in_space = first.is_in_space || second.is_in_space;
    for (const Condition& condition : second.conditions) {
        whole.require(condition);
    }
    for (const std::string& note : second.notes) {
        whole.note(note);
    }
    reasoner.assume(whole);
    return whole;
}

void require_all(Shape& shape, const Needs& needs, const Condition& wording, const std::string& note) {
    for (const Expr& condition : needs.conditions) {
        shape.require({condition, wording.complaint, wording.hint});
    }
    if (!needs.is_complete) {
        shape.note(note + ": with an unknown size, mech cannot check that for such shapes");
    }
}

/// That of the parts that a hole is cut from.
Material material_round(Reasoner& reasoner, const Parts& solid, const Parts& hole, const Operands& names) {
    const std::vector<Shape> materials = by_material({solid});
    for (const Shape& one : materials) {
        const Needs needs = materials.size() > 1 ? Meeting(reasoner, one.parts, hole, -1).needs() : Needs{};
        const auto holds_now = [&](const Expr& condition) { return reasoner.value(condition) == Number(1); };
        if (needs.is_complete && std::all_of(needs.conditions.begin(), needs.conditions.end(), holds_now)) {
            return one.parts[0].material;
        }
    }
    throw Unsupported("mech cannot tell which one material " + names.second + " is cut from",
                      "cut each part before it is added to parts of another material");
}

} // namespace

Shape joined(Reasoner& reasoner, const Shape& first, const Shape& second, const Operands& names) {
    Shape whole = merged(reasoner, first, second);
    for (Shape& face : by_plane(second)) {
        if (!whole.is_impossible()) {
            Parts beside = in_plane_of(reasoner, first, face.parts);
            require_all(whole, Meeting(reasoner, std::move(beside), face.parts, 1).needs(),
                        {0, names.second + " overlaps " + names.first,
                         "parts may touch, but an area that they share would count twice: move or shorten one"},
                        names.second + " is taken not to overlap " + names.first);
        }
        whole.parts.insert(whole.parts.end(), face.parts.begin(), face.parts.end());
    }
    return whole;
}

Shape cut(Reasoner& reasoner, const Shape& first, const Shape& second, const Operands& names) {
    Shape whole = merged(reasoner, first, second);
    for (Shape& face : by_plane(second)) {
        Material material;
        if (!whole.is_impossible()) {
            const Parts solid = in_plane_of(reasoner, first, face.parts);
            require_all(whole, Meeting(reasoner, solid, face.parts, -1).needs(),
                        {0, names.second + " does not lie inside " + names.first,
                         "only what is there can be taken away: for a notch, cut just the part that is inside"},
                        names.second + " is taken to lie inside " + names.first);
            material = whole.is_impossible() ? material : material_round(reasoner, solid, face.parts, names);
        }
        for (Part& part : face.parts) {
            part.sign = -part.sign;
            part.material = material;
            whole.parts.push_back(std::move(part));
        }
    }
    const Expr area = area_of(whole);
    if (reasoner.value(area).value_or(1).is_zero() || area.is_zero()) {
        whole.require({0, "nothing is left of " + names.first + " when " + names.second + " is taken away",
                       "a hole must be smaller than its shape"});
    }
    return whole;
}

} // namespace mech::shapes
