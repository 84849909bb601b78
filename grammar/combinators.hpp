// The few PEGTL rules that need state: recording, committing, and counting depth.
#pragma once

#include "grammar/names.hpp"
#include "grammar/tree.hpp"
#include "grammar/unicode.hpp"

#include <tao/pegtl.hpp>

namespace mech::grammar {

namespace peg = tao::pegtl;
using Input = peg::memory_input<peg::tracking_mode::lazy, peg::eol::lf, const char*>;

inline std::uint32_t offset(const Input& in, const Tree& tree) {
    return static_cast<std::uint32_t>(in.current() - tree.start);
}

inline std::string_view rest(const Input& in) {
    return {in.current(), in.size()};
}

template <typename... Rules>
bool matches(Input& in, Tree& tree) {
    return peg::match<peg::seq<Rules...>, peg::apply_mode::nothing, peg::rewind_mode::required, peg::nothing,
                      peg::normal>(in, tree);
}

/// A rule written as a function `static bool read(Input&, Tree&)`, which consumes nothing when it fails.
template <typename Self>
struct Custom { // NOLINT(bugprone-crtp-constructor-accessibility): a rule is never constructed
    using rule_t = Self;
    using subs_t = peg::empty_list;

    template <peg::apply_mode, peg::rewind_mode, template <typename...> class, template <typename...> class>
    static bool match(Input& in, Tree& tree) {
        return Self::read(in, tree);
    }
};

/// A sequence that takes back what it recorded if it fails.
template <typename... Rules>
struct All : Custom<All<Rules...>> {
    static bool read(Input& in, Tree& tree) {
        const std::uint32_t recorded = tree.count;
        if (matches<Rules...>(in, tree)) {
            return true;
        }
        tree.count = recorded;
        return false;
    }
};

template <Tag tag, typename... Rules>
struct Record : Custom<Record<tag, Rules...>> {
    static bool read(Input& in, Tree& tree) {
        const std::uint32_t index = tree.count;
        tree.record(tag, offset(in, tree));
        if (!matches<Rules...>(in, tree)) {
            tree.count = index;
            return false;
        }
        tree.nodes[index].end = offset(in, tree);
        tree.nodes[index].next = tree.count;
        return true;
    }
};

/// Past this point there is no other reading, so a failure is the script's mistake.
template <Expected expected, typename... Rules>
struct Need : Custom<Need<expected, Rules...>> {
    static bool read(Input& in, Tree& tree) {
        if (!matches<Rules...>(in, tree)) {
            throw Fault{expected, offset(in, tree), tree.open_brackets};
        }
        return true;
    }
};

template <typename... Rules>
struct Nested : Custom<Nested<Rules...>> {
    static bool read(Input& in, Tree& tree) {
        if (++tree.nesting > max_nesting) {
            throw Fault{Expected::less_nesting, offset(in, tree), {}};
        }
        const bool matched = matches<Rules...>(in, tree);
        --tree.nesting;
        return matched;
    }
};

/// Between brackets, line ends are spaces.
template <char open, char close, typename... Rules>
struct Between : Custom<Between<open, close, Rules...>> {
    static bool read(Input& in, Tree& tree) {
        if (in.empty() || in.peek_char() != open) {
            return false;
        }
        tree.open_brackets.push_back(offset(in, tree));
        matches<peg::any, Nested<Rules...>, Need<Expected::closing_bracket, peg::one<close>>>(in, tree);
        tree.open_brackets.pop_back();
        return true;
    }
};

struct InsideBrackets : Custom<InsideBrackets> {
    static bool read(Input& /*in*/, Tree& tree) { return !tree.open_brackets.empty(); }
};

/// Looks ahead: false only if the next character is ASCII and none of these. It spares trying what cannot match.
template <char... leads>
struct MayStart : Custom<MayStart<leads...>> {
    static bool read(Input& in, Tree& /*tree*/) {
        return !in.empty() && (in.peek_uint8() >= 0x80 || ((in.peek_char() == leads) || ...));
    }
};

/// One character that passes the test.
template <bool (*test)(char32_t)>
struct CharacterIf : Custom<CharacterIf<test>> {
    static bool read(Input& in, Tree& /*tree*/) {
        const char lead = in.empty() ? '\0' : in.peek_char();
        const Character c = lead > 0 ? Character{static_cast<char32_t>(lead), 1} : first_character(rest(in));
        if (c.size == 0 || !test(c.code)) {
            return false;
        }
        in.bump_in_this_line(c.size);
        return true;
    }
};

/// One whole word that passes the test.
template <bool (*test)(std::string_view, const Tree&)>
struct WordIf : Custom<WordIf<test>> {
    static bool read(Input& in, Tree& tree) {
        const std::string_view word = leading_name(rest(in));
        if (word.empty() || !test(word, tree)) {
            return false;
        }
        in.bump_in_this_line(word.size());
        return true;
    }
};

template <std::size_t size>
struct Spelling {
    std::array<char, size> letters{};

    constexpr Spelling(const char (&word)[size]) { // NOLINT(modernize-avoid-c-arrays,google-explicit-constructor)
        for (std::size_t i = 0; i < size; ++i) {
            letters[i] = word[i];
        }
    }
    [[nodiscard]] constexpr std::string_view view() const { return {letters.data(), size - 1}; }
};

template <Spelling spelling>
struct Sign : Custom<Sign<spelling>> {
    static bool read(Input& in, Tree& /*tree*/) {
        if (in.empty() || in.peek_char() != spelling.letters[0] || !rest(in).starts_with(spelling.view())) {
            return false;
        }
        in.bump_in_this_line(spelling.view().size());
        return true;
    }
};

template <Spelling spelling>
struct Key : peg::seq<Sign<spelling>, peg::not_at<CharacterIf<continues_name>>> {};

} // namespace mech::grammar
