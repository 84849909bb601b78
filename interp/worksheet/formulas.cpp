// `in terms of`, and Maple's `solve`.
#include "math/rewrite.hpp"
#include "report/notation.hpp"
#include "report/numbers.hpp"
#include "solve/formula.hpp"
#include "worksheet/examiner.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace mech {
namespace {

void add_leaves(const Shape& shape, const Item& item, std::vector<Expr>& leaves) {
    if (shape.kind == Shape::Kind::text || shape.kind == Shape::Kind::boolean || !shape.present.is_one()) {
        fail(Code::type, item.span, "only a number, or a vector or a fixed list of them, has a formula");
    }
    if (shape.kind == Shape::Kind::number) {
        leaves.push_back(shape.value);
    }
    for (const Shape& part : shape.parts) {
        add_leaves(part, item, leaves);
    }
}

std::vector<std::string> names_of(const System& system, const std::vector<SymbolId>& ids) {
    std::vector<std::string> names;
    names.reserve(ids.size());
    for (const SymbolId id : ids) {
        names.push_back(system.symbols[id].name);
    }
    return names;
}

Goal goal_of(Question::Kind kind) {
    switch (kind) {
    case Question::Kind::min:
        return Goal::min;
    case Question::Kind::max:
        return Goal::max;
    case Question::Kind::range:
        return Goal::range;
    default:
        return Goal::value;
    }
}

/// Puts the provisos of a formula into words.
class ProvisoWriter {
public:
    ProvisoWriter(const Narrator& narrator, const Item& item, const ClosedForm& form,
                  const std::vector<SymbolId>& parameters)
        : narrator_(narrator), item_(item), form_(form), context_{narrator.solver.system, narrator.style, parameters} {}

    [[nodiscard]] std::string sentence(const Proviso& proviso) const {
        if (proviso.subject == Proviso::Subject::root) {
            return fmt::format("{} is a solution {}",
                               to_source(notation_of(form_.formulas[proviso.root], item_.dimension, context_)),
                               place(proviso));
        }
        if (proviso.subject == Proviso::Subject::completeness) {
            return "there is no other solution " + place(proviso);
        }
        const std::vector<SymbolId> kept = signs_kept(proviso);
        const bool are_positive = std::none_of(proviso.margins.begin(), proviso.margins.end(), looks_negative);
        if (!kept.empty() && !form_.is_drawn) {
            return fmt::format("it holds while {} keep{} the same sign", listed(names_of(context_.system, kept)),
                               kept.size() == 1 ? "s" : "");
        }
        return !kept.empty() && are_positive ? taken_as_positive(context_.system, kept) : "it holds " + place(proviso);
    }

private:
    /// None unless the proviso is about the signs of parameters and nothing else.
    [[nodiscard]] std::vector<SymbolId> signs_kept(const Proviso& proviso) const {
        std::vector<SymbolId> ids = context_.order;
        std::erase_if(ids, [&](SymbolId id) {
            return std::none_of(proviso.margins.begin(), proviso.margins.end(), [&](const Expr& margin) {
                return margin == Expr::symbol(id) || margin == -Expr::symbol(id);
            });
        });
        return ids.size() == proviso.margins.size() ? ids : std::vector<SymbolId>{};
    }

    [[nodiscard]] std::string place(const Proviso& proviso) const {
        std::vector<std::string> parts;
        for (const Expr& margin : proviso.margins) {
            Notation comparison = notation_of(is_positive(margin), {}, context_);
            const std::vector<Expr> terms = margin.terms();
            if (std::none_of(terms.begin(), terms.end(),
                             [](const Expr& term) { return term.has_symbols() && !looks_negative(term); })) {
                comparison = {Notation::Kind::relation, "<", {comparison.parts.at(1), comparison.parts.at(0)}};
            }
            parts.push_back(to_source(comparison));
        }
        if (!parts.empty()) {
            return "where " + listed(parts);
        }
        if (!form_.is_drawn) {
            return "near the given values";
        }
        for (const SymbolId id : context_.order) {
            const Symbol& symbol = context_.system.symbols[id];
            parts.push_back(fmt::format("{} = {}", symbol.name,
                                        narrator_.quantity(proviso.example.at(id), symbol.dimension, symbol.flavour)));
        }
        return "near " + listed(parts) + ", and may not far from there";
    }

    const Narrator& narrator_;
    const Item& item_;
    const ClosedForm& form_;
    NotationContext context_;
};

} // namespace

void Examiner::find_formula(const Question& question, const Item& item, const std::vector<SymbolId>& parameters) {
    std::vector<Expr> leaves;
    add_leaves(item.shape, item, leaves);
    std::vector<Expr> asked = expressions_of(item);
    std::transform(parameters.begin(), parameters.end(), std::back_inserter(asked), Expr::symbol);
    require_sound(asked);
    const bool is_extreme = question.kind == Question::Kind::min || question.kind == Question::Kind::max;
    const bool is_range = question.kind == Question::Kind::range;
    if (is_range) {
        leaves.push_back(leaves[0]);
    }

    std::vector<std::vector<Expr>> roots;
    std::set<std::string> caveats;
    for (std::size_t i = 0; i < leaves.size(); ++i) {
        const int way = question.kind == Question::Kind::max || (is_range && i == 1) ? 1 : -1;
        const ClosedForm form =
            closed_form(system_,
                        {leaves[i], parameters,
                         is_extreme || is_range ? std::optional(question.items[0].shape.value) : std::nullopt, way,
                         item.domain, leaves.size() == 1},
                        budget_);
        const bool is_posed = form.status == ClosedForm::Status::found || form.status == ClosedForm::Status::no_formula;
        if (!is_posed || ((is_extreme || is_range) && i == 0 && &item == question.items.data())) {
            // The same question with numbers for the parameters fails for the same reason, and can say why.
            Question numeric = question;
            numeric.in_terms_of.reset();
            numeric.kind = question.kind == Question::Kind::solve ? Question::Kind::find : question.kind;
            numeric.items = is_extreme || is_range ? question.items : std::vector{item};
            Findings findings = Examiner(system_, style_, options_, form.pins).answer(numeric);
            for (Diagnostic& diagnostic : findings.diagnostics) {
                if (diagnostic.is_error() && (!is_posed || diagnostic.span == item.span)) {
                    diagnostic.hints =
                        diagnostic.code == Code::underdetermined
                            ? std::vector<std::string>{"list what is missing after `in terms of`, or give it a value"}
                            : diagnostic.hints;
                    throw ScriptError(diagnostic);
                }
            }
        }
        if (form.status != ClosedForm::Status::found || (leaves.size() > 1 && form.formulas.size() > 1)) {
            fail(Code::no_solution, item.span,
                 fmt::format("mech finds no closed form for `{}` in terms of {}", item.name,
                             listed(names_of(system_, parameters))),
                 leaves.size() > 1 ? "ask for its parts one at a time"
                                   : "give those names values and ask for the number");
        }
        roots.resize(form.formulas.size());
        for (std::size_t k = 0; k < roots.size(); ++k) {
            roots[k].push_back(form.formulas[k]);
        }
        if (!form.assumed_positive.empty()) {
            caveats.insert(taken_as_positive(system_, form.assumed_positive));
        }
        if (is_extreme || is_range) {
            caveats.emplace("it holds while the same limits govern");
        }
        for (const Proviso& proviso : form.provisos) {
            caveats.insert(ProvisoWriter(narrator_, item, form, parameters).sentence(proviso));
        }
    }
    Item shown = item;
    shown.shape = is_range ? Shape{Shape::Kind::list, 0, {item.shape, item.shape}} : item.shape;
    TypedAnswer answer = AnswerWriter(question, style_, options_.digits).formulas(shown, roots, system_);
    if (is_extreme || is_range) {
        answer.goal = &item != question.items.data() ? Goal::with : goal_of(question.kind);
    }
    answer.caveats.assign(caveats.begin(), caveats.end());
    findings_.answers.push_back(std::move(answer));
}

void Examiner::find_formulas(const Question& question, const std::vector<SymbolId>& parameters) {
    for (const SymbolId id : parameters) {
        if (system_.symbols[id].structural) {
            fail(Code::type, question.span,
                 fmt::format("`{}` cannot stay a symbol, because its value decides a loop, an index, a recursion or "
                             "the power of a unit",
                             system_.symbols[id].name),
                 "leave it out of `in terms of`");
        }
    }
    for (const Item& item : question.items) {
        attempt(item.span, [&] { find_formula(question, item, parameters); });
    }
}

void Examiner::solve(const Question& question) {
    std::vector<Expr> stated;
    std::set<SymbolId> wanted;
    stated.reserve(question.relations.size());
    for (const Relation& relation : question.relations) {
        stated.push_back(relation.expression);
    }
    for (const Item& item : question.items) {
        std::vector<Expr> leaves;
        add_leaves(item.shape, item, leaves);
        for (const Expr& leaf : leaves) {
            wanted.insert(leaf.is(Op::symbol) ? leaf.id() : 0);
        }
    }
    require_sound(stated);

    // A worksheet of its own: these equations, the constraints on these names, and the values of the rest.
    struct Worksheet {
        System system;
        std::optional<Examiner> examiner;
    };
    Allowance::spend(150 * system_.symbols.size() + 20 * system_.parts.size() + 10 * system_.relations.size());
    const auto worksheet = std::make_shared<Worksheet>();
    System& own = worksheet->system = {system_.symbols, question.relations, system_.definition_order, system_.parts};
    for (const auto& [id, dimension] : question.dimensions) {
        own.symbols[id].dimension = dimension;
    }
    for (const SymbolId id : wanted) {
        own.symbols[id].definition.reset();
        own.symbols[id].value.reset();
    }
    for (const SymbolId id : own.definition_order) {
        own.symbols[id].value.reset();
    }
    std::vector<SymbolId> parameters;
    for (const SymbolId id : own.reach(symbols_in(stated))) {
        if (!own.symbols[id].definition && !wanted.contains(id) && own.symbols[id].role != Role::bound) {
            const Item other{own.symbols[id].name, question.span, {Shape::Kind::number, Expr::symbol(id)}};
            Solution& solution = solution_for({other.shape.value}, question.span);
            const bool is_fixed =
                std::all_of(solution.branches.begin(), solution.branches.end(), [&](const Branch& branch) {
                    return solution.read(branch, other.shape.value).value.has_value();
                });
            const Rows rows = is_fixed ? rows_of(solution, solution.branches, {&other}) : Rows{};
            rows.size() == 1 ? own.define(id, rows[0][0].value) : parameters.push_back(id);
        }
    }
    for (const Relation& relation : system_.relations) {
        std::vector<SymbolId> unknowns = relation.is_equation || relation.origin.law != Law::stated
                                             ? std::vector<SymbolId>{}
                                             : own.reach(symbols_of(relation.expression));
        std::erase_if(unknowns, [&](SymbolId id) { return own.symbols[id].definition.has_value(); });
        if (!unknowns.empty() && std::all_of(unknowns.begin(), unknowns.end(), [&](SymbolId id) {
                return wanted.contains(id) || std::count(parameters.begin(), parameters.end(), id) > 0;
            })) {
            own.relations.push_back(relation);
        }
    }
    for (Relation& relation : own.relations) {
        relation.ties.assign(wanted.begin(), wanted.end());
    }
    Question find = question;
    find.kind = Question::Kind::find;
    find.in_terms_of = parameters.empty() ? std::nullopt : std::optional(parameters);
    Examiner& examiner = worksheet->examiner.emplace(own, style_, options_);
    examiner.keeps_evidence = keeps_evidence;
    findings_ = examiner.answer(find);
    for (Evidence& evidence : findings_.evidence) {
        evidence.solution = {worksheet, evidence.solution.get()};
    }
}

} // namespace mech
