// The grammar. Rules are a head followed by tails, so that nothing is parsed twice, and a token never
// consumes the space after it, so that spans are tight and `f (x)` is no call.
#include "grammar/combinators.hpp"

namespace mech::grammar {
namespace {

using peg::at;
using peg::not_at;
using peg::one;
using peg::opt;
using peg::plus;
using peg::seq;
using peg::sor;
using peg::star;
template <char32_t... codes>
using Any = peg::utf8::one<codes...>;

// Spacing

struct Space : CharacterIf<is_space> {};
struct Spaces : Custom<Spaces> {
    static bool read(Input& in, Tree& tree) {
        while (!in.empty() && in.peek_char() == ' ') {
            in.bump_in_this_line(1);
        }
        return (!in.empty() && in.peek_uint8() > ' ' && in.peek_uint8() < 0x80) || matches<star<Space>>(in, tree);
    }
};
struct RestOfLine : star<peg::not_one<'\n'>> {};
struct Comment : seq<one<'#'>, RestOfLine> {};
/// Space that may run over line ends.
struct Wrap : seq<Spaces, star<sor<one<'\n'>, Comment>, Spaces>> {};
struct Gap : sor<seq<InsideBrackets, Wrap>, Spaces> {};

// Words

bool any_word(std::string_view /*word*/, const Tree& /*tree*/) {
    return true;
}
bool free_word(std::string_view word, const Tree& /*tree*/) {
    return !is_reserved(word);
}
bool direction_word(std::string_view word, const Tree& /*tree*/) {
    return is_among(word, direction_words);
}
bool clause_word(std::string_view word, const Tree& /*tree*/) {
    return word != "with" && is_among(word, clause_words);
}
bool element_word(std::string_view word, const Tree& /*tree*/) {
    return is_among(word, element_kinds);
}
bool known_unit(std::string_view word, const Tree& tree) {
    return tree.is_unit(word);
}
bool before_dot(std::string_view word, const Tree& tree) {
    return tree.source.text().substr(static_cast<std::size_t>(word.data() - tree.start) + word.size()).starts_with('.');
}
/// The `m` of `N/m.s`, unless it is something that has a field `s`.
bool unit_before_dot(std::string_view word, const Tree& tree) {
    return before_dot(word, tree) && tree.is_unit({word.data(), word.size() + 1});
}
bool possible_unit(std::string_view word, const Tree& /*tree*/) {
    constexpr std::array<std::string_view, 6> never{"then", "else", "step", "within", "against", "among"};
    return word == "in" || (!is_reserved(word) && !is_among(word, never));
}

struct Name : Record<Tag::name, WordIf<free_word>> {};
struct AnyName : Record<Tag::name, WordIf<any_word>> {};
struct Direction : Record<Tag::word, WordIf<direction_word>> {};
struct Quote : Any<U'"', U'“', U'”', U'„'> {};
template <typename Closing>
struct TextUpTo
    : seq<star<sor<Sign<"\\\"">, seq<not_at<Closing>, peg::not_one<'\n'>>>>, Need<Expected::closing_quote, Closing>> {};
struct Text
    : Record<
          Tag::text,
          sor<seq<one<'"'>, sor<seq<at<star<peg::not_one<'"', '\n'>>, one<'"'>>, TextUpTo<one<'"'>>>, TextUpTo<Quote>>>,
              seq<Quote, TextUpTo<Quote>>>> {};

// Signs, as typed and as pasted

struct Minus : seq<Any<U'-', U'−', U'–', U'‐', U'‑'>, not_at<one<'>'>>> {};
struct Times : Any<U'*', U'×', U'·', U'⋅', U'∙', U'∗'> {};
struct Divide : Any<U'/', U'÷', U'∕', U'⁄'> {};
struct Arrow : sor<Sign<"->">, Sign<"→">, Sign<"−>">, Sign<"–>">> {};
struct Assign : sor<Sign<":=">, Sign<"≔">> {};
struct Compare
    : sor<Sign<"<=">, Sign<">=">, Sign<"!=">, Sign<"<>">, Any<U'=', U'<', U'>', U'≤', U'≥', U'≠', U'⩽', U'⩾'>> {};
struct Superscript : Record<Tag::superscript, MayStart<>, opt<Any<U'⁻', U'⁺'>>,
                            plus<Any<U'⁰', U'¹', U'²', U'³', U'⁴', U'⁵', U'⁶', U'⁷', U'⁸', U'⁹'>>> {};
struct Comma : All<Gap, Record<Tag::comma, one<','>>, Wrap> {};

template <Expected expected, typename Rule>
struct Several : seq<Rule, star<Comma, Need<expected, Rule>>> {};

// Numbers and units

struct Digits : plus<peg::digit> {};
struct Point : seq<one<'.'>, not_at<one<'.'>>> {};
struct Number : Record<Tag::number, sor<seq<Digits, opt<Point, opt<Digits>>>, seq<one<'.'>, Digits>>,
                       opt<one<'e', 'E'>, opt<sor<one<'+'>, Minus>>, Digits>> {};

struct UnitPower
    : sor<Superscript,
          seq<one<'^'>,
              sor<Record<Tag::unit_power, opt<Minus>, Digits, opt<one<'.'>, Digits>>,
                  All<one<'('>, Record<Tag::unit_power, opt<Minus>, Digits, opt<one<'/'>, Digits>>, one<')'>>>>> {};
struct NotAValue : not_at<sor<one<'(', '['>, seq<one<'.'>, CharacterIf<starts_name>>>> {};
struct UnitSign : Any<U'°', U'º', U'˚', U'%'> {};
template <typename Spelled>
struct UnitFactor
    : Record<Tag::unit_factor, Record<Tag::unit_name, sor<UnitSign, Spelled>>, NotAValue,
             opt<one<'.'>, at<sor<UnitPower, seq<sor<Times, Divide, Minus>, WordIf<known_unit>>>>>, opt<UnitPower>> {};
struct UnitJoin : Record<Tag::op, sor<Times, Divide, Minus>> {};
struct DottedFactor : Record<Tag::unit_factor, Record<Tag::unit_name, WordIf<known_unit>>, opt<UnitPower>> {};
/// `kN.m`
template <typename Lead>
struct Dotted : All<at<Lead>, DottedFactor, plus<All<Record<Tag::op, one<'.'>>, DottedFactor>>, NotAValue> {};
/// Where only a unit can stand, any word is taken for one.
struct SureUnit : sor<Dotted<WordIf<before_dot>>, UnitFactor<WordIf<possible_unit>>> {};
/// Where a variable may stand too.
struct KnownUnit : sor<Dotted<WordIf<unit_before_dot>>, UnitFactor<WordIf<known_unit>>> {};
template <typename Factor, typename Pad>
struct UnitGroup : Record<Tag::unit_group, one<'('>, Factor, star<All<Pad, UnitJoin, Pad, Factor>>, one<')'>> {};
template <typename Factor, typename Pad>
struct UnitTail : star<All<Pad, UnitJoin, Pad, sor<Factor, UnitGroup<Factor, Pad>>>> {};
/// The full stop of `12 in.`
struct Abbreviation : opt<Point, not_at<CharacterIf<continues_name>>> {};

struct InTermsOf : seq<Key<"in">, plus<Space>, Key<"terms">> {};
/// Here spaces do no harm.
struct OnlyUnits : seq<sor<SureUnit, seq<one<'1'>, at<Spaces, Divide>>>, UnitTail<SureUnit, Spaces>> {};
struct BracketedUnit : Record<Tag::bracketed_run, one<'['>, Spaces, OnlyUnits, Spaces, one<']'>> {};
struct StatedUnit : sor<BracketedUnit, seq<not_at<InTermsOf>, Record<Tag::unit_run, OnlyUnits>, Abbreviation>> {};
struct TrailingUnit
    : All<Spaces, not_at<one<',', ')', '\n'>>, not_at<InTermsOf>,
          sor<BracketedUnit, seq<Record<Tag::unit_run, SureUnit, UnitTail<KnownUnit, peg::success>>, Abbreviation>>,
          not_at<Spaces, one<'^'>>> {};

struct Whole : Record<Tag::whole, Digits> {};
struct Fraction : seq<Record<Tag::number, Digits>, Any<U'/', U'⁄'>, Record<Tag::denominator, Digits>,
                      not_at<one<'e', 'E'>, opt<one<'+', '-'>>, peg::digit>> {};
struct VulgarFraction : Record<Tag::vulgar_fraction, Any<U'½', U'⅓', U'⅔', U'¼', U'¾', U'⅛', U'⅜', U'⅝', U'⅞'>> {};
struct Literal : Record<Tag::literal, sor<All<at<star<sor<peg::digit, Space>>, MayStart<'/'>>,
                                              sor<All<opt<All<Whole, plus<Space>>>, Fraction, TrailingUnit>,
                                                  All<opt<All<Whole, Spaces>>, VulgarFraction, opt<TrailingUnit>>>>,
                                          All<Number, opt<Superscript>, opt<TrailingUnit>>>> {};

// Expressions

struct Expression;
struct Signed;
struct Value : Need<Expected::value, Expression> {};
struct Values : seq<Wrap, opt<Several<Expected::value, Expression>>, Wrap> {};

struct Filter : Record<Tag::filter, Key<"for">, Wrap, Need<Expected::name, Name>, Wrap, Need<Expected::in, Key<"in">>,
                       Wrap, Value, Wrap, opt<Key<"if">, Wrap, Value, Wrap>> {};
struct Brackets
    : Record<Tag::brackets, Between<'(', ')', Wrap, Several<Expected::value, Value>, Wrap>, opt<TrailingUnit>> {};
struct List : Record<Tag::list, Between<'[', ']', Values, opt<Filter>>, opt<not_at<one<'['>>, TrailingUnit>> {};
struct Set : Record<Tag::set, Between<'{', '}', Values>> {};
struct Conditional : Record<Tag::conditional, Key<"if">,
                            Nested<Wrap, Value, Wrap, Need<Expected::then, Key<"then">>, Wrap, Value, Wrap,
                                   Need<Expected::otherwise, Key<"else">>, Wrap, Value>> {};

struct Index : Record<Tag::index, Between<'[', ']', Wrap, Several<Expected::value, Value>, Wrap>> {};
struct Field : Record<Tag::field, one<'.'>, AnyName> {};
struct Label : All<at<WordIf<any_word>, Spaces, one<':'>, not_at<one<'='>>>, Record<Tag::label, WordIf<any_word>>,
                   Spaces, one<':'>, Wrap> {};
struct Argument : sor<seq<Label, Value>, Expression> {};
struct Arguments : seq<Wrap, opt<Several<Expected::value, Argument>>, Wrap> {};
struct Call : Record<Tag::call, Between<'(', ')', Arguments>, opt<TrailingUnit>> {};
struct Postfix : Record<Tag::postfix, sor<Name, Brackets, List>, star<sor<Call, Index, Field>>> {};
struct Primary : sor<Postfix, Literal, Direction, Text, Set, Conditional> {};

struct Power : Record<Tag::power, Primary,
                      opt<sor<Superscript, All<Gap, one<'^'>, Wrap, Need<Expected::value, Nested<Signed>>>>>> {};
struct Signed : sor<Power, Record<Tag::prefix, Record<Tag::op, sor<Minus, one<'+'>, Any<U'√'>>>, Gap,
                                  Need<Expected::value, Nested<Signed>>>> {};

template <Tag tag, typename Operand, typename Operator>
struct Chain : Record<tag, Operand, star<All<Gap, Record<Tag::op, Operator>, Wrap, Need<Expected::value, Operand>>>> {};
struct Product : Chain<Tag::product, Signed, sor<Times, Divide>> {};
struct Sum : Chain<Tag::sum, Product, sor<one<'+'>, Minus>> {};
struct Range : Record<Tag::range, Sum, opt<All<Gap, Sign<"..">, Gap, Need<Expected::value, Sum>>>> {};
struct Comparison : Chain<Tag::comparison, Range, Compare> {};
struct Negation
    : sor<Comparison, Record<Tag::prefix, Record<Tag::op, Key<"not">>, Wrap, Need<Expected::value, Nested<Negation>>>> {
};
struct Conjunction : Chain<Tag::logic, Negation, Key<"and">> {};
struct Expression : Chain<Tag::logic, Conjunction, Key<"or">> {};

// Statements

struct EndOfStatement : at<Spaces, sor<one<'\n', ';', '#', '}'>, peg::eof>> {};
/// What makes a leading statement word an ordinary name: `force := 3 N`, `range - 1`, `check(x)`.
struct UsedAsName
    : sor<one<'(', '[', '.'>,
          seq<Spaces, sor<Assign, Compare, Times, Divide, Arrow, one<'^', ','>, seq<sor<one<'+'>, Minus>, Space>>>,
          seq<sor<one<'+'>, Minus>>, EndOfStatement> {};
template <typename Word>
struct Lead : All<Word, not_at<UsedAsName>, Spaces> {};
template <Spelling spelling>
struct Then : seq<Wrap, Key<spelling>, Wrap> {};

struct Target : Record<Tag::postfix, Name, star<sor<Index, Field>>> {};
struct Operand : Need<Expected::value, Sum> {};
struct Item : Record<Tag::item, Expression, opt<Spaces, Arrow, Wrap, Need<Expected::unit, StatedUnit>>> {};
struct Items : Need<Expected::value, Several<Expected::value, Item>> {};

struct Goal : All<Record<Tag::goal, sor<Key<"min">, Key<"max">, Key<"range">>>,
                  not_at<sor<UsedAsName, seq<Spaces, sor<InTermsOf, Key<"with">>>>>, Spaces> {};
struct Terms : Record<Tag::terms, Wrap, InTermsOf, Spaces, Need<Expected::terms_of, Key<"of">>, Wrap,
                      Need<Expected::name, Several<Expected::name, Target>>,
                      opt<Spaces, Arrow, Wrap, Need<Expected::unit, StatedUnit>>> {};
struct Find : Record<Tag::find, Lead<Key<"find">>, opt<Goal>, Items, opt<Terms>,
                     opt<Record<Tag::companions, Then<"with">, Items>>, opt<Terms>> {};
struct Check : Record<Tag::check, Lead<Key<"check">>, Value, opt<Spaces, Key<"within">, Wrap, Operand>> {};
struct Unknown : Record<Tag::unknown, Lead<Key<"unknown">>, Need<Expected::name, Several<Expected::name, Target>>,
                        opt<Spaces, one<':'>, Spaces, Need<Expected::unit, StatedUnit>>> {};
struct Guess : Record<Tag::guess, Lead<Key<"guess">>, Need<Expected::name, Target>, Spaces,
                      Need<Expected::equals, sor<Assign, one<'='>>>, Wrap, Operand> {};
struct FromTo : seq<Then<"from">, Operand, Need<Expected::to, Then<"to">>, Operand> {};
struct Plot : Record<Tag::plot, Lead<Key<"plot">>, Need<Expected::value, Item>,
                     opt<Spaces, Key<"against">, Wrap, Need<Expected::name, Target>, Need<Expected::from, FromTo>>> {};
struct Vary
    : Record<Tag::vary, Lead<Key<"vary">>, Need<Expected::name, Target>,
             Need<Expected::vary_range,
                  sor<seq<FromTo, opt<Spaces, Key<"step">, Wrap, Operand>>, seq<Spaces, Key<"among">, Wrap, Value>>>> {
};
struct Use : Record<Tag::use, Lead<Key<"use">>, Need<Expected::title, Text>> {};

/// Only the whole phrase makes `point` a keyword, so it stays free as a name and as a model.
struct NamedPoint : Record<Tag::point, Key<"point">, plus<Space>, Target, Then<"at">, Operand> {};

struct OpenBlock : Need<Expected::opening_brace, Wrap, one<'{'>> {};
struct Problem : Record<Tag::problem, Lead<Record<Tag::word, sor<Key<"problem">, Key<"case">>>>,
                        sor<at<one<'{'>>, Need<Expected::title, Text>>, OpenBlock> {};
struct Loop : Record<Tag::loop, Key<"for">, Spaces, Need<Expected::name, Name>, Spaces, Need<Expected::in, Key<"in">>,
                     Wrap, Value, OpenBlock> {};
struct Model : Record<Tag::model, Lead<Key<"model">>, Need<Expected::name, Name>, OpenBlock> {};

struct Bar : seq<Spaces, one<'|'>, Spaces> {};
struct Column : Record<Tag::column, Need<Expected::name, AnyName>,
                       opt<Spaces, one<':'>, Spaces, Need<Expected::unit, StatedUnit>>> {};
struct EndOfRow : seq<Need<Expected::end_of_statement, EndOfStatement>, Wrap, opt<one<';'>, Wrap>> {};
struct Row : Record<Tag::row, Expression, star<Bar, Value>> {};
struct Table : Record<Tag::table, Lead<Key<"table">>, Need<Expected::name, Name>, OpenBlock, Wrap, Column,
                      star<Bar, Column>, EndOfRow, star<Row, EndOfRow>, Need<Expected::value, one<'}'>>> {};

struct On : seq<Record<Tag::word, Key<"on">>, Wrap, Need<Expected::name, Target>,
                opt<Spaces, Key<"and">, Wrap, Need<Expected::name, Target>>> {};
struct Clause
    : All<Wrap, Record<Tag::clause, sor<Direction, On, seq<Record<Tag::word, WordIf<clause_word>>, Wrap, Operand>>>> {};
struct Property : Record<Tag::property, Name, star<Field>, Spaces, Need<Expected::colon, one<':'>, not_at<one<'='>>>,
                         Wrap, opt<Key<"along">, Wrap>, Value> {};
struct Properties : All<Then<"with">, Need<Expected::name, Several<Expected::name, Property>>> {};
struct Part : seq<Lead<Record<Tag::word, WordIf<element_word>>>, opt<Target>> {};
struct Instance : All<Record<Tag::word, WordIf<free_word>>, plus<Space>, sor<Target, at<Key<"with">>>,
                      at<sor<EndOfStatement, Then<"with">>>> {};
struct NoMagnitude : seq<WordIf<any_word>, Spaces, sor<WordIf<direction_word>, WordIf<clause_word>>> {};
struct Element : Record<Tag::element,
                        sor<All<not_at<NoMagnitude>,
                                Lead<Record<Tag::word, sor<Key<"force">, Key<"couple">, Key<"distributed">>>>, Operand>,
                            All<Part>, Instance>,
                        star<Clause>, opt<Properties>> {};

struct Prose : Record<Tag::prose, Sign<"##">, RestOfLine, star<one<'\n'>, Spaces, Sign<"##">, RestOfLine>> {};
struct Formula : Record<Tag::formula, Item, opt<Record<Tag::assigned, Spaces, Assign, Wrap, Value>>> {};

struct Simple : seq<sor<Prose, Find, Check, Unknown, Guess, Plot, Vary, Use, NamedPoint, Table, Element,
                        Need<Expected::value, Formula>>,
                    Need<Expected::end_of_statement, EndOfStatement>> {};
struct Statement : sor<Problem, Loop, Model, Simple> {};

} // namespace

void Tree::grow(std::uint32_t at) {
    constexpr std::size_t first_size = 256;
    if (nodes.size() >= max_parts) {
        throw TooLong{at};
    }
    nodes.resize(std::min(std::max(2 * nodes.size(), first_size), max_parts));
}

std::uint32_t match_statement(Tree& tree, std::uint32_t start) {
    const std::string_view text = tree.source.text();
    Input in(text.data() + start, text.data() + text.size(), "");
    tree.count = 0;
    tree.open_brackets.clear();
    tree.nesting = 0;
    matches<Statement>(in, tree);
    return offset(in, tree);
}

} // namespace mech::grammar
