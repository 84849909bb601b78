// From the statements of one problem or case to a system of equations and the questions asked of it.
#pragma once

#include "elaborate/library.hpp"
#include "elaborate/outline.hpp"
#include "elaborate/scope.hpp"
#include "mechanics/structure.hpp"
#include "system/question.hpp"
#include "system/unit_style.hpp"

namespace mech {

/// Names may be defined in terms of each other, and functions and models may use themselves, this deep.
constexpr int max_call_depth = 200;
constexpr int max_model_depth = 50;

struct Section {
    enum class Takes : std::uint8_t { definitions, all_but_questions, everything };

    std::vector<const ast::Statement*> statements;
    Layer layer = Layer::file;
    Takes takes = Takes::everything;
};

struct Settings {
    /// Definitions to replace: all those of a path, for `--set`; or one, by its key, for a variant.
    std::map<std::string, const ast::Expression*> values;
    /// Its `vary` statements have been read already.
    bool is_variant = false;
};

std::string key_of_definition(const std::string& path, const ast::Expression& value);

struct Elaborated {
    System system;
    Structure structure;
    std::vector<Question> questions;
    UnitStyle style;
    std::vector<Diagnostic> diagnostics;
    std::set<std::string> settings_used;
    Outline outline; ///< Only for a document or an analysis.
    /// The syntax errors among its statements. They are the parser's to report, and a document's to show in place.
    std::vector<Diagnostic> unread;
    /// A refused statement may have changed anything, so only questions that name nothing are left.
    bool is_in_doubt = false;
};

enum class Purpose : std::uint8_t {
    answers,
    /// A load such as `25 lb` is a symbol, so that a sum of moments shows it apart from its arm.
    document,
    /// Each name in the text is traced to its definition.
    analysis,
};

/// Never throws for a fault in the script: each is a diagnostic, and spoils only what depends on it.
Elaborated elaborate(const Library& library, const std::vector<Section>& sections, const Settings& settings,
                     Purpose purpose = Purpose::answers);

bool is_question(const ast::Statement& statement);

} // namespace mech
