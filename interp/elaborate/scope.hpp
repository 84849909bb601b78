// One flat table of names. A model's field and an element's property are filed under their full paths
// (`pin_C.load`, `wheel.motion`), so a default, a `with`, a case's override and `--set` are all the same
// thing: rival declarations of one name, of which the outermost and latest wins.
#pragma once

#include "elaborate/value.hpp"
#include "math/flat_map.hpp"
#include "mechanics/vector.hpp"
#include "system/system.hpp"

#include <deque>
#include <unordered_map>

namespace mech {

/// `earlier` holds the definitions of the blocks that come before this one in a document.
enum class Layer : std::uint8_t { library, earlier, used_file, file, problem, variation };

struct Binding;

/// A loop variable or a parameter.
struct Local {
    std::string name;
    Value value;
    std::shared_ptr<const Local> outer;
    /// What the script means by the name outside, and the loop or function that takes the name from it.
    const Binding* hidden = nullptr;
    Span binder;
    mutable bool is_read = false;
};

/// Where an expression stands.
struct Env {
    Layer layer = Layer::file;
    Instance* instance = nullptr; ///< The instance whose model's body this is.
    std::shared_ptr<const Local> locals;

    [[nodiscard]] Env with(std::string name, Value value) const;
    [[nodiscard]] const Value* local(std::string_view name) const;
    [[nodiscard]] const Local* find_local(std::string_view name) const;
    [[nodiscard]] std::string path_to(std::string_view name) const;
    [[nodiscard]] int depth() const;
    [[nodiscard]] PartRef part() const;
};

/// As a set, in the order in which a model mentions them.
using FieldNames = FlatMap<std::string_view, bool>;

struct Instance {
    PartId part = 0; ///< Also its index among Scope::instances.
    std::string name;
    const ast::Statement* statement = nullptr;
    Env env;
    const ElementSpec* spec = nullptr;  ///< Null for an instance of a model.
    const ast::Model* model = nullptr;  ///< Null for an element of mechanics.
    const FieldNames* fields = nullptr; ///< Of its model.
    bool replaced = false;              ///< A case has its own of this name.
    bool failed = false;
    std::optional<std::size_t> body; ///< Its place in the structure.
    std::optional<Vec> position;
    std::optional<std::array<Vec, 2>> ends;
    bool placing = false;
    bool has_namesake = false; ///< A definition has its name too, and may be its place.

    [[nodiscard]] const ast::Element& element() const { return *statement->as<ast::Element>(); }
    /// For messages.
    [[nodiscard]] const std::string& kind() const { return element().kind; }
    [[nodiscard]] bool is_live() const { return !replaced && (env.instance == nullptr || env.instance->is_live()); }
};

struct Binding {
    enum class Kind : std::uint8_t { unknown, definition, function, table, instance, broken };
    enum class State : std::uint8_t { fresh, open, done, failed };

    Kind kind = Kind::unknown;
    Span span; ///< Of the name.
    Env env;
    const ast::Statement* statement = nullptr;
    const ast::Expression* expression = nullptr;
    /// The definition that `--set` replaced, whose dimension the new one must have.
    const ast::Expression* original = nullptr;
    /// For a `with`, the instance that it belongs to; for Kind::instance, that instance.
    Instance* instance = nullptr;

    std::string path;
    State state = State::fresh;
    Value value;
    std::vector<Relation> domain;
    std::vector<Field> fields_used;
    Binding* next_rival = nullptr;

    [[nodiscard]] bool is_live() const;
    /// Whether it is a `point` statement.
    [[nodiscard]] bool is_point() const;
};

/// Refuses the second of two declarations of one name.
[[noreturn]] void refuse_second(const std::string& path, const Binding& first, const Binding& second);

/// The statement of the script that `env` is in or was brought in by.
Span script_span(const Span& span, const Env& env);
/// Its path, as a script would write it.
std::string shown_name(const Binding& binding);

class Scope {
public:
    /// Throws `duplicate`.
    Binding& declare(const std::string& path, Binding binding);
    /// The declaration in force, as seen from a layer; null if there is none.
    [[nodiscard]] Binding* find(std::string_view path, Layer from = Layer::variation) const;
    [[nodiscard]] std::vector<Binding*> all(std::string_view path) const;
    /// Whether the name is both an element's and that of its place. Neither then takes it from the other, and find()
    /// gives the element.
    [[nodiscard]] bool is_shared(std::string_view path) const;
    /// The definition in force, whatever element has the name too; null if there is none.
    [[nodiscard]] Binding* definition_of(std::string_view path) const;

    [[nodiscard]] std::deque<Binding>& bindings() { return bindings_; }
    /// Null if that is not the name of an element or an instance.
    [[nodiscard]] Instance* instance_named(std::string_view name) const;
    /// The names directly under a prefix such as "" or "pin_C.".
    [[nodiscard]] std::vector<std::string> names_under(std::string_view prefix) const;

    std::deque<Instance> instances;
    /// Those that have properties and no binding, by the names that they were given.
    FlatMap<std::string_view, Instance*> unnamed;
    std::map<std::string, const ast::Statement*> models;
    std::map<const ast::Model*, FieldNames> fields;

private:
    [[nodiscard]] Binding* first_of(std::string_view path) const;

    std::deque<Binding> bindings_;
    /// Fields such as `wheel.motion` apart: a large structure has few, and each of its elements looks for several.
    std::array<FlatMap<std::string_view, Binding*>, 2> first_by_path_;
};

} // namespace mech
