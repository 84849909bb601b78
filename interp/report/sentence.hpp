// Words with symbols among them. A terminal spells a symbol as the script would, and a document sets it as a formula.
#pragma once

#include "math/expr.hpp"

#include <optional>
#include <string>
#include <vector>

namespace mech {

struct Sentence {
    struct Piece {
        std::string text;
        std::optional<SymbolId> symbol; ///< What the text spells, if it is no word.

        friend bool operator==(const Piece&, const Piece&) = default;
    };

    std::vector<Piece> pieces;

    Sentence() = default;
    Sentence(std::string words) : pieces{{std::move(words)}} {} // NOLINT(google-explicit-constructor)
    Sentence(std::string spelling, SymbolId symbol) : pieces{{std::move(spelling), symbol}} {}

    [[nodiscard]] std::string plain() const {
        std::string text;
        for (const Piece& piece : pieces) {
            text += piece.text;
        }
        return text;
    }

    Sentence& operator+=(const Sentence& more) {
        pieces.insert(pieces.end(), more.pieces.begin(), more.pieces.end());
        return *this;
    }
    friend Sentence operator+(Sentence first, const Sentence& second) { return first += second; }
    friend bool operator==(const Sentence&, const Sentence&) = default;
};

} // namespace mech
