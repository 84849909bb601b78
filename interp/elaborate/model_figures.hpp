// `figure mohr_circle`: a model says which figure shows its instances, and from which of its fields.
#pragma once

#include "elaborate/declarations.hpp"

namespace mech {

/// Whether a statement in a model names a figure that mech can draw.
bool names_figure(const ast::Statement& statement);
/// Whether a statement declares a figure, rightly or not. A model that is called `figure` keeps the word.
bool declares_figure(const Context& context, const ast::Statement& statement, const Env& env);
/// Adds it to the outline. Throws ScriptError.
void read_figure(Context& context, const Task& task);

} // namespace mech
