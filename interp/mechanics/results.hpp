// The symbols behind fields such as `C.reaction.x` and `band.wrap[1]`. A script may use one before its
// element has been looked at, so whoever comes first makes it, and mechanics may define it later.
#pragma once

#include "math/flat_map.hpp"
#include "mechanics/structure.hpp"

namespace mech {

/// An `index` counts from 1, and is 0 for a field that is no list. A vector has no z part in a plane problem.
class Results {
public:
    Results(System& system, bool spatial) : system_(&system), components_(spatial ? 3 : 2) {}

    Expr scalar(const Element& element, const FieldSpec& field, std::size_t index = 0);
    Vec vector(const Element& element, const FieldSpec& field);
    Expr define(const Element& element, const FieldSpec& field, const Expr& value, std::size_t index = 0);
    void define_vector(const Element& element, const FieldSpec& field, const Vec& value);
    /// Something that the script left out, and `remedy` says how to state.
    Expr omitted(const Element& element, const FieldSpec& field, std::size_t index, const std::string& remedy);
    Vec omitted_vector(const Element& element, const FieldSpec& field, const std::string& remedy);

    [[nodiscard]] System& system() const { return *system_; }

private:
    Expr symbol_for(const Element& element, const Field& field);
    Expr component(const Element& element, const FieldSpec& field, std::size_t axis);
    void give_value(const Expr& symbol, const Expr& value);
    void leave_out(const Expr& symbol, const std::string& remedy);

    System* system_;
    std::size_t components_;
    FlatMap<std::string, SymbolId> ids_;
};

} // namespace mech
