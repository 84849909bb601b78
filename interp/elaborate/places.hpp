// Points, directions and bodies, as the clauses of an element name them.
#pragma once

#include "elaborate/context.hpp"

namespace mech {

/// A vector with a z makes the problem spatial.
Vec to_vec(Context& context, const Vector& vector);
Vector from_vec(const Context& context, const Vec& vec, const Dimension& dimension);
Vec as_vec(Context& context, const Argument& argument, const Dimension& dimension, std::string_view what);

/// A particle, body, beam, shaft or pulley; null is the ground.
Instance* read_body(Context& context, const Env& env, const ast::Expression& written);
/// On a beam or shaft, a length is a distance from its start.
Vec read_point(Context& context, const Env& env, const ast::Expression& written, Instance* on);
Direction as_direction(Context& context, const Argument& argument);
/// Of `up`, or `along ...`.
Direction read_direction(Context& context, const Env& env, const ast::Clause& clause);

bool is_beam(const Instance* instance);
/// The body that an element is `on`; null for the ground.
Instance* carrier_of(Context& context, const Instance& instance);
/// `A.position := ...`, which takes the place of its `at`; null if there is none.
const Binding* position_definition(const Context& context, const Instance& instance);
/// The point or the defined vector that has the element's name. Throws if a definition beside it is anything else.
std::optional<Vector> namesake_of(Context& context, const Instance& instance);
bool is_lone_unknown(const Context& context, const Value& value);

} // namespace mech
