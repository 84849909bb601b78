// One pass over a problem: its names, its symbols with their dimensions, and its faults.
#pragma once

#include "elaborate/elaborate.hpp"
#include "elaborate/field_log.hpp"
#include "elaborate/hiding.hpp"
#include "elaborate/quota.hpp"
#include "elaborate/rates.hpp"
#include "elaborate/references.hpp"
#include "elaborate/scoped.hpp"
#include "elaborate/shape_log.hpp"
#include "elaborate/spoil.hpp"
#include "elaborate/text_table.hpp"
#include "elaborate/unit_reading.hpp"
#include "mechanics/elements/spec.hpp"
#include "mechanics/results.hpp"

namespace mech {

/// What is only learnt from how a name is used, which may be after it was first needed. A pass that
/// learns something is thrown away and run again, so the order of statements never matters.
struct Discoveries {
    bool spatial = false;
    bool has_units = true;                      ///< False once the problem is known to be in plain numbers.
    std::map<std::string, std::size_t> vectors; ///< Unknowns that are vectors, and their sizes.
    std::set<std::string> properties;           ///< Properties that are not given but are asked about.
    std::map<std::string, Flavour> flavours;    ///< Unknowns that are angles or rates of turning.

    friend bool operator==(const Discoveries&, const Discoveries&) = default;
};

/// Abandons a statement whose fault has been reported already.
struct AlreadyReported {};

/// An unknown inside `diff` or `integrate`, which equations may tie to the variable.
struct Dependence {
    SymbolId unknown = 0;
    SymbolId variable = 0;
    std::optional<SymbolId> derivative; ///< Nothing for an integral.
    Span span;
    std::string path; ///< What the variable of an integral is called outside it.
};

/// How far the elements have come on their way to equations.
struct MechanicsState {
    enum class Phase : std::uint8_t { pending, written, failed };

    Results results;
    Phase phase = Phase::pending;
    /// Work that needs every load to be on its body.
    std::vector<std::function<void()>> once_written;
};

class Context {
public:
    Context(const Library& standard, const Settings& overrides, Purpose aim, Discoveries& learnt,
            std::size_t script_bytes);

    /// Runs one statement's work, and reports what goes wrong. Returns whether nothing did.
    template <typename Work>
    bool attempt(const Span& span, const Env& env, const Work& work) {
        try {
            work();
            return true;
        } catch (...) {
            report_exception(span, env);
        }
        return false;
    }
    /// A fault inside the library is reported at the statement of the script that brought it in.
    void report(Diagnostic diagnostic, const Env& env);

    Scalar new_symbol(Symbol symbol, const Dim& dim);
    [[nodiscard]] Dim dim_of(SymbolId id) const;
    /// The value of something that shapes the problem, such as a loop's bound. Throws if it is not known.
    Number fixed_value(const Scalar& scalar, const Span& span, std::string_view what);
    /// Notes that the problem was shaped by the value of `e`.
    void fix(const Expr& e);
    /// The value has none unless `condition` holds: an error if it is known not to, a constraint if it is open.
    void require(const Expr& condition, const Span& span, const std::string& complaint);

    const Library& library;
    const UnitTable& units;
    const Settings& settings;
    const Purpose purpose;
    Discoveries& discoveries;
    Elaborated out;
    System& system;
    Scope scope;
    Inference inference;
    std::unordered_map<SymbolId, Dim> open_dims;
    std::unordered_map<SymbolId, Unit> display_units;

    // Where evaluation stands.
    /// The conditions of require() since the statement or definition in hand began.
    std::vector<Relation> domain;
    /// Inside a branch that may not be taken, nothing is required.
    bool in_branch = false;
    /// In a model's equation, which may only be there to define a field that nobody asks for.
    bool forgives_undefined = false;
    /// For a formula, where the values that meet a condition today become symbols.
    bool keeps_met_conditions = false;
    /// In the value of a property such as `motion`, where `locked` is a word and no name.
    bool wants_choice = false;
    std::vector<Binding*> open_definitions;
    std::vector<const ast::Function*> open_calls;
    int depth = 0;
    /// Run once every statement is read, when all dimensions are known.
    std::vector<std::function<void()>> after_statements;

    // What other modules keep for the length of a pass.
    Quota quota;
    TextTable texts;
    MechanicsState mechanics;
    Spoilage spoilage;
    UnitReading unit_reading;
    Rates rates;
    Hiding hiding;
    std::vector<Dependence> dependences;
    FieldLog fields_used;
    ReferenceLog references;
    ShapeLog shapes;

private:
    /// Throws it on if it is no fault of the statement.
    void report_exception(const Span& span, const Env& env);
};

/// "did you mean `x`?", or nothing.
std::string did_you_mean(std::string_view word, const std::vector<std::string>& candidates);

} // namespace mech
