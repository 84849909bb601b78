// The clauses and properties of one element, as its family reads them. Whatever is not asked for is a mistake, and is
// not ignored. Mechanics cannot evaluate a script's expressions, so the elaborator supplies that half.
#pragma once

#include "grammar/diagnostic.hpp"
#include "mechanics/elements/spec.hpp"

namespace mech {

class ElementReader {
public:
    ElementReader(Structure& whole, System& problem, Element own, BodyRef own_body);
    virtual ~ElementReader() = default;
    ElementReader(const ElementReader&) = delete;
    ElementReader& operator=(const ElementReader&) = delete;

    // Clauses, in any order.
    [[nodiscard]] bool has(std::string_view word) const;
    /// The first unread clause with that word.
    const ast::Clause* take(std::string_view word);
    const ast::Clause& need(std::string_view word, std::string_view what);
    std::optional<Direction> take_direction();
    Direction need_direction(std::string_view what);
    /// `on A [and B] [at point]`
    std::pair<Attachment, BodyRef> attachment(bool needs_point);

    // Clauses in the order written, for a path.
    /// Null at the end.
    [[nodiscard]] const ast::Clause* peek() const;
    const ast::Clause* next_if(std::string_view word);
    std::optional<Direction> next_direction();
    /// `from B [at point]` or `to B [at point]`
    Attachment next_end(std::string_view word);

    // Properties. Each is nothing if the script neither gives it nor treats it as an unknown.
    /// One that cannot be negative.
    std::optional<Expr> amount(const FieldSpec& field);
    /// `what` names it in an error: "an acceleration".
    virtual std::optional<Vec> vector(const FieldSpec& field, std::string_view what) = 0;
    virtual std::optional<Vec> stated_direction(PartId part, const FieldSpec& field) = 0;
    virtual bool flag(const FieldSpec& field) = 0;
    /// The index of its word among the property's choices.
    virtual std::optional<std::size_t> choice(const FieldSpec& field) = 0;
    /// Null if it is not given.
    virtual std::shared_ptr<const shapes::Shape> shape(const FieldSpec& field) = 0;
    Friction friction();
    /// From its `weight`, its `mass` or its shape; and its inertia, if it takes an `acceleration`.
    void read_weight(const FieldSpec* acceleration = nullptr);

    // The operands of clauses.
    virtual BodyRef body_named(const ast::Expression& written) = 0;
    /// On a beam or shaft, a length is a distance from its start.
    virtual Vec point(const ast::Expression& written, const BodyRef& on) = 0;
    virtual Direction direction(const ast::Clause& clause) = 0;
    virtual Expr angle(const ast::Expression& written) = 0;

    // This element or another, which may not have been read yet.
    virtual std::optional<Vec> position_of(PartId part) = 0;
    virtual std::array<Vec, 2> ends_of(PartId beam) = 0;
    /// The body that it is `on`.
    virtual BodyRef carrier_of(PartId part) = 0;
    /// That of a beam, or the one that a pulley states or takes from the shaft or the pulley that carries it.
    std::optional<Vec> axis_of(BodyRef body);

    // The size of a load.
    enum class SizeForm : std::uint8_t {
        number,
        vector,
        open, ///< An unknown, which is a vector unless a direction follows; or something that is neither.
    };
    virtual SizeForm size_form() = 0;
    virtual Expr size_as_number(std::string_view what) = 0;
    virtual Vec size_as_vector(std::string_view what) = 0;
    /// At a `distance` from the start of a load that is spread over `extent`.
    virtual Expr size_as_intensity(const Expr& distance, const Expr& extent) = 0;

    virtual Expr gravity() = 0;
    virtual void make_spatial() = 0;
    /// The element has no meaning unless the condition holds.
    virtual void require(const Expr& condition, const std::string& complaint) = 0;
    [[noreturn]] void refuse_missing(std::string_view what) const;
    /// Throws if a clause was never read.
    void finish() const;

    /// For an element that is a body.
    [[nodiscard]] Body& own_body() const { return structure.bodies[own_body_.value()]; }
    [[nodiscard]] const BodyRef& own_body_ref() const { return own_body_; }

    Structure& structure;
    System& system;
    const Element element;
    const ElementSpec& spec;

protected:
    struct Stated {
        Expr value;
        Span span;
    };

    virtual std::optional<Stated> stated_number(const FieldSpec& field) = 0;
    /// Whether a point of its name places it, or a definition of its `position`.
    virtual bool is_placed_by_definition() = 0;
    /// The `mass` or the `weight` that its shape and its density give it.
    virtual std::optional<Expr> from_density(const FieldSpec& field) = 0;

    const ast::Element& statement;

private:
    void require_no_extent(const BodyRef& body) const;

    BodyRef own_body_;
    /// For each clause, whether it has been read. A string, since a short one needs no memory of its own.
    std::string used_;
    std::size_t read_ = 0;
};

/// Null if there is none.
const ast::Clause* find_clause(const ast::Element& statement, std::string_view word);

} // namespace mech
