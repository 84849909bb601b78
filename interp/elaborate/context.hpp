// The state of one pass over a problem.
#pragma once

#include "elaborate/elaborate.hpp"
#include "mechanics/statics.hpp"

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

/// The whole problem is too much work; no statement of it goes on.
struct Exhausted {
    Diagnostic diagnostic;
};

/// An unknown inside `diff` or `integrate`, which equations may tie to the variable.
struct Dependence {
    SymbolId unknown = 0;
    SymbolId variable = 0;
    std::optional<SymbolId> derivative; ///< Nothing for an integral.
    Span span;
    std::string path; ///< What the variable of an integral is called outside it.
};

/// What the questions and equations say about unknown rates, by which the products that hold them are judged.
struct Rates {
    std::set<SymbolId> asked_in_turns;
    std::map<SymbolId, Turning> equated;
    /// The script speaks of joules, so a power over a frequency may be the work of one cycle.
    bool shows_energy = false;
    /// Products that divide turns out or multiply them in, and so may put right a product inside them.
    std::vector<std::pair<Span, Span>> conversions;
    /// Products with a number such as 60 that only converts units, and that number.
    std::vector<std::pair<Span, Span>> unit_constants;
};

/// Something that is used where a loop or a function has taken a name for itself.
struct HiddenUse {
    std::shared_ptr<const Local> local;
    Span span;
    std::vector<Expr> leaves;
};

class Context {
public:
    Context(const Library& standard, const Settings& overrides, Discoveries& learnt, std::size_t script_bytes);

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
    void spend(const Span& span, std::int64_t steps = 1);
    void repeat(const Span& span, std::int64_t times);

    Scalar new_symbol(Symbol symbol, const Dim& dim);
    [[nodiscard]] Dim dim_of(SymbolId id) const;
    Text text(const std::string& content);
    /// The value of something that shapes the problem, such as a loop's bound. Throws if it is not known.
    Number fixed_value(const Scalar& scalar, const Span& span, std::string_view what);
    /// Notes that the problem was shaped by the value of `e`.
    void fix(const Expr& e);
    /// The value has none unless `condition` holds: an error if it is known not to, a constraint if it is open.
    void require(const Expr& condition, const Span& span, const std::string& complaint);

    const Library& library;
    const UnitTable& units;
    const Settings& settings;
    Discoveries& discoveries;
    Elaborated out;
    System& system;
    Results results;
    Scope scope;
    Inference inference;

    std::unordered_map<SymbolId, Dim> open_dims;
    std::unordered_map<SymbolId, Unit> display_units;
    std::unordered_map<std::string_view, Unit> known_units; ///< By their text, since a script repeats a few.
    std::vector<std::string> texts;
    std::vector<Dependence> dependences;
    /// Any unknown with one of these paths, or with a part or an index of one, is spoiled.
    std::set<std::string> spoiled_stems;
    bool everything_spoiled = false;
    /// A unit other than an angle's has been read.
    bool has_met_unit = false;
    /// An expression whose place needs a dimension, for the hint if its unit is misspelt.
    std::optional<std::pair<Span, Dimension>> expected;
    Rates rates;
    /// One for each binder and use, by the places of their text.
    std::map<std::pair<const char*, const char*>, HiddenUse> hidden_uses;
    /// The locals at each open call, where one of them hides a name.
    std::vector<std::shared_ptr<const Local>> hiding_callers;
    /// Run once every statement is read, when all dimensions are known.
    std::vector<std::function<void()>> after_statements;
    /// Later names of unit runs, which are ambiguous if they turn out to be variables too.
    std::vector<std::pair<const ast::Quantity*, Env>> unit_runs;

    /// The conditions of require() since the statement or definition in hand began.
    std::vector<Relation> domain;
    /// Inside a branch that may not be taken, nothing is required.
    bool in_branch = false;
    /// In a model's equation, which may only be there to define a field that nobody asks for.
    bool forgives_undefined = false;
    /// For a formula, where the values that meet a condition today become symbols.
    bool keeps_met_conditions = false;
    bool wants_motion = false;
    std::vector<Binding*> open_definitions;
    std::vector<const ast::Function*> open_calls;
    int depth = 0;

    Purpose purpose = Purpose::answers;

    enum class Mechanics : std::uint8_t { pending, written, failed };
    Mechanics mechanics = Mechanics::pending;
    /// Run once the equations of mechanics are written.
    std::vector<std::function<void()>> after_mechanics;

private:
    /// Throws it on if it is no fault of the statement.
    void report_exception(const Span& span, const Env& env);

    FlatMap<std::string, std::int64_t> text_places_;
    std::int64_t steps_left_;
    std::int64_t repetitions_left_ = max_repetitions;
};

/// Gives a variable another value until the end of the block.
template <typename T>
class Scoped {
public:
    Scoped(T& variable, T value) : variable_(variable), saved_(std::move(variable)) { variable_ = std::move(value); }
    ~Scoped() { variable_ = std::move(saved_); }
    Scoped(const Scoped&) = delete;
    Scoped& operator=(const Scoped&) = delete;

private:
    T& variable_;
    T saved_;
};

/// "did you mean `x`?", or nothing.
std::string did_you_mean(std::string_view word, const std::vector<std::string>& candidates);
/// The statement of the script that `env` is in or was brought in by.
Span script_span(const Span& span, const Env& env);

} // namespace mech
