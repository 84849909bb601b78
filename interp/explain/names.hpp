// The symbols of a worked solution. The script's own names keep their spelling; a field gets the letter that a
// textbook would use, with its owner as a subscript only where two would otherwise look alike.
#pragma once

#include "elaborate/elaborate.hpp"
#include "explain/fields.hpp"
#include "typeset/page.hpp"

namespace mech::explain {

using typeset::Line;
using typeset::Math;
using typeset::Text;

/// `sigma_Y` and `T[1]`, as in print.
Math typeset_name(std::string_view name);
/// The name of a body or another element: a letter in italics, a word upright, and nothing if it has no name.
Math typeset_part(const Part& part);
/// `shear_pin` is "shear pin".
std::string in_words(std::string name);

class Names {
public:
    explicit Names(const Elaborated& elaborated);

    [[nodiscard]] Math operator()(const std::string& path) const;
    [[nodiscard]] Math operator()(SymbolId id) const { return (*this)(system_.symbols[id].name); }
    /// "tension in span 1 of band"; empty if nothing is known of it.
    [[nodiscard]] Text meaning(const std::string& path) const;
    [[nodiscard]] Text meaning(SymbolId id) const { return meaning(system_.symbols[id].name); }
    /// The symbol that is printed for this one: `mu` for a property that is given as `mu_k: mu`.
    [[nodiscard]] SymbolId resolved(SymbolId id) const;
    [[nodiscard]] std::optional<SymbolId> symbol(const std::string& path) const;
    /// That of a property, if it is given or is an unknown.
    [[nodiscard]] std::optional<SymbolId> symbol(PartId element, const FieldSpec& field) const;
    /// Nothing unless the path is a field of an element or an instance.
    [[nodiscard]] std::optional<FieldPath> field_at(const std::string& path) const;
    /// Whether it is a field of a named shape, such as `tee.I_x`.
    [[nodiscard]] bool is_of_shape(SymbolId id) const { return shape_field_at(system_.symbols[id].name).has_value(); }

private:
    struct ShapeField {
        std::string shape; ///< Its name, or that of the body that it is the shape of.
        const FieldSpec* spec = nullptr;
        std::string component;
    };
    struct Spellings {
        std::vector<Math> choices; ///< From the shortest to the one that cannot be mistaken.
        std::size_t chosen = 0;
    };

    void find_aliases();
    [[nodiscard]] FieldPath field_of(const Field& field) const;
    [[nodiscard]] std::optional<ShapeField> shape_field_at(const std::string& path) const;
    [[nodiscard]] bool is_field(const std::string& path) const { return field_at(path) || shape_field_at(path); }
    [[nodiscard]] Spellings spellings_of(const std::string& path) const;
    void tell_apart();

    const System& system_;
    std::map<std::string, const Part*> parts_;
    std::set<std::string> shapes_;
    std::map<std::string, SymbolId> ids_;
    std::map<SymbolId, SymbolId> aliases_;
    std::map<std::string, std::string> first_alias_;
    std::map<std::string, Spellings> spellings_;
};

} // namespace mech::explain
