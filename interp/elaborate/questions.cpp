#include "elaborate/questions.hpp"

#include "elaborate/expressions.hpp"
#include "elaborate/names.hpp"
#include "elaborate/operations.hpp"
#include "elaborate/places.hpp"
#include "elaborate/turns.hpp"
#include "elaborate/written_units.hpp"
#include "math/work.hpp"

#include <fmt/format.h>

namespace mech {
namespace {

using ast::Operator;

constexpr int max_digits = 50;

const ast::Call* call_to(const ast::Expression& e, std::string_view function) {
    const auto* call = e.as<ast::Call>();
    const auto* name = call != nullptr ? call->callee->as<ast::Name>() : nullptr;
    return name != nullptr && name->name == function ? call : nullptr;
}

/// The members of `{a, b}` or `[a, b]`, or the one thing itself.
std::vector<const ast::Expression*> members_of(const ast::Expression& e) {
    return e.as<ast::Set>() != nullptr || e.as<ast::List>() != nullptr ? ast::children_of(e) : std::vector{&e};
}

class Asker {
public:
    Asker(Context& context, const Task& task) : context_(context), env_(task.env), task_(task) {
        question_.span = task.statement->span;
    }

    void run() {
        const ast::Statement& statement = *task_.statement;
        if (const auto* find = statement.as<ast::Find>()) {
            read_find(*find);
        } else if (const auto* check = statement.as<ast::Check>()) {
            read_check(*check);
        } else if (const auto* plot = statement.as<ast::Plot>()) {
            read_plot(*plot);
        } else {
            read_bare(statement.as<ast::Bare>()->item);
        }
        question_.texts = has_text_ ? context_.texts.all() : std::vector<std::string>{};
        Allowance::spend(1000 + 5 * question_.span.text().size());
        for (const std::string& text : question_.texts) {
            Allowance::spend(50 + 4 * text.size());
        }
        if (!question_.items.empty()) {
            context_.out.questions.push_back(std::move(question_));
        }
    }

private:
    /// The shape of a value, whose numbers must all be of one dimension.
    Shape shape_of(const Argument& argument, std::optional<Argument>& witness) {
        Allowance::spend(150);
        const Value& value = argument.value;
        if (const auto* scalar = value.as<Scalar>()) {
            if (witness) {
                agree(context_, *witness, argument, "be shown in one unit with");
            }
            witness = witness && !witness->value.as<Scalar>()->dim.any ? witness : argument;
            return {Shape::Kind::number, scalar->value};
        }
        if (value.as<Truth>() != nullptr) {
            return {Shape::Kind::boolean, as_condition(argument)};
        }
        if (value.as<Text>() != nullptr || value.as<Word>() != nullptr) {
            has_text_ = true;
            return {Shape::Kind::text, value.as<Text>() != nullptr ? value.as<Text>()->index
                                                                   : context_.texts.add(value.as<Word>()->word).index};
        }
        if (const auto* list = value.as<List>()) {
            refuse_table(argument);
            Shape shape{Shape::Kind::list};
            for (const Entry& entry : *list->entries) {
                shape.parts.push_back(shape_of({entry.value, argument.span}, witness));
                shape.parts.back().present = entry.present;
            }
            return shape;
        }
        if (const auto* record = value.as<Record>()) {
            fail(Code::type, argument.span, "a row of a table has several columns",
                 fmt::format("ask for one, as in `{}.{}`", argument.span.quoted(), record->fields->front().first));
        }
        const auto* thing = value.as<Thing>();
        const bool is_place = thing != nullptr && thing->instance != nullptr && namesake_of(context_, *thing->instance);
        if (value.as<Vector>() == nullptr && !is_place &&
            (thing == nullptr || thing->instance == nullptr || thing->instance->spec == nullptr ||
             thing->instance->spec->body != Body::Kind::particle || !thing->instance->position)) {
            as_scalar(context_, argument);
        }
        Shape shape{Shape::Kind::vector};
        for (const Scalar& part : as_vector(context_, argument).parts) {
            shape.parts.push_back(shape_of({part, argument.span}, witness));
        }
        return shape;
    }

    Item item_of(const Argument& argument, const std::optional<ast::UnitRun>& wanted) {
        std::optional<Argument> witness;
        Item item{argument.span.quoted(), argument.span, shape_of(argument, witness)};
        item.domain = context_.domain;
        const Scalar sample = witness ? *witness->value.as<Scalar>() : Scalar{0, {{}, {}, true}};
        item.flavour = sample.tone.flavour;
        if (sample.value.is(Op::symbol)) {
            const auto declared = context_.display_units.find(sample.value.id());
            item.unit = declared != context_.display_units.end() ? std::optional(declared->second) : std::nullopt;
            const bool is_indirect = env_.locals || env_.instance != nullptr;
            item.name = is_indirect && item.shape.kind == Shape::Kind::number
                            ? context_.system.symbols[sample.value.id()].name
                            : item.name;
        }
        item.dimension = context_.inference.settle(sample.dim);
        if (wanted && witness) {
            const bool is_settled = context_.inference.resolve(sample.dim).is_known();
            item.unit = read_shown_unit(context_, *wanted, is_settled ? std::optional(item.dimension) : std::nullopt);
            check_unit(item, sample, wanted->span);
            watch_answer(context_, {sample, item.span}, *item.unit, *wanted);
            item.dimension = item.unit->dimension;
        } else if (!item.unit) {
            item.unit = neutral_rate_for(context_, {sample, item.span});
        }
        return item;
    }

    Item item_of(const ast::Expression& written, const std::optional<ast::UnitRun>& wanted) {
        const std::size_t fields_before = context_.fields_used.mark();
        Item item = item_of(evaluate_argument(context_, env_, written), wanted);
        item.fields = context_.fields_used.take_since(fields_before);
        item.written = env_.locals || env_.instance != nullptr ? nullptr : &written;
        return item;
    }

    void check_unit(const Item& item, const Scalar& sample, const Span& span) {
        const Unit& unit = item.unit.value();
        if (!context_.inference.unify(sample.dim, {unit.dimension})) {
            try {
                agree(context_, {sample, item.span}, {quantity(1, unit.dimension), span}, "be shown as");
            } catch (ScriptError& error) {
                error.diagnostic.message += fmt::format(", in {}", unit.text);
                throw;
            }
        }
    }

    Item read_item(const ast::Expression& written, const std::optional<ast::UnitRun>& unit) {
        const Scoped domain(context_.domain, {});
        const ast::Call* evalf = call_to(written, "evalf");
        if (evalf != nullptr) {
            refuse_labels(*evalf);
        }
        if (evalf != nullptr && evalf->arguments.size() == 2) {
            const std::int64_t digits =
                whole_number(context_, evaluate_argument(context_, env_, evalf->arguments[1]), "the number of digits");
            if (digits < 1 || digits > max_digits) {
                fail(Code::limit, evalf->arguments[1].span, fmt::format("mech shows from 1 to {} digits", max_digits));
            }
            question_.digits = static_cast<int>(digits);
        }
        const bool unwraps = evalf != nullptr && (evalf->arguments.size() == 1 || evalf->arguments.size() == 2);
        return item_of(unwraps ? evalf->arguments[0] : written, unit);
    }

    /// One item's fault does not stop the others.
    void add_items(const std::vector<ast::Item>& items) {
        for (const ast::Item& item : items) {
            context_.attempt(item.expression.span, env_,
                             [&] { question_.items.push_back(read_item(item.expression, item.unit)); });
        }
    }

    std::vector<SymbolId> symbols_named(const ast::Expression& written) {
        const Argument named = evaluate_argument(context_, env_, written);
        std::vector<SymbolId> ids;
        for (const Expr& leaf : leaves_of(named.value)) {
            if (leaf.is(Op::symbol)) {
                ids.push_back(leaf.id());
            }
        }
        if (ids.empty() || (named.value.as<Scalar>() == nullptr && named.value.as<Vector>() == nullptr)) {
            fail(Code::type, written.span, fmt::format("`{}` is not the name of a quantity", written.span.quoted()));
        }
        return ids;
    }

    void read_find(const ast::Find& find) {
        question_.kind = static_cast<Question::Kind>(find.goal);
        const Scoped keeps(context_.keeps_met_conditions, !find.in_terms_of.empty());
        if (!find.in_terms_of.empty()) {
            question_.in_terms_of.emplace();
        }
        for (const ast::Expression& name : find.in_terms_of) {
            // pi is a symbol in every formula.
            if (name.as<ast::Name>() == nullptr || name.as<ast::Name>()->name != "pi") {
                const std::vector<SymbolId> ids = symbols_named(name);
                question_.in_terms_of->insert(question_.in_terms_of->end(), ids.begin(), ids.end());
            }
        }
        if (find.goal == ast::Goal::value) {
            add_items(find.items);
        } else {
            if (find.items.size() > 1) {
                fail(Code::syntax, find.items[1].expression.span, "an extreme is of one quantity",
                     "list the others after `with`, to have them at that state");
            }
            question_.items.push_back(read_item(find.items[0].expression, find.items[0].unit));
            if (question_.items[0].shape.kind != Shape::Kind::number) {
                as_scalar(context_, evaluate_argument(context_, env_, find.items[0].expression));
            }
        }
        add_items(find.companions);
    }

    Expr within(const Argument& left, const Argument& right, const Argument& tolerance) {
        const bool is_share = as_scalar(context_, tolerance).tone.flavour == Flavour::share;
        std::vector<Expr> errors;
        std::vector<Expr> sizes;
        for (const auto& [a, b] : paired(context_, left, right, Operator::equal)) {
            errors.push_back(power(a - b, 2));
            sizes.push_back(power(b, 2));
        }
        if (!is_share) {
            const Argument part = left.value.as<Scalar>() != nullptr
                                      ? left
                                      : Argument{left.value.as<List>() != nullptr ? as_fixed_list(context_, left).at(0)
                                                                                  : Value(as_vector(context_, left)),
                                                 left.span};
            agree(context_, part, tolerance, "have a tolerance that is");
        }
        return is_non_negative(power(tolerance.value.as<Scalar>()->value, 2) * (is_share ? sum(sizes) : 1) -
                               sum(errors));
    }

    void read_check(const ast::Check& check) {
        const Scoped domain(context_.domain, {});
        question_.kind = Question::Kind::check;
        question_.note = task_.prose != nullptr && env_.instance != nullptr ? task_.prose->markdown : "";
        if (env_.instance != nullptr) {
            question_.instance = script_span(env_.instance->statement->span, env_.instance->env);
        }
        const auto* comparison = check.condition.as<ast::Comparison>();
        const std::size_t fields_before = context_.fields_used.mark();
        std::vector<Argument> sides;
        for (std::size_t i = 0; comparison != nullptr && i < comparison->operands.size(); ++i) {
            sides.push_back(evaluate_argument(context_, env_, comparison->operands[i]));
        }
        const std::vector<Field> fields = context_.fields_used.take_since(fields_before);
        if (check.tolerance && (sides.size() != 2 || comparison->operators[0] != Operator::equal)) {
            fail(Code::syntax, check.tolerance->span, "`within` goes with one `=`",
                 "as in check x = 3.2 mm within 1 %");
        }
        const Expr condition = check.tolerance
                                   ? within(sides[0], sides[1], evaluate_argument(context_, env_, *check.tolerance))
                                   : as_condition(evaluate_argument(context_, env_, check.condition));
        question_.items.push_back(
            item_of({Truth{condition}, check.condition.span.through(question_.span)}, std::nullopt));
        question_.items[0].written =
            env_.locals || env_.instance != nullptr || check.tolerance ? nullptr : &check.condition;
        // The sides are shown when a check fails, in the unit that it is written in.
        std::optional<ast::UnitRun> unit;
        for (std::size_t i = 0; i < sides.size(); ++i) {
            unit = comparison->operands[i].as<ast::Quantity>() != nullptr
                       ? comparison->operands[i].as<ast::Quantity>()->unit
                       : unit;
        }
        for (const Argument& side : sides) {
            if (const auto* scalar = side.value.as<Scalar>();
                side.value.as<Vector>() != nullptr || (scalar != nullptr && scalar->value.has_symbols())) {
                question_.items.push_back(item_of(side, unit));
                question_.items.back().fields = fields;
            }
        }
    }

    void read_plot(const ast::Plot& plot) {
        question_.kind = Question::Kind::plot;
        if (plot.sweep.empty()) {
            const Value subject = evaluate(context_, env_, plot.subject.expression);
            if (const auto* area = subject.as<Area>()) {
                question_.items.push_back({plot.subject.expression.span.quoted(), plot.subject.expression.span});
                question_.items[0].written =
                    env_.locals || env_.instance != nullptr ? nullptr : &plot.subject.expression;
                question_.section = area->shape;
                return;
            }
            if (subject.as<Thing>() == nullptr || !is_beam(subject.as<Thing>()->instance)) {
                fail(Code::type, plot.subject.expression.span,
                     "only a beam, a shaft or a shape can be plotted by its name alone",
                     "for a curve, write `plot y against x from 0 to 1`");
            }
            question_.items.push_back({subject.as<Thing>()->instance->name, plot.subject.expression.span});
            question_.beam = subject.as<Thing>()->instance->part;
            return;
        }
        as_scalar(context_, evaluate_argument(context_, env_, plot.subject.expression));
        const Argument variable{as_scalar(context_, evaluate_argument(context_, env_, plot.sweep[0])),
                                plot.sweep[0].span};
        symbols_named(plot.sweep[0]);
        const auto* written = plot.sweep[2].as<ast::Quantity>();
        std::vector<Item> ends;
        for (std::size_t i = 1; i < plot.sweep.size(); ++i) {
            const Argument end{as_scalar(context_, evaluate_argument(context_, env_, plot.sweep[i])),
                               plot.sweep[i].span};
            agree(context_, variable, end, "run to");
            ends.push_back(item_of(end, std::nullopt));
        }
        question_.items = {read_item(plot.subject.expression, plot.subject.unit),
                           item_of(variable, written != nullptr ? std::optional(written->unit) : std::nullopt), ends[0],
                           ends[1]};
    }

    void read_bare(const ast::Item& item) {
        const ast::Call* evalf = call_to(item.expression, "evalf");
        const ast::Call* solve =
            call_to(evalf != nullptr && !evalf->arguments.empty() ? evalf->arguments[0] : item.expression, "solve");
        if (solve == nullptr || look_up_function(context_, env_, "solve", solve->callee->span)) {
            question_.items.push_back(read_item(item.expression, item.unit));
            return;
        }
        if (evalf != nullptr && evalf->arguments.size() == 2) {
            question_.digits = static_cast<int>(std::clamp<std::int64_t>(
                whole_number(context_, evaluate_argument(context_, env_, evalf->arguments[1]), "the number of digits"),
                1, max_digits));
        }
        read_solve(*solve, item);
    }

    void read_solve(const ast::Call& call, const ast::Item& item) {
        refuse_labels(call);
        check_argument_count("solve", call.arguments.size(), 1, 2, item.expression.span);
        question_.kind = Question::Kind::solve;
        const Inference before = context_.inference;
        for (const ast::Expression* equation : members_of(call.arguments[0])) {
            question_.written_equations.push_back(equation);
            const std::vector<Relation> more = relations_of(context_, env_, *equation);
            question_.relations.insert(question_.relations.end(), more.begin(), more.end());
        }
        if (call.arguments.size() == 1) {
            fail(Code::syntax, item.expression.span, "`solve` needs the names to solve for", "as in solve(x^2 = 4, x)");
        }
        std::vector<Item> items;
        for (const ast::Expression* name : members_of(call.arguments[1])) {
            symbols_named(*name);
            items.push_back(read_item(*name, item.unit));
        }
        question_.items = std::move(items);
        // `solve` binds nothing, not even a dimension.
        for (const auto& [id, dim] : context_.open_dims) {
            question_.dimensions.emplace(id, context_.inference.settle(dim));
        }
        context_.inference.go_back_to(before);
    }

    Context& context_;
    const Env& env_;
    const Task& task_;
    Question question_;
    bool has_text_ = false;
};

} // namespace

bool is_question(const ast::Statement& statement) {
    if (const auto* loop = statement.as<ast::Loop>()) {
        return std::any_of(loop->body.begin(), loop->body.end(), is_question);
    }
    const auto* bare = statement.as<ast::Bare>();
    return (bare != nullptr && !is_relation(bare->item.expression)) || statement.as<ast::Find>() != nullptr ||
           statement.as<ast::Check>() != nullptr || statement.as<ast::Plot>() != nullptr;
}

void ask(Context& context, const Task& task) {
    Asker(context, task).run();
}

} // namespace mech
