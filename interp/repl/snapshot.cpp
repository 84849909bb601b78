#include "repl/snapshot.hpp"

#include "grammar/unicode.hpp"
#include "report/notation.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace mech::repl {
namespace {

/// Looking round after each line must not keep the user waiting.
constexpr std::int64_t work_for_a_glance = 300'000;
constexpr std::size_t most_unknowns_watched = 300;

/// The top level by itself, even where it only sets the scene for cases.
Sheet top_of(const Document& document) {
    const std::vector<Sheet> sheets = document.sheets();
    Sheet top = sheets.empty() ? Sheet{{}, {}, {}, {Section{}}} : sheets[0];
    if (top.case_title) {
        top.sections.pop_back();
        top.sections.back().takes = Section::Takes::everything;
    }
    return top;
}

std::string table_of(const std::vector<std::pair<std::string, std::string>>& rows, std::string_view indent = "") {
    constexpr std::size_t widest = 44;
    std::size_t width = 0;
    for (const auto& row : rows) {
        width = display_width(row.first) <= widest ? std::max(width, display_width(row.first)) : width;
    }
    std::string text;
    for (const auto& [left, right] : rows) {
        text += fmt::format("{}{}{:{}}  {}\n", indent, left, "", width - std::min(width, display_width(left)), right);
    }
    return text;
}

/// Unknowns that mechanics keeps for itself.
bool is_internal(const System& system, SymbolId id) {
    const FieldSpec* spec = system.symbols[id].field.spec;
    return id == system.friction_factor || (spec != nullptr && spec->known_as != nullptr);
}

} // namespace

Snapshot::Snapshot(const std::string& script, const Options& settings)
    : options(settings), document(standard_library(), {"worksheet", script}, options), sheet(top_of(document)),
      elaborated(elaborate(standard_library(), sheet.sections, {})),
      examiner(elaborated.system, elaborated.style, options) {}

std::vector<SymbolId> Snapshot::open_symbols() const {
    std::vector<SymbolId> ids;
    const System& system = elaborated.system;
    for (SymbolId id = 0; id < system.symbols.size(); ++id) {
        const Symbol& symbol = system.symbols[id];
        if (!symbol.definition && (symbol.role == Role::named || symbol.role == Role::result) &&
            !is_internal(system, id)) {
            ids.push_back(id);
        }
    }
    return ids;
}

std::optional<std::string> Snapshot::value_of(SymbolId id) {
    const Symbol& symbol = elaborated.system.symbols[id];
    const Item item{
        symbol.name, symbol.span, {Shape::Kind::number, Expr::symbol(id)}, symbol.dimension, symbol.flavour};
    Solver& solver = examiner.solver();
    if (solver.is_spoiled({item.shape.value})) {
        return std::nullopt;
    }
    try {
        Solution& solution = solver.solution_for({item.shape.value});
        std::vector<Number> values;
        for (const Branch& branch : solution.branches) {
            const auto value = solution.read(branch, item.shape.value).value;
            if (!value) {
                return std::nullopt;
            }
            values.push_back(*value);
        }
        sort_distinct(values);
        std::vector<Figure> figures;
        figures.reserve(values.size());
        for (const Number& value : values) {
            figures.push_back({Shape::Kind::number, value});
        }
        return figures.empty()
                   ? std::nullopt
                   : std::optional(AnswerWriter({}, elaborated.style, options.digits).values(item, figures).text());
    } catch (const LimitError&) {
    } catch (const DomainError&) {
    }
    return std::nullopt;
}

std::vector<std::string> Snapshot::solvable() {
    std::vector<SymbolId> ids = open_symbols();
    ids.resize(std::min(ids.size(), most_unknowns_watched));
    examiner.solver().budget.refill(work_for_a_glance);
    const std::size_t components = elaborated.structure.spatial ? 3 : 2;
    std::vector<std::string> names;
    // The components of one vector that are the last names so far.
    std::vector<std::string_view> run;
    for (const SymbolId id : ids) {
        const Symbol& symbol = elaborated.system.symbols[id];
        if (examiner.solver().budget.left() <= 0 || !value_of(id)) {
            continue;
        }
        names.push_back(symbol.name);
        if (!run.empty() && run.back() != symbol.whole_name()) {
            run.clear();
        }
        if (symbol.field.component) {
            run.push_back(symbol.whole_name());
        }
        if (run.size() == components) {
            names.resize(names.size() - components);
            names.emplace_back(run.back());
            run.clear();
        }
    }
    return names;
}

std::optional<Diagnostic> Snapshot::contradiction_from(int line) {
    Solver& solver = examiner.solver();
    solver.budget.refill(work_for_a_glance);
    std::set<Relations> seen;
    const auto is_new = [&](const Span& span) { return span.source == &document.source() && span.line() >= line; };
    for (const Relation& relation : elaborated.system.relations) {
        const std::vector<SymbolId> used = elaborated.system.reach(symbols_of(relation.expression));
        const auto redefined = std::find_if(used.begin(), used.end(),
                                            [&](SymbolId id) { return is_new(elaborated.system.symbols[id].span); });
        if (relation.origin.law != Law::stated || (!is_new(relation.origin.in_script()) && redefined == used.end())) {
            continue;
        }
        const auto& closed = solver.false_statements();
        const Relations relations = std::count(closed.begin(), closed.end(), &relation) > 0
                                        ? Relations{&relation}
                                        : solver.relations_for({relation.expression});
        try {
            if (seen.insert(relations).second &&
                std::none_of(relations.begin(), relations.end(),
                             [](const Relation* r) { return r->origin.is_mechanics(); })) {
                if (const Solution& solution = solver.solve(relations);
                    solution.branches.empty() && !solution.effort.incomplete) {
                    return explain_conflict({solver, elaborated.style}, solution,
                                            is_new(relation.origin.in_script())
                                                ? relation.origin.in_script()
                                                : elaborated.system.symbols[*redefined].span);
                }
            }
        } catch (const LimitError&) {
            // A question about it will say so.
        }
    }
    return std::nullopt;
}

std::vector<SymbolId> Snapshot::free_in(const Question& question) {
    Solver& solver = examiner.solver();
    solver.budget.refill();
    const std::vector<Expr> expressions = expressions_of(question.items[0]);
    Solution& solution = solver.solution_for(expressions);
    std::set<SymbolId> free;
    for (const Expr& e : solution.branches.empty() ? std::vector<Expr>{} : expressions) {
        const std::vector<SymbolId> loose = solution.read(solution.branches[0], e).loose;
        free.insert(loose.begin(), loose.end());
    }
    const bool all_named = std::all_of(free.begin(), free.end(),
                                       [&](SymbolId id) { return elaborated.system.symbols[id].role == Role::named; });
    return all_named ? std::vector(free.begin(), free.end()) : std::vector<SymbolId>{};
}

std::string Snapshot::line_for(const Relation& relation) const {
    if (relation.origin.law == Law::stated) {
        return relation.origin.span.quoted();
    }
    return relation.expression.is(Op::undefined)
               ? "undefined"
               : to_source(notation_of(relation, {elaborated.system, elaborated.style}));
}

namespace {

std::string source_of(const System& system, const Origin& origin) {
    if (origin.law != Law::stated) {
        return describe(system, origin);
    }
    return origin.subject ? "in " + system.name_of(origin.subject) : fmt::format("line {}", origin.span.line());
}

bool is_worth_showing(const Relation& relation) {
    return relation.is_equation || relation.origin.law == Law::stated || relation.origin.is_limit();
}

} // namespace

std::string Snapshot::equations() {
    std::vector<std::pair<std::string, std::string>> rows;
    for (const bool equations : {true, false}) {
        for (const Relation& relation : elaborated.system.relations) {
            if (relation.is_equation == equations && is_worth_showing(relation)) {
                rows.emplace_back(source_of(elaborated.system, relation.origin) + ":", line_for(relation));
            }
        }
    }
    return rows.empty() ? "There are no equations.\n" : table_of(rows);
}

std::string Snapshot::unknowns() {
    examiner.solver().budget.refill();
    std::vector<std::pair<std::string, std::string>> rows;
    for (const SymbolId id : open_symbols()) {
        const Symbol& symbol = elaborated.system.symbols[id];
        const auto value = value_of(id);
        rows.emplace_back(symbol.name,
                          value ? "= " + *value
                                : fmt::format("not determined{}",
                                              symbol.dimension.is_plain()
                                                  ? ""
                                                  : " (" + elaborated.style.table().describe(symbol.dimension) + ")"));
    }
    return rows.empty() ? "There are no unknowns.\n" : table_of(rows);
}

/// The equations of the blocks that lead to these unknowns; all that are connected, if that does not settle them.
Relations Snapshot::needed_for(const std::vector<SymbolId>& unknowns) {
    Solver& solver = examiner.solver();
    std::vector<Expr> asked;
    std::transform(unknowns.begin(), unknowns.end(), std::back_inserter(asked), Expr::symbol);
    Relations connected = solver.relations_for(asked);
    std::erase_if(connected, [](const Relation* relation) { return !is_worth_showing(*relation); });
    Incidence incidence;
    for (const Relation* relation : connected) {
        incidence.push_back(relation->is_equation ? symbols_of(solver.inliner(relation->expression))
                                                  : std::vector<SymbolId>{});
    }
    std::set<SymbolId> wanted(unknowns.begin(), unknowns.end());
    Relations needed;
    const std::vector<Block> blocks = square_blocks(incidence);
    for (auto block = blocks.rbegin(); block != blocks.rend(); ++block) {
        if (std::any_of(block->unknowns.begin(), block->unknowns.end(),
                        [&](SymbolId id) { return wanted.contains(id); })) {
            for (auto i = block->equations.rbegin(); i != block->equations.rend(); ++i) {
                needed.insert(needed.begin(), connected[*i]);
                wanted.insert(incidence[*i].begin(), incidence[*i].end());
            }
            std::for_each(block->unknowns.begin(), block->unknowns.end(), [&](SymbolId id) { wanted.erase(id); });
        }
    }
    return wanted.empty() ? needed : connected;
}

std::string Snapshot::explain_last() {
    const System& system = elaborated.system;
    std::vector<SymbolId> mentioned;
    const auto mention = [&](const Expr& e) {
        const std::vector<SymbolId> ids = symbols_of(e);
        mentioned.insert(mentioned.end(), ids.begin(), ids.end());
    };
    const std::vector<Expr> asked = expressions_of(elaborated.questions.back().items[0]);
    std::for_each(asked.begin(), asked.end(), mention);
    std::vector<SymbolId> unknowns = system.reach(mentioned);
    std::erase_if(unknowns,
                  [&](SymbolId id) { return system.symbols[id].definition || system.symbols[id].role == Role::bound; });

    examiner.solver().budget.refill();
    std::vector<std::pair<std::string, std::string>> equations;
    for (const Relation* relation : needed_for(unknowns)) {
        equations.emplace_back(source_of(system, relation->origin) + ":", line_for(*relation));
        mention(relation->expression);
    }
    std::vector<std::pair<std::string, std::string>> values;
    for (const SymbolId id : system.reach(mentioned)) {
        const Symbol& symbol = system.symbols[id];
        if (symbol.role == Role::bound) {
            continue;
        }
        constexpr std::uint32_t readable = 40;
        const bool has_formula =
            symbol.definition && symbol.definition->has_symbols() && symbol.definition->size() < readable;
        const std::string formula =
            has_formula
                ? ":= " + to_source(notation_of(*symbol.definition, symbol.dimension, {system, elaborated.style})) + " "
                : "";
        const auto value = value_of(id);
        values.emplace_back(symbol.name, formula + (value ? "= " + *value : "is not determined"));
    }
    return (equations.empty() ? "" : "from\n" + table_of(equations, "  ")) +
           (values.empty() ? "" : "where\n" + table_of(values, "  "));
}

} // namespace mech::repl
