// The tanh-sinh rule. Boost.Math has one, but it cannot carry a Number's error estimate through.
#pragma once

#include "math/evaluate.hpp"

#include <array>

namespace mech {

/// The rule over one range, made finer a level at a time. It copes with a singularity only at an end.
class TanhSinh {
public:
    static constexpr int max_level = 9;

    /// Of an expression in one variable. A rough rule stays further from the ends.
    TanhSinh(Expr integrand, const Number& from, const Number& to, Care care);

    /// Halves the step. Throws DomainError where the integrand has no value.
    void refine();
    /// Refines until the error is below `share` of the greater of scale() and `least_scale`, or can fall no more.
    void converge(double log2_share, const Number& least_scale = {}, int last_level = max_level);

    /// How often the integrand was evaluated.
    [[nodiscard]] int nodes() const { return nodes_; }
    [[nodiscard]] const Number& value() const { return value_; }
    /// The integral of the magnitude.
    [[nodiscard]] Number scale() const { return (magnitude_ * step()).midpoint(); }
    [[nodiscard]] Number error() const { return std::max(forecast_, floor()); }
    /// No finer step can help: what is left is the integrand's own noise, and what lies beyond the last nodes.
    [[nodiscard]] bool is_settled() const { return level_ > 2 && forecast_ <= floor() * 4; }

private:
    struct End {
        Number place;
        int way;             ///< Toward the middle.
        double closest_bits; ///< How near the nodes may come.
        double reached_bits = 0;
        Number tail; ///< The term of the nearest node so far.
    };

    [[nodiscard]] Number step() const { return half_ * pow(2, -level_); }
    [[nodiscard]] Number floor() const;
    void add_nodes(End& end);
    void add(const Number& weight, const Number& value);

    Expr integrand_;
    Number half_;
    std::array<End, 2> ends_;
    int level_ = -1;
    int nodes_ = 0;
    Number total_;
    Number magnitude_;
    Number noise_;
    Number value_;
    Number change_;
    Number forecast_; ///< Of the next change.
};

} // namespace mech
