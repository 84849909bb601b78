#include "elaborate/shape_fields.hpp"

#include "elaborate/expressions.hpp"
#include "elaborate/operations.hpp"
#include "elaborate/shape_use.hpp"
#include "math/collect.hpp"
#include "mechanics/elements/fields.hpp"
#include "shapes/boundary.hpp"
#include "shapes/moments.hpp"
#include "shapes/slices.hpp"
#include "shapes/torsion.hpp"

#include <fmt/format.h>

namespace mech {
namespace {

using shapes::Point;

template <int power>
Dimension length_to() {
    return dimensions::length().raised(power);
}
Dimension rigidity() {
    return dimensions::force() * length_to<2>();
}

/// In the order of the table.
enum class Id : std::uint8_t {
    area,
    perimeter,
    centroid,
    I_x,
    I_y,
    I_xy,
    I_polar,
    I_max,
    I_min,
    principal_angle,
    r_x,
    r_y,
    S_x,
    S_y,
    Z_x,
    J,
    I_x_about,
    I_y_about,
    Q,
    breadth,
    EA,
    elastic_centre,
    EI_x,
    EI_y,
    mass_centre,
    volume,
};

enum class Of : std::uint8_t { any, area, section, solid };

struct Row {
    Id id;
    Of of;
    FieldSpec spec;
    /// It might be thought to weigh the parts by their stiffness.
    bool ignores_moduli = false;
    /// For a function.
    std::string_view parameter;
};

constexpr auto rows = std::to_array<Row>({
    {Id::area, Of::area, {"area", length_to<2>, "A", "area of {0}"}},
    {Id::perimeter, Of::area, {"perimeter", length_to<1>, "P", "perimeter of {0}"}},
    {Id::centroid, Of::any, {"centroid", length_to<1>, "C", "centroid of {0}"}, true},
    {Id::I_x, Of::section, {"I_x", length_to<4>, "I_x", "second moment of {0} about $x$"}, true},
    {Id::I_y, Of::section, {"I_y", length_to<4>, "I_y", "second moment of {0} about $y$"}, true},
    {Id::I_xy, Of::section, {"I_xy", length_to<4>, "I_{xy}", "product of area of {0}"}, true},
    {Id::I_polar, Of::section, {"I_polar", length_to<4>, "I_p", "polar moment of {0}"}, true},
    {Id::I_max, Of::section, {"I_max", length_to<4>, "I_\\text{max}", "greatest second moment of {0}"}, true},
    {Id::I_min, Of::section, {"I_min", length_to<4>, "I_\\text{min}", "least second moment of {0}"}, true},
    {Id::principal_angle,
     Of::section,
     {"principal_angle", fields::number, "\\theta_p", "angle of the major axis of {0}", "", Flavour::angle},
     true},
    {Id::r_x, Of::section, {"r_x", length_to<1>, "r_x", "radius of gyration of {0} about $x$"}, true},
    {Id::r_y, Of::section, {"r_y", length_to<1>, "r_y", "radius of gyration of {0} about $y$"}, true},
    {Id::S_x, Of::section, {"S_x", length_to<3>, "S_x", "elastic modulus of {0} about $x$"}, true},
    {Id::S_y, Of::section, {"S_y", length_to<3>, "S_y", "elastic modulus of {0} about $y$"}, true},
    {Id::Z_x, Of::section, {"Z_x", length_to<3>, "Z_x", "plastic modulus of {0} about $x$"}, true},
    {Id::J, Of::section, {"J", length_to<4>, "J", "torsion constant of {0}"}, true},
    {Id::I_x_about,
     Of::section,
     {"I_x_about", length_to<4>, "I_x", "second moment of {0} about a level line"},
     true,
     "p"},
    {Id::I_y_about,
     Of::section,
     {"I_y_about", length_to<4>, "I_y", "second moment of {0} about an upright line"},
     true,
     "p"},
    {Id::Q, Of::section, {"Q", length_to<3>, "Q", "first moment of the area of {0} above a level"}, true, "y"},
    {Id::breadth, Of::section, {"breadth", length_to<1>, "b", "breadth of {0} at a level"}, true, "y"},
    {Id::EA, Of::section, {"EA", dimensions::force, "EA", "axial rigidity of {0}"}},
    {Id::elastic_centre, Of::section, {"elastic_centre", length_to<1>, "C_E", "elastic centre of {0}"}},
    {Id::EI_x, Of::section, {"EI_x", rigidity, "EI_x", "flexural rigidity of {0} about $x$"}},
    {Id::EI_y, Of::section, {"EI_y", rigidity, "EI_y", "flexural rigidity of {0} about $y$"}},
    {Id::mass_centre, Of::any, {"mass_centre", length_to<1>, "G", "centre of mass of {0}"}},
    {Id::volume, Of::solid, {"volume", length_to<3>, "V", "volume of {0}"}},
});

const Row* row_named(std::string_view name) {
    const auto* row = std::find_if(rows.begin(), rows.end(), [&](const Row& r) { return r.spec.name == name; });
    return row != rows.end() ? row : nullptr;
}

bool belongs_to(const Row& row, const shapes::Shape& shape) {
    return row.of == Of::any || (row.of == Of::solid) == shape.is_revolved;
}

Value value_of_field(Context& context, const Area& area, const Row& row, const Span& span, const Argument* argument);

/// The parts of one field: a number, or the coordinates of a point.
class FieldWorker {
public:
    FieldWorker(Context& context, const Area& area, ShapeUse& use, const Span& span)
        : context_(context), area_(area), shape_(use.shape), reasoner_(use.reasoner), span_(span) {}

    std::vector<Expr> parts_of(const Row& row, const Argument* argument) {
        switch (row.id) {
        case Id::centroid:
            return centre({});
        case Id::elastic_centre:
            return centre(weighting(&shapes::Material::modulus, "E"));
        case Id::mass_centre:
            return centre(weighting(&shapes::Material::density, "density"));
        default:
            return {argument != nullptr ? function_at(row.id, *argument) : number(row.id)};
        }
    }

private:
    [[nodiscard]] shapes::Weighting weighting(std::optional<Expr> shapes::Material::*property, const char* name) const {
        for (const shapes::Part& part : shape_.parts) {
            if (!(part.material.*property)) {
                fail(Code::missing, span_, fmt::format("this needs the `{}` of every part of the shape", name),
                     fmt::format("give each its material, as in made_of(s, {}: ...)", name));
            }
        }
        return [property](const shapes::Material& material) { return (material.*property).value(); };
    }

    [[nodiscard]] std::vector<Expr> centre(const shapes::Weighting& weight) const {
        const shapes::Place place = shape_.is_revolved ? centre_of_volume(shape_, weight) : centre_of(shape_, weight);
        return {place.begin(), shape_.is_in_space ? place.end() : place.end() - 1};
    }

    /// Another field, by its symbol if it has one.
    [[nodiscard]] Expr field(Id id) const {
        return value_of_field(context_, area_, rows.at(static_cast<std::size_t>(id)), span_, nullptr)
            .as<Scalar>()
            ->value;
    }

    /// A short one is written out, so that what follows from it can be seen.
    [[nodiscard]] Point centre_by_name(Id id, const shapes::Weighting& weight = {}) const {
        constexpr std::uint32_t short_size = 10;
        const shapes::Place place = centre_of(shape_, weight);
        const auto coordinate = [&](std::size_t i) {
            const bool is_short =
                place.at(i).size() <= short_size && !as_quotient(place.at(i)).denominator.has_symbols();
            if (is_short || shapes::is_constant(place.at(i))) {
                return place.at(i);
            }
            return leaves_of(value_of_field(context_, area_, rows.at(static_cast<std::size_t>(id)), span_, nullptr))
                .at(i);
        };
        return {coordinate(0), coordinate(1)};
    }

    [[nodiscard]] Point centroid() const { return centre_by_name(Id::centroid); }
    [[nodiscard]] shapes::SecondMoments central() const { return second_moments_of(shape_, centroid()); }

    [[nodiscard]] shapes::SecondMoments rigidities() const {
        const shapes::Weighting weight = weighting(&shapes::Material::modulus, "E");
        return second_moments_of(shape_, centre_by_name(Id::elastic_centre, weight), weight);
    }

    shapes::Principal principal() {
        const Expr product = shapes::reduced(central().I_xy);
        return principal_moments(reasoner_,
                                 {field(Id::I_x), field(Id::I_y), product.is_zero() ? product : field(Id::I_xy)});
    }

    /// From the centroid to the farther face, along an axis.
    Expr farthest_fibre(const Point& axis) {
        const shapes::Boundary boundary(reasoner_, shape_);
        const Expr centre = dot(axis, centroid());
        return reasoner_.greatest({boundary.reach(axis) - centre, boundary.reach(Expr(-1) * axis) + centre});
    }

    Expr perimeter() {
        if (by_plane(shape_).size() > 1) {
            throw shapes::Unsupported("mech does not trace the edge of a shape that lies in several planes",
                                      "ask for the perimeter of each face");
        }
        return shapes::Boundary(reasoner_, shape_).length();
    }

    Expr number(Id id) {
        switch (id) {
        case Id::area:
            return area_of(shape_);
        case Id::perimeter:
            return perimeter();
        case Id::I_x:
            return central().I_x;
        case Id::I_y:
            return central().I_y;
        case Id::I_xy:
            return central().I_xy;
        case Id::I_polar:
            return field(Id::I_x) + field(Id::I_y);
        case Id::I_max:
            return principal().greatest;
        case Id::I_min:
            return principal().least;
        case Id::principal_angle:
            return principal().angle;
        case Id::r_x:
            return sqrt(field(Id::I_x) / field(Id::area));
        case Id::r_y:
            return sqrt(field(Id::I_y) / field(Id::area));
        case Id::S_x:
            return field(Id::I_x) / farthest_fibre({0, 1});
        case Id::S_y:
            return field(Id::I_y) / farthest_fibre({1, 0});
        case Id::Z_x:
            return plastic_modulus(reasoner_, shape_);
        case Id::J:
            return torsion_of(reasoner_, shape_,
                              context_.keeps_met_conditions ? shapes::RectangleRule::fit
                                                            : shapes::RectangleRule::series)
                .constant;
        case Id::EA:
            return area_of(shape_, weighting(&shapes::Material::modulus, "E"));
        case Id::EI_x:
            return rigidities().I_x;
        case Id::EI_y:
            return rigidities().I_y;
        case Id::volume:
            return volume_of(reasoner_, shape_);
        default:
            throw std::logic_error("this field of a shape is not one number");
        }
    }

    Expr function_at(Id id, const Argument& argument) {
        const auto length = [&](const Value& value, std::string_view what) {
            return as_quantity(context_, {value, argument.span}, {dimensions::length()}, what).value;
        };
        if (id == Id::I_x_about || id == Id::I_y_about) {
            const Vector point = as_vector(context_, argument, 2);
            const shapes::SecondMoments moments = second_moments_of(
                shape_, {length(point.parts[0], "each coordinate"), length(point.parts[1], "each coordinate")});
            return id == Id::I_x_about ? moments.I_x : moments.I_y;
        }
        const Expr height = length(argument.value, "a height above the centroid");
        const Expr centre = centroid().y;
        const Expr level = shapes::settled(centre + height);
        const shapes::Heights heights = heights_of(reasoner_, shape_);
        const Expr is_within = apply(
            Op::all, {reasoner_.non_negative(heights.top - level), reasoner_.non_negative(level - heights.bottom)});
        // In a branch nothing is required, and the formula must give zero beyond the faces.
        if (!context_.in_branch) {
            reasoner_.assume(is_within);
        }
        for (const Expr& each : is_within.is(Op::all) ? is_within.operands() : std::span(&is_within, 1)) {
            if (!context_.in_branch && !height.is_zero()) {
                reasoner_.premises.conditions.push_back(
                    {each, fmt::format("`{}` lies outside the section", argument.span.quoted()),
                     "this height is measured from the centroid"});
            }
        }
        return id == Id::Q ? moment_above(reasoner_, shape_, level, centre)
                           : breadth_at(reasoner_, shape_, level, heights);
    }

    Context& context_;
    const Area& area_;
    const shapes::Shape& shape_;
    shapes::Reasoner& reasoner_;
    const Span& span_;
};

void note_materials(ShapeUse& use, const Row& row) {
    const auto differs = [&](std::optional<Expr> shapes::Material::*property) {
        return std::any_of(use.shape.parts.begin(), use.shape.parts.end(), [&](const shapes::Part& part) {
            return part.material.*property != use.shape.parts[0].material.*property;
        });
    };
    if (row.ignores_moduli && differs(&shapes::Material::modulus)) {
        use.reasoner.premises.notes.emplace_back(
            "this takes no account of the materials: `elastic_centre`, `EA`, `EI_x` and `EI_y` do");
    } else if (row.id == Id::centroid && differs(&shapes::Material::density)) {
        use.reasoner.premises.notes.emplace_back("this takes no account of the densities: `mass_centre` does");
    }
}

Value value_from(const std::vector<Expr>& parts, const FieldSpec& spec) {
    Vector vector;
    for (const Expr& part : parts) {
        vector.parts.push_back(quantity(part, spec.dimension(), spec.flavour));
    }
    return parts.size() == 1 ? Value(vector.parts[0]) : Value(vector);
}

/// A zero stays as it is, so that mechanics can see what drops out.
void give_names(Context& context, const NamedArea& name, const FieldSpec& spec, std::vector<Expr>& parts) {
    for (std::size_t i = 0; i < parts.size(); ++i) {
        if (parts[i].is_zero() && parts.size() > 1) {
            continue;
        }
        Symbol symbol{fmt::format("{}.{}", name.path, spec.name), name.span, Role::named, {}, spec.flavour};
        if (parts.size() > 1) {
            symbol.name.append(".").append(name_of(axes.at(i)));
        }
        const Expr named = context.new_symbol(std::move(symbol), {spec.dimension()}).value;
        context.system.define(named.id(), parts[i]);
        parts[i] = named;
    }
}

Value value_of_field(Context& context, const Area& area, const Row& row, const Span& span, const Argument* argument) {
    ShapeUse use(context, area, span);
    if (row.of == Of::section && !use.shape.is_section()) {
        fail(Code::unsupported, span,
             fmt::format("`{}` needs a shape that lies in the plane of x and y", row.spec.name),
             "a shape in space has an `area`, a `perimeter` and a `centroid`");
    }
    if (use.fault()) {
        const bool is_point = row.id == Id::centroid || row.id == Id::elastic_centre || row.id == Id::mass_centre;
        return value_from(std::vector(is_point ? 2 : 1, Expr::undefined(*use.fault())), row.spec);
    }
    // A formula may get another `J` than a number does.
    const bool is_named =
        area.name != nullptr && argument == nullptr && !(row.id == Id::J && context.keeps_met_conditions);
    if (is_named && area.name->fields.contains(&row.spec)) {
        const NamedArea::Field& known = area.name->fields.at(&row.spec);
        use.reasoner.premises = known.premises;
        const Expr one = use.enforce();
        return context.in_branch ? scale(known.value, quantity(one)) : known.value;
    }
    std::vector<Expr> parts;
    try {
        parts = FieldWorker(context, area, use, span).parts_of(row, argument);
    } catch (const shapes::Unsupported& error) {
        fail(row.id == Id::J ? Code::geometry : Code::unsupported, span, error.what(), error.hint);
    }
    note_materials(use, row);
    const Expr one = use.enforce();
    for (Expr& part : parts) {
        part = one * shapes::settled(part);
    }
    if (!is_named || context.in_branch) {
        return value_from(parts, row.spec);
    }
    give_names(context, *area.name, row.spec, parts);
    return (area.name->fields[&row.spec] = {value_from(parts, row.spec), use.reasoner.premises}).value;
}

} // namespace

std::optional<Value> shape_field(Context& context, const Area& area, const std::string& name, const Span& span) {
    const Row* row = row_named(name);
    if (row == nullptr || !belongs_to(*row, *area.shape)) {
        return std::nullopt;
    }
    if (row->parameter.empty()) {
        return value_of_field(context, area, *row, span, nullptr);
    }
    // The callable keeps the name of its parameter alive.
    const auto parameter = std::make_shared<const std::string>(row->parameter);
    const auto call = [&context, area, row, parameter](const std::vector<Argument>& arguments, const Span& whole) {
        check_argument_count(row->spec.name, arguments.size(), 1, 1, whole);
        return value_of_field(context, area, *row, whole, arguments.data());
    };
    return Callable{call, {parameter.get(), 1}};
}

std::vector<std::string> shape_field_names(const Area& area) {
    std::vector<std::string> names;
    for (const Row& row : rows) {
        if (belongs_to(row, *area.shape)) {
            names.emplace_back(row.spec.name);
        }
    }
    return names;
}

const FieldSpec* shape_field_spec(std::string_view name) {
    const Row* row = row_named(name);
    return row != nullptr ? &row->spec : nullptr;
}

} // namespace mech
