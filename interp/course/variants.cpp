#include "course/variants.hpp"

#include "report/messages.hpp"
#include "report/numbers.hpp"

#include <algorithm>
#include <fmt/format.h>
#include <future>
#include <thread>

namespace mech::course {
namespace {

/// The search ends after this many draws in a row have been discarded.
constexpr std::size_t most_discarded = 3000;
constexpr std::size_t largest_batch = 512;

} // namespace

Variants::Variants(const Script& script, const VariantRequest& request, Options settings)
    : options(std::move(settings)), document(standard_library(), script, options), sheets_(document.sheets()) {
    with_overrides(options, result,
                   [&](Overrides& overrides) { dials = dials_of(document, options, overrides, result); });
    if (!result.succeeded()) {
        return;
    }
    // A top level that only defines is checked once, above.
    std::erase_if(sheets_, [](const Sheet& sheet) {
        const std::vector<const ast::Statement*>& own = sheet.sections.back().statements;
        return !sheet.problem && !sheet.case_title && std::all_of(own.begin(), own.end(), [](const ast::Statement* s) {
            return !declared_name(*s).empty() || s->as<ast::Prose>() != nullptr || s->as<ast::Vary>() != nullptr;
        });
    });
    Shuffle shuffle(dials, request.seed);
    std::uint64_t tried = 0;
    for (std::size_t idle = 0; all.size() < request.count && idle < most_discarded && tried != shuffle.total();) {
        std::vector<Draw> draws;
        const std::size_t size = std::min({largest_batch, std::max<std::size_t>(request.count - all.size(), 4),
                                           static_cast<std::size_t>(16 + tried / 2)});
        for (auto draw = shuffle.next(); draw; draw = draws.size() < size ? shuffle.next() : std::nullopt) {
            draws.push_back(std::move(*draw));
        }
        std::optional<Message> ending;
        std::vector<Solved> solved = solve(draws, ending);
        for (std::size_t i = 0; i < solved.size() && all.size() < request.count && idle < most_discarded;
             ++i, ++tried) {
            idle = solved[i].result.succeeded() ? 0 : idle + 1;
            accept(draws[i], std::move(solved[i]));
        }
        if (ending && all.size() < request.count) {
            result.diagnostics.push_back(*ending);
            return;
        }
        if (request.progress) {
            request.progress(all.size());
        }
    }
    if (all.size() < request.count) {
        explain_shortage(request.count, tried, tried == shuffle.total());
    }
}

std::unique_ptr<Overrides> Variants::overrides_for(const Draw& draw) const {
    auto overrides = std::make_unique<Overrides>(options.settings);
    for (std::size_t i = 0; i < dials.size(); ++i) {
        set_dial(*overrides, dials[i], dials[i].value(draw[i]));
    }
    return overrides;
}

/// On all cores. Each result has its own place, so their order is that of the draws.
std::vector<Variants::Solved> Variants::solve(const std::vector<Draw>& draws, std::optional<Message>& ending) const {
    std::vector<Solved> solved(draws.size());
    std::vector<char> is_abandoned(draws.size());
    std::atomic<std::size_t> next = 0;
    const auto work = [&] {
        for (std::size_t i = next++; i < draws.size(); i = next++) {
            if (!run_sheets(document, sheets_, options, *overrides_for(draws[i]), solved[i].result,
                            &solved[i].answers)) {
                is_abandoned[i] = 1;
                next = draws.size();
            }
        }
    };
    std::vector<std::future<void>> helpers;
    while (helpers.size() + 1 < std::min<std::size_t>(std::thread::hardware_concurrency(), draws.size())) {
        helpers.push_back(std::async(std::launch::async | std::launch::deferred, work));
    }
    work();
    std::for_each(helpers.begin(), helpers.end(), [](std::future<void>& helper) { helper.get(); });
    if (const auto first = std::find(is_abandoned.begin(), is_abandoned.end(), 1); first != is_abandoned.end()) {
        const auto count = static_cast<std::size_t>(first - is_abandoned.begin());
        ending = solved[count].result.diagnostics.back();
        solved.resize(count);
    }
    return solved;
}

void Variants::accept(const Draw& draw, Solved solved) {
    const auto discard = [&](const std::string& reason, const std::string& example) {
        ++discarded_.try_emplace(reason, 0, example).first->second.first;
    };
    for (const Message& message : solved.result.diagnostics) {
        if (message.is_error) {
            return discard(fmt::format("gave the error `{}` at line {}", message.code, message.line), message.message);
        }
    }
    for (const Verdict& check : solved.result.checks) {
        if (!check.passed) {
            return discard(fmt::format("failed the check {} at line {}", check.text, check.place.line), check.detail);
        }
    }
    for (const Message& warning : solved.result.diagnostics) {
        if (std::none_of(result.diagnostics.begin(), result.diagnostics.end(),
                         [&](const Message& m) { return m.code == warning.code && m.line == warning.line; })) {
            result.diagnostics.push_back(warning);
        }
    }
    all.push_back({draw, std::move(solved.answers)});
}

void Variants::explain_shortage(std::size_t wanted, std::uint64_t tried, bool tried_all) {
    Diagnostic shortage{Code::no_solution,
                        {},
                        fmt::format("only {} of the {} variants that are asked for {}", all.size(), wanted,
                                    tried_all ? (all.size() == 1 ? "exists" : "exist") : "were found")};
    if (dials.empty()) {
        shortage.hints.emplace_back("nothing varies: add a line such as `vary W from 1 kN to 5 kN step 0.5 kN`");
    } else {
        shortage.hints.push_back(
            tried_all
                ? fmt::format("the `vary` statements allow {} different draws", tried)
                : fmt::format("the search stopped after {} draws, the last {} of them in vain", tried, most_discarded));
    }
    for (const auto& [reason, tally] : discarded_) {
        shortage.hints.push_back(
            fmt::format("{} {}{}", tally.first, reason, tally.second.empty() ? "" : ", as in: " + tally.second));
    }
    result.diagnostics.push_back(to_message(shortage));
}

typeset::Block Variants::page(const Variant& variant, const publish::Composition& how, Result& solved) const {
    return publish::compose(document, how, options, *overrides_for(variant.draw), solved);
}

typeset::Block sheets_of(const Variants& variants, Show show) {
    typeset::Block pages;
    for (std::size_t i = 0; i < variants.all.size(); ++i) {
        Result solved;
        const bool is_key = show != Show::statement;
        typeset::Block page{show == Show::answers ? typeset::Block::Kind::group : typeset::Block::Kind::sheet};
        page.parts.push_back(typeset::heading(1, {fmt::format("{}ariant {}", is_key ? "Key to v" : "V", i + 1)}));
        if (!is_key) {
            page.parts.push_back(typeset::paragraph({"Name: " + std::string(40, '_')}));
        }
        typeset::Text givens;
        for (std::size_t k = 0; k < variants.dials.size() && is_key; ++k) {
            const Dial& dial = variants.dials[k];
            givens.insert(givens.end(),
                          {k == 0 ? "" : ", ",
                           typeset::row({explain::typeset_name(dial.path), typeset::sign("="),
                                         typeset::quantity(
                                             short_number(dial.value(variants.all[i].draw[k]).to_double(), most_digits),
                                             dial.unit.text)})});
        }
        page.parts.push_back(typeset::paragraph(std::move(givens)));
        publish::Composition how{show, 2};
        how.omits_statement = show == Show::answers;
        for (typeset::Block& part : variants.page(variants.all[i], how, solved).parts) {
            part.kind = typeset::Block::Kind::group;
            page.parts.push_back(std::move(part));
        }
        pages.parts.push_back(std::move(page));
    }
    return pages;
}

} // namespace mech::course
