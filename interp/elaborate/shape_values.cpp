#include "elaborate/shape_values.hpp"

#include "elaborate/expressions.hpp"
#include "elaborate/operations.hpp"
#include "elaborate/places.hpp"
#include "elaborate/shape_use.hpp"
#include "math/rewrite.hpp"
#include "mechanics/elements/fields.hpp"
#include "mechanics/shape_givens.hpp"
#include "shapes/combine.hpp"
#include "shapes/motions.hpp"
#include "shapes/primitives.hpp"

#include <fmt/format.h>

namespace mech {
namespace {

using shapes::Point;
using shapes::Reasoner;
using Geometry = shapes::Shape;
using Given = std::optional<Argument>;

/// Runs the making of a shape, which takes on the premises of that work.
template <typename Work>
Geometry made(Context& context, const Span& span, const Work& work) {
    context.shapes.is_any_made = true;
    Reasoner reasoner(givens_of(context.system, span));
    try {
        Geometry shape = work(reasoner);
        for (const shapes::Condition& condition : reasoner.premises.conditions) {
            shape.require(condition);
        }
        for (const Expr& e : reasoner.premises.frozen) {
            context.fix(e);
        }
        refuse_if_false(context, shape.conditions, span);
        return shape;
    } catch (const shapes::Unsupported& error) {
        fail(Code::unsupported, span, error.what(), error.hint);
    }
}

Area area_of(Geometry shape) {
    return {std::make_shared<const Geometry>(std::move(shape)), nullptr};
}

/// One call of a function that makes a shape.
struct Maker {
    Context& context;
    Reasoner& reasoner;
    const ast::Call& call;
    const std::vector<std::string>& parameters;
    std::vector<Given> given;
    const Span& span;
    std::string_view example;
    /// Only its conditions count: those of the sizes that have been read.
    Geometry sizes{};

    [[nodiscard]] std::string name() const { return call.callee->span.quoted(); }

    [[nodiscard]] const Argument& need(std::size_t i) const {
        if (!given[i]) {
            fail(Code::missing, span, fmt::format("`{}` needs its `{}`", name(), parameters[i]),
                 fmt::format("as in {}", example));
        }
        return *given[i];
    }

    /// The index of the one that is given, of two parameters that say the same thing.
    [[nodiscard]] std::size_t one_of(std::size_t first, std::size_t second) const {
        if (given[first].has_value() == given[second].has_value()) {
            fail(given[first] ? Code::duplicate : Code::missing, span,
                 fmt::format("`{}` needs its `{}` or its `{}`{}", name(), parameters[first], parameters[second],
                             given[first] ? ", and not both" : ""),
                 fmt::format("as in {}", example));
        }
        return given[first] ? first : second;
    }

    [[nodiscard]] Expr amount(std::size_t i, const Dimension& dimension) const {
        return as_quantity(context, need(i), {dimension}, fmt::format("the `{}` of `{}`", parameters[i], name())).value;
    }

    void require(const Expr& holds, const std::string& complaint, const std::string& hint) {
        sizes.require({holds, complaint, hint});
        refuse_if_false(context, {{holds, complaint, hint}}, span);
        reasoner.assume(holds);
    }

    Expr size(std::size_t i, const Dimension& dimension = dimensions::length()) {
        Expr value = amount(i, dimension);
        require(is_positive(value),
                fmt::format("`{}` must be positive, as the `{}` of `{}`", need(i).span.quoted(), parameters[i], name()),
                dimension == dimensions::length() ? "a size is never negative: to take an area away, use `-`" : "");
        return value;
    }

    [[nodiscard]] shapes::Place place_of(const Argument& argument, bool& is_in_space) const {
        const Vector vector = as_vector(context, argument, 2);
        shapes::Place place;
        for (std::size_t i = 0; i < vector.parts.size(); ++i) {
            place.at(i) =
                as_quantity(context, {vector.parts[i], argument.span}, {dimensions::length()}, "each coordinate").value;
        }
        is_in_space = is_in_space || (vector.parts.size() == 3 && !vector.is_flat);
        return place;
    }

    /// The origin if it is not given.
    [[nodiscard]] Point point(std::size_t i) const {
        bool is_in_space = false;
        const shapes::Place place = given[i] ? place_of(*given[i], is_in_space) : shapes::Place{};
        if (!place[2].is_zero()) {
            fail(Code::type, need(i).span, fmt::format("`{}` takes points in the plane", name()),
                 "in space, give the corners of a `polygon`, or use `moved`");
        }
        return {place[0], place[1]};
    }

    [[nodiscard]] Expr angle(std::size_t i) const { return as_angle(context, need(i)).value; }

    const Geometry& shape() {
        const Geometry& own = *as_area(need(0)).shape;
        reasoner.assume(own);
        return own;
    }

    const Geometry& area() {
        if (shape().is_revolved) {
            fail(Code::type, need(0).span, fmt::format("`{}` takes an area, and this is a solid", name()),
                 "do this to the area, and revolve the result");
        }
        return *as_area(need(0)).shape;
    }

    const Geometry& section() {
        const Geometry& own = area();
        if (!own.is_section()) {
            fail(Code::unsupported, need(0).span, fmt::format("`{}` takes a shape in the plane of x and y", name()),
                 "in space, give the corners of a `polygon` where they are");
        }
        return own;
    }

    /// `circle(d)` does not say what `d` is.
    void require_names() const {
        if (call.unnamed() > 0) {
            fail(Code::missing, call.arguments[0].span,
                 fmt::format("`{}` does not say whether this is a diameter or a radius", name()),
                 fmt::format("name it, as in {}", example));
        }
    }
};

Geometry make_rectangle(Maker& m) {
    const auto is_corner = [](const Given& given) {
        return given && (given->value.as<Vector>() != nullptr || given->value.as<Thing>() != nullptr);
    };
    if (!is_corner(m.given[0]) && !is_corner(m.given[1])) {
        const Expr width = m.size(0);
        return shapes::rectangle(width, m.size(1), m.point(2));
    }
    if (m.given[2]) {
        fail(Code::duplicate, m.given[2]->span, "the corners of this rectangle already place it", "leave out `centre`");
    }
    for (const std::size_t i : {0U, 1U}) {
        as_vector(m.context, m.need(i), 2);
    }
    return shapes::rectangle(m.reasoner, m.point(0), m.point(1));
}

Geometry make_circle(Maker& m) {
    m.require_names();
    const std::size_t which = m.one_of(0, 1);
    return shapes::circle(m.size(which) / (which == 0 ? 2 : 1), m.point(2));
}

Geometry make_tube(Maker& m) {
    m.require_names();
    const Expr diameter = m.size(0);
    const bool is_by_bore = m.one_of(1, 2) == 1;
    const Expr bore = is_by_bore ? m.size(1) : diameter - 2 * m.size(2);
    m.require(is_positive(is_by_bore ? diameter - bore : bore),
              is_by_bore ? "the bore of a tube must be smaller than its diameter"
                         : "the wall of a tube must be thinner than half its diameter",
              "`diameter` is the outside one; for a solid bar, use `circle`");
    Geometry tube = shapes::circle(diameter / 2, m.point(3));
    tube.parts.push_back(shapes::circle(bore / 2, m.point(3)).parts[0]);
    tube.parts[1].sign = -1;
    return tube;
}

Geometry make_sector(Maker& m) {
    m.require_names();
    const Expr radius = m.size(0);
    const Expr start = m.angle(1);
    return shapes::sector(m.reasoner, radius, start, m.angle(2), m.point(3));
}

Geometry make_polygon(Maker& m) {
    const Argument& list = m.need(0);
    std::vector<shapes::Place> places;
    std::vector<Point> points;
    bool is_in_space = false;
    for (const Value& corner : as_fixed_list(m.context, list)) {
        places.push_back(m.place_of({corner, list.span}, is_in_space));
        points.push_back({places.back()[0], places.back()[1]});
    }
    if (places.size() < 3) {
        fail(Code::geometry, list.span, "a polygon has at least three corners", fmt::format("as in {}", m.example));
    }
    return is_in_space ? shapes::polygon(m.reasoner, places) : shapes::polygon(m.reasoner, std::move(points));
}

Geometry make_under(Maker& m) {
    const Argument& function = m.need(0);
    if (function.value.as<Callable>() == nullptr) {
        fail(Code::type, function.span,
             fmt::format("`{}` is {}, where a function is needed", function.span.quoted(), kind_of(function.value)),
             "define `f(x) := ...`, and write under(f, a, b)");
    }
    const Expr from = m.amount(1, dimensions::length());
    const Expr to = m.amount(2, dimensions::length());
    const Scalar x = m.context.new_symbol({"x", function.span, Role::bound}, {dimensions::length()});
    const Expr height = [&] {
        const Scoped in_branch(m.context.in_branch, true);
        const Value value = function.value.as<Callable>()->call({{x, function.span}}, function.span);
        return as_quantity(m.context, {value, function.span}, {dimensions::length()}, "the height of an area").value;
    }();
    for (const SymbolId id : m.context.system.reach(symbols_of(height))) {
        if (id == x.value.id() && !contains(height, id)) {
            fail(Code::unsupported, function.span, "`under` cannot take a function of the forces in a beam here",
                 "use `integrate`");
        }
    }
    return shapes::under(m.reasoner, height, x.value.id(), from, to);
}

Geometry make_moved(Maker& m) {
    bool is_in_space = false;
    const Geometry& shape = m.area();
    Geometry result = shapes::moved(shape, m.place_of(m.need(1), is_in_space));
    result.is_in_space = result.is_in_space || is_in_space;
    return result;
}

Geometry make_turned(Maker& m) {
    const Geometry& shape = m.section();
    return shapes::turned(shape, m.angle(1), m.point(2));
}

Geometry make_mirrored(Maker& m) {
    const Geometry& shape = m.section();
    Argument line = m.need(1);
    if (const auto* vector = line.value.as<Vector>(); vector != nullptr && vector->parts.size() == 3) {
        if (!vector->parts[2].value.is_zero()) {
            fail(Code::type, line.span, "a mirror line lies in the plane", fmt::format("as in {}", m.example));
        }
        line.value = Vector{{vector->parts[0], vector->parts[1]}};
    }
    const Direction along = as_direction(m.context, line);
    return shapes::mirrored(shape, {along.unit[0], along.unit[1]},
                            along.angle ? *along.angle : apply(Op::atan2, {along.unit[1], along.unit[0]}), m.point(2));
}

Geometry make_of_material(Maker& m) {
    const Geometry& shape = m.shape();
    if (!m.given[1] && !m.given[2]) {
        fail(Code::missing, m.span, "`made_of` needs an `E` or a `density`", fmt::format("as in {}", m.example));
    }
    shapes::Material material;
    if (m.given[1]) {
        material.modulus = m.size(1, dimensions::force() / fields::area());
    }
    if (m.given[2]) {
        material.density = m.size(2, fields::mass_per_volume());
    }
    return shapes::made_of(shape, material);
}

Geometry make_revolved(Maker& m) {
    const Geometry& shape = m.section();
    if (shape.is_in_space) {
        fail(Code::unsupported, m.need(0).span, "`revolved` takes a shape in the plane",
             "give its points two coordinates");
    }
    return shapes::revolved(m.reasoner, shape);
}

Geometry make_provided(Maker& m) {
    Geometry shape = m.shape();
    const auto* text = m.need(2).value.as<Text>();
    const auto index = text != nullptr && text->index.is_number() ? text->index.value().to_integer() : std::nullopt;
    if (!index) {
        fail(Code::type, m.need(2).span, "this must be text, which says what is wrong",
             fmt::format("as in {}", m.example));
    }
    shape.require({as_condition(m.need(1)), m.context.texts.all().at(static_cast<std::size_t>(*index)), ""});
    return shape;
}

struct ShapeFunction {
    std::string name;
    std::vector<std::string> parameters;
    Geometry (*make)(Maker&);
    std::string_view example;
};

const std::vector<ShapeFunction>& shape_functions() {
    static const std::vector<ShapeFunction> all{
        {"rectangle", {"width", "height", "centre"}, make_rectangle, "rectangle(20 mm, 50 mm)"},
        {"circle", {"diameter", "radius", "centre"}, make_circle, "circle(diameter: 20 mm)"},
        {"tube", {"diameter", "bore", "wall", "centre"}, make_tube, "tube(diameter: 50 mm, wall: 3 mm)"},
        {"sector", {"radius", "start", "end", "centre"}, make_sector, "sector(radius: 1 m, start: 0, end: 90 deg)"},
        {"polygon", {"corners"}, make_polygon, "polygon([(0, 0), (3, 0), (0, 4)] m)"},
        {"under", {"f", "start", "end"}, make_under, "under(f, 0, 2 m)"},
        {"moved", {"shape", "step"}, make_moved, "moved(s, (0, 10) mm)"},
        {"turned", {"shape", "angle", "centre"}, make_turned, "turned(s, 30 deg)"},
        {"mirrored", {"shape", "direction", "centre"}, make_mirrored, "mirrored(s, y_axis)"},
        {"made_of", {"shape", "E", "density"}, make_of_material, "made_of(s, E: 200 GPa)"},
        {"revolved", {"shape"}, make_revolved, "revolved(s)"},
        {"provided",
         {"shape", "condition", "complaint"},
         make_provided,
         R"(provided(s, t < b, "the wall is too thick"))"},
    };
    return all;
}

Geometry combined(Context& context, const Geometry& first, const Argument& second, bool is_cut,
                  const shapes::Operands& names) {
    const Geometry& other = *as_area(second).shape;
    return made(context, second.span, [&](Reasoner& reasoner) {
        return is_cut ? shapes::cut(reasoner, first, other, names) : shapes::joined(reasoner, first, other, names);
    });
}

} // namespace

const Area& as_area(const Argument& argument) {
    if (argument.value.as<Area>() == nullptr) {
        fail(Code::type, argument.span,
             fmt::format("`{}` is {}, where a shape is needed", argument.span.quoted(), kind_of(argument.value)),
             argument.value.as<Vector>() != nullptr
                 ? "to move a shape, write moved(s, (x, y))"
                 : "a shape is made by `rectangle`, `circle`, `polygon` and their kin");
    }
    return *argument.value.as<Area>();
}

std::optional<Value> call_shape_function(Context& context, const std::string& name, const ast::Call& call,
                                         const std::function<std::vector<Argument>()>& evaluate_arguments,
                                         const Span& span) {
    const std::vector<ShapeFunction>& all = shape_functions();
    const auto function = std::find_if(all.begin(), all.end(), [&](const ShapeFunction& f) { return f.name == name; });
    if (function == all.end()) {
        return std::nullopt;
    }
    std::vector<Given> given = match_arguments(function->parameters, call, evaluate_arguments());
    return area_of(made(context, span, [&](Reasoner& reasoner) {
        Maker maker{context, reasoner, call, function->parameters, std::move(given), span, function->example};
        Geometry shape = function->make(maker);
        // A fault in a size comes before what follows from it.
        for (const shapes::Condition& condition : shape.conditions) {
            maker.sizes.require(condition);
        }
        shape.conditions = std::move(maker.sizes.conditions);
        return shape;
    }));
}

std::vector<std::string> shape_function_names() {
    std::vector<std::string> names;
    for (const ShapeFunction& function : shape_functions()) {
        names.push_back(function.name);
    }
    return names;
}

Value combine_shapes(Context& context, const std::vector<Argument>& terms,
                     const std::vector<ast::Operator>& operators) {
    const auto name_of = [&](std::size_t i) { return fmt::format("`{}`", terms[i].span.quoted()); };
    Geometry whole = *as_area(terms[0]).shape;
    for (std::size_t i = 1; i < terms.size(); ++i) {
        whole = combined(context, whole, terms[i], operators[i - 1] == ast::Operator::minus,
                         {i == 1 ? name_of(0) : "what comes before it", name_of(i)});
    }
    return area_of(std::move(whole));
}

Value sum_of_shapes(Context& context, const Argument& list) {
    const std::vector<Value> items = as_fixed_list(context, list);
    if (items.empty()) {
        fail(Code::domain, list.span, "the list is empty, so its sum is no shape");
    }
    Geometry whole = *as_area({items[0], list.span}).shape;
    for (std::size_t i = 1; i < items.size(); ++i) {
        whole = combined(context, whole, {items[i], list.span}, false,
                         {"those before it", fmt::format("item {} of the list", i + 1)});
    }
    return area_of(std::move(whole));
}

Area name_shape(Context& context, const Area& area, const Binding& binding) {
    if (area.name != nullptr) {
        return area;
    }
    const Span span = script_span(binding.expression->span, binding.env);
    refuse_if_false(context, area.shape->conditions, span);
    for (const shapes::Condition& condition : area.shape->conditions) {
        if (!context.system.constant(condition.holds)) {
            context.system.constrain(
                condition.holds, precondition(Law::geometry, span, std::nullopt, condition.complaint, condition.hint));
        }
    }
    context.out.outline.shapes.push_back(shown_name(binding));
    return {area.shape, std::make_shared<NamedArea>(NamedArea{shown_name(binding), span})};
}

} // namespace mech
