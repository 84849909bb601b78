// From elements to equations. Nothing is solved here.
#pragma once

#include "math/flat_map.hpp"
#include "mechanics/structure.hpp"

namespace mech {

/// The symbols behind fields such as `C.reaction.x` and `band.wrap[1]`. A script may use one before its
/// element has been looked at, so whoever comes first makes it, and mechanics may define it later.
class Results {
public:
    explicit Results(System& system) : system_(&system) {}

    Expr scalar(const std::string& name, const Dimension& dimension, const Span& span,
                Flavour flavour = Flavour::plain);
    /// With no z part in a plane problem.
    Vec vector(const std::string& name, const Dimension& dimension, const Span& span, bool spatial);
    Expr define(const std::string& name, const Dimension& dimension, const Span& span, const Expr& value,
                Flavour flavour = Flavour::plain);
    void define(const std::string& name, const Dimension& dimension, const Span& span, bool spatial, const Vec& value);
    /// Something that the script left out, and `remedy` says how to state.
    Expr omitted(const std::string& name, const Dimension& dimension, const Span& span, std::string remedy);

    [[nodiscard]] System& system() const { return *system_; }

private:
    System* system_;
    FlatMap<std::string, SymbolId> ids_;
};

/// Adds the equations and constraints of the whole structure. Throws ScriptError.
void write_equations(Structure& structure, Results& results);

} // namespace mech
