// The line that is being typed is seldom a statement yet, so its place in the grammar is judged from its last words.
#include "analysis/analysis.hpp"
#include "elaborate/expressions.hpp"
#include "elaborate/names.hpp"
#include "grammar/names.hpp"
#include "grammar/unicode.hpp"
#include "mechanics/elements/catalogue.hpp"
#include "worksheet/run.hpp"

#include <algorithm>

namespace mech::analysis {
namespace {

using Words = std::vector<std::string>;

constexpr auto none = std::string_view::npos;

template <typename More>
void add(Words& words, const More& more) {
    words.insert(words.end(), more.begin(), more.end());
}

/// The last statement of a line, without the spaces round it.
std::string_view last_statement(std::string_view line) {
    line.remove_prefix(line.find_last_of(";{") + 1);
    line.remove_prefix(std::min(line.size(), line.find_first_not_of(' ')));
    return line.substr(0, line.find_last_not_of(' ') + 1);
}

/// The name, with its fields and indices, that a text ends with.
std::string last_path(std::string_view text) {
    return canonical_name(text.substr(text.find_last_of(" (,+-*/^=<>:") + 1));
}

class Completer {
public:
    Completer(const Outline& outline, std::string_view before)
        : outline_(outline), library_(standard_library()), text_(last_statement(before)), lead_(leading_name(text_)),
          element_(model_named(lead_) == nullptr ? find_element(lead_) : nullptr) {}

    [[nodiscard]] Words candidates() const {
        if (Words properties = wants_property() ? properties_of_lead() : Words{}; !properties.empty()) {
            return properties;
        }
        Words words = wants_unit() ? units() : values();
        if (text_.empty()) {
            add(words, statement_words);
            words.emplace_back("point");
            add(words, kinds());
        } else if (!is_after_arrow()) {
            add(words, clauses());
        }
        return words;
    }

private:
    [[nodiscard]] const ast::Model* model_named(std::string_view name) const {
        for (const ast::Model* own : outline_.models) {
            if (own->name == name) {
                return own;
            }
        }
        const ast::Statement* standard = library_.model(name);
        return standard != nullptr ? standard->as<ast::Model>() : nullptr;
    }

    [[nodiscard]] bool wants_property() const {
        return text_.ends_with(" with") || (text_.find(" with ") != none && text_.ends_with(','));
    }

    [[nodiscard]] bool is_after_arrow() const {
        const std::size_t arrow = text_.rfind("->");
        return arrow != none && text_.find(' ', arrow + std::string_view("-> ").size()) == none;
    }

    [[nodiscard]] bool is_declaration() const { return lead_ == "unknown"; }

    [[nodiscard]] bool wants_unit() const {
        const bool is_after_number =
            !text_.empty() && (is_digit(static_cast<unsigned char>(text_.back())) || text_.back() == ')');
        return is_after_number || is_after_arrow() || (is_declaration() && text_.ends_with(':'));
    }

    [[nodiscard]] Words properties_of_lead() const {
        if (const ast::Model* model = model_named(lead_)) {
            return model_fields(*model);
        }
        return element_ != nullptr ? element_->property_names() : Words{};
    }

    [[nodiscard]] Words units() const {
        Words words = library_.units().names();
        if (is_declaration()) {
            add(words, library_.units().dimension_names());
        }
        return words;
    }

    [[nodiscard]] Words values() const {
        Words words{"pi", "true", "false", "ground", "terms", "range", "within"};
        add(words, builtin_names());
        add(words, library_.value_names());
        // Each name as mech spells it, and as the script does: `sigma_Y` and `σ_Y`.
        for (const Name& name : outline_.names) {
            if (const std::string_view stem = leading_name(name.path); name.definition.in_script()) {
                words.emplace_back(name.path.find('(') == none ? stem : "");
                const std::string_view written = leading_name(name.definition.text());
                words.emplace_back(canonical_name(written) == stem ? written : "");
            }
        }
        if (text_.ends_with(':')) {
            add(words, choices_for(last_path(text_.substr(0, text_.size() - 1))));
        }
        return words;
    }

    [[nodiscard]] Words kinds() const {
        Words words = library_.model_names();
        for (const ElementSpec* spec : element_specs()) {
            words.emplace_back(spec->keyword);
        }
        for (const ast::Model* own : outline_.models) {
            words.push_back(own->name);
        }
        return words;
    }

    /// Those that the element takes; all of them in any other statement.
    [[nodiscard]] Words clauses() const {
        Words words;
        if (element_ == nullptr || text_.find(" with ") != none) {
            add(words, clause_words);
            add(words, direction_words);
            return words;
        }
        add(words, element_->clauses);
        if (element_->takes("along")) {
            add(words, Words{"up", "down", "left", "right"});
        }
        if (!element_->properties.empty()) {
            words.emplace_back("with");
        }
        return words;
    }

    const Outline& outline_;
    const Library& library_;
    std::string_view text_;
    std::string_view lead_;
    const ElementSpec* element_;
};

} // namespace

std::vector<std::string> Analysis::completions(std::uint32_t offset, std::string_view before,
                                               std::string_view start) const {
    Words words;
    if (before.ends_with('.')) {
        // What the script has not used yet may still be a vector.
        const Name* owner = find(last_path(before.substr(0, before.size() - 1)), offset);
        words = owner != nullptr && owner->kind != Name::Kind::unknown ? owner->members : Words{"x", "y", "z"};
    } else {
        const Elaborated* block = block_at(offset);
        const Outline nothing;
        words = Completer(block != nullptr ? block->outline : nothing, before).candidates();
    }
    std::erase_if(words, [&](const std::string& word) { return word.empty() || !word.starts_with(start); });
    std::sort(words.begin(), words.end());
    words.erase(std::unique(words.begin(), words.end()), words.end());
    return words;
}

} // namespace mech::analysis
