// Whose a symbol or a law is. Later stages ask these ids what something means, and never read it from a name.
#pragma once

#include "grammar/ast.hpp"
#include "system/units.hpp"

namespace mech {

struct ElementSpec;

/// An index into System::parts.
using PartId = std::uint32_t;
using PartRef = std::optional<PartId>;

/// An element of mechanics, or an instance of a model.
struct Part {
    /// One that the script does not name has a name that no script could write, such as `pin(b)`.
    std::string name;
    const ast::Element* statement = nullptr;
    const ElementSpec* element = nullptr; ///< Null for an instance.
    const ast::Model* model = nullptr;    ///< Null for an element.
    PartRef holder;                       ///< The instance whose model declares it.
    bool is_named = true;

    /// The element's keyword or the model's name, for print.
    [[nodiscard]] const std::string& kind() const { return statement->kind; }
};

/// A property or a result of an element. Each is one constant, so its address is its id.
struct FieldSpec {
    std::string_view name;
    /// Null for what is no quantity. It holds in a problem of plain numbers too, whose symbols have none.
    Dimension (*dimension)() = nullptr;
    std::string_view letter; ///< In TeX. With none, its name is printed.
    std::string_view words;  ///< What a worked solution calls it: {0} is the element, and {1} the index.
    std::string_view help;
    Flavour flavour = Flavour::plain;
    std::string_view words_for_list; ///< For all the items together.
    /// If it has these, the only item of its list is printed without an index.
    std::string_view words_for_only_item;
    /// For an unknown that mechanics keeps to itself, the field by which a script knows it.
    const FieldSpec* known_as = nullptr;
};

enum class Axis : std::uint8_t { x, y, z };

constexpr std::array<Axis, 3> axes{Axis::x, Axis::y, Axis::z};

constexpr std::string_view name_of(Axis axis) {
    return std::string_view("xyz").substr(static_cast<std::size_t>(axis), 1);
}

/// What a symbol is of some part: `band.T[2]`, `A.reaction.x`, `pin_C.load`.
struct Field {
    PartRef owner;
    const FieldSpec* spec = nullptr; ///< Null unless the owner is an element.
    std::uint32_t index = 0;         ///< From 1, for an item of an element's list.
    std::optional<Axis> component;   ///< For a part of any vector, whether it has an owner or not.

    friend bool operator==(const Field&, const Field&) = default;
};

} // namespace mech
