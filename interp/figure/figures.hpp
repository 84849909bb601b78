// The figures of a problem. Each is drawn from one scenario, so one that knows only what is given gives
// nothing away.
#pragma once

#include "explain/tidier.hpp"
#include "explain/typesetter.hpp"
#include "typeset/drawing.hpp"

namespace mech::figure {

using explain::Scenario;
using explain::Tidier;
using explain::Typesetter;
using typeset::Drawing;

/// Nothing if there is no element, or there are too many to draw.
std::optional<Drawing> situation(const Tidier& tidy, const Typesetter& type);
/// One for each of the bodies, in order; none if there are too many to draw.
std::vector<Drawing> free_bodies(const std::vector<std::size_t>& bodies, const Tidier& tidy, const Typesetter& type);

struct BeamDiagrams {
    std::vector<Drawing> drawings;
    /// A force that is not determined, and so kept some diagram from being drawn.
    std::optional<SymbolId> missing;
};

/// Throws ScriptError, DomainError or LimitError if the forces inside it have no value.
BeamDiagrams beam_diagrams(const Body& beam, const Scenario& scenario, const Typesetter& type);
/// Of `plot y against x`. Throws ScriptError if it has no point.
Drawing plot(const Question& question, const Scenario& scenario, const Typesetter& type, const Options& options);
/// Of `plot s`: the shape, its overall sizes and its centroid. Throws ScriptError if a size has no value.
Drawing section(const Question& question, const Scenario& scenario, const Typesetter& type);
/// If what it shows is determined.
std::optional<Drawing> model_figure(const ModelFigure& figure, const Scenario& scenario, const Typesetter& type);

} // namespace mech::figure
