// Formulas that know how tightly they bind, so that each gets the brackets that it needs and no more.
#pragma once

#include "math/op.hpp"
#include "typeset/math.hpp"

namespace mech::explain {

struct Phrase {
    enum class Binding : std::uint8_t {
        logic,
        relation,
        sum,
        negative,
        quantity, ///< With a unit or a power of ten.
        product,
        function, ///< sin θ
        fraction,
        power,
        atom,
    };

    typeset::Math math;
    Binding binding = Binding::atom;
};

Phrase quantity_phrase(std::string_view digits, std::string_view unit);
Phrase negated(const Phrase& phrase);
/// Each term with whether it is taken away.
Phrase sum_of(const std::vector<std::pair<Phrase, bool>>& terms);
Phrase product_of(const std::vector<Phrase>& factors);
Phrase fraction_of(const Phrase& above, const Phrase& below);
Phrase power_of(const Phrase& base, const Phrase& exponent);
/// A call in a Notation.
Phrase call_of(Op function, const std::vector<Phrase>& arguments);
/// A call as a script wrote it, which may be of a function that is no one operation.
Phrase call_of(const std::string& function, const std::vector<Phrase>& arguments);
Phrase applied(typeset::Math function, const std::vector<Phrase>& arguments);
Phrase list_of(const std::vector<Phrase>& items, std::string_view open, std::string_view close);
/// `which` is as mech writes it: "<=", "and".
Phrase related(const Phrase& left, std::string_view which, const Phrase& right);
Phrase choice_of(const Phrase& condition, const Phrase& then, const Phrase& otherwise);

} // namespace mech::explain
