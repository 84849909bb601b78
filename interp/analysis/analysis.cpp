#include "analysis/analysis.hpp"

#include "report/messages.hpp"
#include "worksheet/run.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace mech::analysis {
namespace {

/// The problem or case with that heading; null for the top level.
const ast::Statement* block_headed(const ast::Statements& body, const Span& heading) {
    for (const ast::Statement& statement : body) {
        const auto* problem = statement.as<ast::Problem>();
        if ((problem != nullptr || statement.as<ast::Case>() != nullptr) && statement.span == heading) {
            return &statement;
        }
        if (const ast::Statement* inner = problem != nullptr ? block_headed(problem->body, heading) : nullptr) {
            return inner;
        }
    }
    return nullptr;
}

/// The problem that holds an offset, or else the top level, as a sheet with no sections.
Sheet holder_of(const Document& document, std::uint32_t offset) {
    for (const ast::Statement& statement : document.statements()) {
        if (statement.as<ast::Problem>() != nullptr && statement.span.begin < offset && offset < statement.extent_end) {
            return {.span = statement.span};
        }
    }
    return {.span = {&document.source()}};
}

bool covers(const Span& span, const Source& source, std::uint32_t offset) {
    return span.source == &source && span.begin <= offset && offset <= span.end;
}

std::string what_it_is(const Name& name) {
    const std::string quantity = name.dimension ? standard_library().units().describe_one(*name.dimension) : "";
    switch (name.kind) {
    case Name::Kind::unknown:
        return quantity.empty() ? "an unknown" : quantity + " that is unknown";
    case Name::Kind::function:
        return "a function";
    case Name::Kind::table:
        return "a table";
    case Name::Kind::part:
        return "a " + name.statement->kind;
    case Name::Kind::variable:
        return quantity.empty() ? "a variable" : quantity;
    case Name::Kind::definition:
    case Name::Kind::field:
        break;
    }
    return quantity.empty() ? "a value" : quantity;
}

} // namespace

Range range_of(const Span& span) {
    if (span.source == nullptr) {
        return {};
    }
    return {span.source->name(), span.position(), span.source->position(span.end)};
}

Analysis::Analysis(const Script& script, Options options)
    : options_(std::move(options)), document_(standard_library(), script, options_) {
    add_faults(document_.diagnostics);
    Result ending;
    within_limits(document_, options_, ending, [&] {
        for (const Sheet& sheet : document_.sheets()) {
            // A block that only sets the scene for its cases is not run by itself, but its names still mean something.
            if (const Sheet holder = holder_of(document_, sheet.span.begin);
                sheet.case_title && std::none_of(blocks_.begin(), blocks_.end(),
                                                 [&](const Block& block) { return block.heading == holder.span; })) {
                add_block(holder, {sheet.sections.begin(), sheet.sections.end() - 1});
            }
            add_block(sheet, sheet.sections);
            add_faults(blocks_.back().elaborated.diagnostics);
        }
    });
    for (Message& message : ending.diagnostics) {
        const Position place{message.line, message.column};
        faults_.push_back({{message.file, place, place}, std::move(message)});
    }
    std::stable_sort(faults_.begin(), faults_.end(), [](const Fault& a, const Fault& b) {
        return std::pair(a.message.line, a.message.column) < std::pair(b.message.line, b.message.column);
    });
}

void Analysis::add_block(const Sheet& sheet, const std::vector<Section>& sections) {
    const ast::Statement* block = block_headed(document_.statements(), sheet.span);
    blocks_.push_back({sheet.span,
                       block != nullptr ? block->extent_end : static_cast<std::uint32_t>(source().text().size()),
                       elaborate(standard_library(), sections, {}, Purpose::analysis)});
}

void Analysis::add_faults(const std::vector<Diagnostic>& diagnostics) {
    for (const Diagnostic& diagnostic : diagnostics) {
        Fault fault{range_of(diagnostic.span), to_message(diagnostic)};
        // A fault in a problem's own statements is met again in each of its cases.
        if (!faults_seen_.insert(fault.message.rendered).second) {
            continue;
        }
        for (const Mark& mark : diagnostic.marks) {
            if (mark.span != diagnostic.span) {
                fault.related.push_back({range_of(mark.span), mark.label});
            }
        }
        faults_.push_back(std::move(fault));
    }
}

const Elaborated* Analysis::block_at(std::uint32_t offset) const {
    // A block comes after the one that holds it.
    const auto inner = std::find_if(blocks_.rbegin(), blocks_.rend(), [&](const Block& block) {
        return block.heading.begin <= offset && (offset < block.end || block.heading.text().empty());
    });
    return inner != blocks_.rend() ? &inner->elaborated : nullptr;
}

const Name* Analysis::name_at(std::uint32_t offset) const {
    const Name* found = nullptr;
    std::uint32_t shortest = UINT32_MAX;
    const auto consider = [&](const Span& span, const Name& name) {
        if (covers(span, source(), offset) && span.end - span.begin < shortest) {
            shortest = span.end - span.begin;
            found = &name;
        }
    };
    const auto search = [&](const Elaborated& elaborated) {
        for (const Outline::Reference& reference : elaborated.outline.references) {
            consider(reference.span, reference.name);
        }
        for (const Name& name : elaborated.outline.names) {
            consider(name.definition, name);
        }
    };
    if (const Elaborated* own = block_at(offset)) {
        search(*own);
    }
    // A model or a function of the file may be used only by its problems.
    for (auto block = blocks_.begin(); found == nullptr && block != blocks_.end(); ++block) {
        search(block->elaborated);
    }
    return found;
}

const Name* Analysis::find(std::string_view path, std::uint32_t offset) const {
    const Elaborated* block = block_at(offset);
    if (block == nullptr) {
        return nullptr;
    }
    for (const Name& name : block->outline.names) {
        if (name.path == path) {
            return &name;
        }
    }
    for (const Outline::Reference& reference : block->outline.references) {
        if (reference.name.kind == Name::Kind::field && reference.name.path == path) {
            return &reference.name;
        }
    }
    return nullptr;
}

std::string Analysis::describe(const Name& name) const {
    const std::string lead = fmt::format("`{}` is {}", name.path, what_it_is(name));
    if (name.field != nullptr) {
        return fmt::format("{}. {}", lead, name.field->help);
    }
    const Span& place = name.definition;
    if (!place.in_script()) {
        return lead + ", from the library.";
    }
    const std::string_view line = place.source->line(place.line());
    return fmt::format("{}, from line {}{}: {}", lead, place.line(),
                       place.source == &source() ? "" : " of " + place.source->name(),
                       line.substr(std::min(line.size(), line.find_first_not_of(" \t"))));
}

} // namespace mech::analysis
