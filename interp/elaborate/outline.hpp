// What the script states, in its own words, which a document or an editor needs and the solver does not.
#pragma once

#include "elaborate/scope.hpp"

namespace mech {

/// The values that `mech variants` may give a definition.
struct Variation {
    std::string path;
    std::string key; ///< Of its definition, among the settings.
    Span span;
    Unit unit;
    /// A list; or, for a range, its start, its end and perhaps its step.
    std::vector<Number> values;
    bool is_range = false;
};

struct MohrCircle {
    std::optional<Expr> sigma_x;
    std::optional<Expr> sigma_y;
    std::optional<Expr> tau_xy;
    // These only lend their letters and their unit, if the model has them.
    std::optional<Expr> sigma_a;
    std::optional<Expr> sigma_b;
    std::optional<Expr> sigma_1;
    std::optional<Expr> tau_max;
};

/// A figure that a model declares, for one of its instances.
struct ModelFigure {
    PartId instance = 0;
    std::variant<MohrCircle> content;
};

struct Outline {
    /// A definition or a property that is in force.
    struct Given {
        std::string path;
        const ast::Expression* value = nullptr;
        Span span;
        bool is_in_loop = false; ///< Then its text may name the loop's variable.
        Field field;
    };
    /// What a name stands for.
    struct Name {
        enum class Kind : std::uint8_t { unknown, definition, function, table, part, field, variable };

        std::string path;
        Kind kind = Kind::unknown;
        /// Where it is declared; for an unknown that is not, where it is first used.
        Span definition;
        std::optional<Dimension> dimension;      ///< Of its numbers, if something settles it.
        std::vector<std::string> members;        ///< What may follow it and a dot.
        const ast::Element* statement = nullptr; ///< Of the part that it is, or whose field it is.
        const FieldSpec* field = nullptr;
    };
    struct Reference {
        Span span;
        Name name;
    };

    struct Point {
        std::string name;
        Vec place;
    };

    std::vector<Point> points;       ///< Those that no element is named after.
    std::vector<std::string> shapes; ///< The paths of those that have names.
    std::vector<PartId> parts;       ///< Those that no case has replaced.
    std::vector<ModelFigure> figures;
    std::vector<Given> givens;
    /// The script's own equations and constraints, outside loops.
    std::vector<const ast::Expression*> conditions;
    std::vector<Variation> variations;
    /// The structure has all its loads, so it can be drawn.
    bool is_assembled = false;

    // For an analysis.
    std::vector<Name> names; ///< Those in force.
    std::vector<Reference> references;
    std::vector<const ast::Model*> models; ///< The script's own.
};

} // namespace mech
