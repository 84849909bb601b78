// All that mech knows of one kind of element. Reading, the dimensions of fields, their letters in print, help,
// completion and the reference are made from this, so they cannot disagree.
#pragma once

#include "mechanics/structure.hpp"

#include <functional>
#include <variant>

namespace mech {

class ElementReader;
struct Assembly;

/// What is needed to put a property of one element into a sentence.
struct Telling {
    const Structure& structure;
    const System& system;
    PartId part;
    /// "up and to the left"; empty if it is not known.
    std::function<std::string(const Vec&)> direction;
};

/// What may follow `with`.
struct PropertySpec {
    enum class Form : std::uint8_t { amount, vector, direction, flag, choice };

    const FieldSpec* field = nullptr;
    Form form = Form::amount;
    std::vector<std::string> choices;
    /// Where it is not given but this one is, it is this one times a power of `g`.
    const FieldSpec* follows_from = nullptr;
    int power_of_gravity = 0;
    /// For one that is no quantity: how the statement of a problem says it, if at all.
    std::string (*tell)(const Telling&) = nullptr;
    /// Its value is a shape, and the dimension of its field is that of the area.
    bool is_shape = false;
};

/// What mech works out.
struct ResultSpec {
    /// A value inside a beam, at a distance from its start.
    using Distribution = std::function<Expr(const Structure&, const System&, const Body& beam, const Expr& s)>;

    // These are symbols, which the family's laws fix.
    struct Scalar {};
    struct Vector {};
    /// A number in the plane, and a vector in space.
    struct Moment {};
    struct List {
        std::size_t (*count)(const ast::Element&);
    };
    /// Where the element is placed; for a flat face, where it turns out to press.
    struct Position {};

    // These belong to beams.
    struct FromEnds {
        std::variant<Expr, Vec> (*value)(const std::array<Vec, 2>& ends);
    };
    /// A function of the distance.
    struct AlongBeam {
        Distribution value;
    };
    /// The greatest size along the beam, or the first place that has it.
    struct Peak {
        Distribution value;
        bool is_place = false;
    };

    const FieldSpec* field = nullptr;
    std::variant<Scalar, Vector, Moment, List, Position, FromEnds, AlongBeam, Peak> form;

    /// Whether the diagrams of a beam show it.
    [[nodiscard]] bool is_inside_beam() const {
        return std::holds_alternative<AlongBeam>(form) || std::holds_alternative<Peak>(form);
    }
};

struct ElementSpec {
    std::string_view keyword;
    std::string_view noun; ///< In a sentence, if that is not the keyword.
    /// How it is written, with brackets round what may be left out.
    std::string_view pattern;
    std::string_view example;
    std::string_view help;
    /// The words that start its clauses. `along` stands for every direction.
    std::vector<std::string_view> clauses;
    std::vector<PropertySpec> properties;
    std::vector<ResultSpec> results;
    /// Adds it to the structure. Throws ScriptError.
    std::function<void(ElementReader&)> read;

    std::optional<Body::Kind> body;
    /// A shaft makes the problem spatial, and gives its axis to what it carries.
    bool is_shaft = false;
    /// It lies between two places, and so is not at one.
    bool has_two_ends = false;
    /// For a load, which has a size in place of a name.
    std::optional<Dimension> size;
    /// For a setting of the whole problem, which is stated once: what it sets.
    std::string_view sets;
    /// Its fields are printed as bare letters, `T` and `M`, unless two would look alike.
    bool has_bare_letters = false;

    [[nodiscard]] std::string_view title() const { return noun.empty() ? keyword : noun; }
    [[nodiscard]] bool takes(std::string_view clause) const;
    /// Null if it has none of that name.
    [[nodiscard]] const PropertySpec* property(std::string_view name) const;
    [[nodiscard]] const ResultSpec* result(std::string_view name) const;
    [[nodiscard]] const FieldSpec* field(std::string_view name) const;
    [[nodiscard]] std::vector<std::string> property_names() const;
    [[nodiscard]] std::vector<std::string> result_names() const;
};

/// Elements that share their laws.
struct Family {
    std::vector<ElementSpec> elements;
    /// Puts their loads on the bodies, and adds their own equations and limits.
    void (*add_laws)(const Assembly&) = nullptr;
};

} // namespace mech
