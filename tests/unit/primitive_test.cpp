// Each row of the table of primitives, against itself: what one entry says, another must bear out.
#include "math/calculus.hpp"
#include "math/errors.hpp"
#include "math/evaluate.hpp"
#include "math/primitive.hpp"
#include "math/tape.hpp"
#include "solve/draws.hpp"
#include "support/catch.hpp"

#include <algorithm>
#include <cmath>

using namespace mech;

namespace {

const Expr x = Expr::symbol(0);

Number value_at(const Primitive& function, const Number& at) {
    return evaluate_function(function.op, {at});
}

/// Ascending, and clear of the ends of the domain.
std::vector<Number> points_of(const Primitive& function) {
    Draws draws(static_cast<std::uint32_t>(function.name.size()));
    const double low = function.domain.low ? function.domain.low->at + 0.05 : -4;
    const double high = function.domain.high ? function.domain.high->at - 0.05 : 4;
    std::vector<Number> points(12);
    for (Number& point : points) {
        point = Number::from_double(draws.between(low, high));
    }
    std::sort(points.begin(), points.end());
    return points;
}

bool agree(const Number& a, const Number& b, int digits) {
    return abs(a - b) <= (abs(a) + abs(b)) * pow(Number(10), -digits);
}

Number difference_quotient(const Expr& e, const Number& at) {
    const Number step = pow(Number(10), -25);
    return (evaluate_at(e, at + step) - evaluate_at(e, at - step)) / (2 * step);
}

} // namespace

TEST_CASE("a primitive is found by its operation and by its names") {
    for (const Primitive& function : primitives()) {
        INFO(function.name);
        CHECK(primitive_of(function.op) == &function);
        CHECK(primitive_named(function.name) == &function);
        CHECK(primitive_named(function.alias) == (function.alias.empty() ? nullptr : &function));
        CHECK(function_named(function_name(function.op)) == function.op);
    }
    CHECK(primitive_of(Op::atan2) == nullptr);
}

TEST_CASE("a primitive has one value, in 100 digits, in doubles and in intervals") {
    for (const Primitive& function : primitives()) {
        const std::vector<Number> points = points_of(function);
        for (std::size_t i = 0; i < points.size(); ++i) {
            const double at = points[i].to_double();
            INFO(function.name << " at " << at);
            const double value = value_at(function, points[i]).to_double();
            CHECK(function.in_double(at) == Approx(value).epsilon(1e-15));
            const Interval tight = interval_function(function.op, {at, at});
            CHECK((tight.holds(value) && !tight.broken && tight.width() <= 1e-14 * std::abs(value)));
            const Interval round{points[i > 0 ? i - 1 : 0].to_double(), points.back().to_double()};
            CHECK(interval_function(function.op, round).holds(value));
        }
    }
}

TEST_CASE("a primitive has the parity, the monotony, the period and the bounds that its row gives") {
    for (const Primitive& function : primitives()) {
        for (const Number& at : points_of(function)) {
            INFO(function.name << " at " << at.to_double());
            const Number value = value_at(function, at);
            if (function.parity != Parity::neither) {
                CHECK(agree(value_at(function, -at), function.parity == Parity::odd ? -value : value, 80));
            }
            if (function.monotony != Monotony::neither && (function.parity != Parity::even || at > 0)) {
                CHECK(difference_quotient(apply(function.op, {x}), at).sign() ==
                      (function.monotony == Monotony::rising ? 1 : -1));
            }
            CHECK(agree(value_at(function, at + Number::pi() * function.period), value, 80));
            CHECK((function.least == nullptr || evaluate(function.least()) <= value));
            CHECK((function.greatest == nullptr || evaluate(function.greatest()) >= value));
        }
    }
}

TEST_CASE("the slope, the antiderivative and the series of a primitive follow from its values") {
    constexpr std::size_t order = 4;
    for (const Primitive& function : primitives()) {
        const Expr f = apply(function.op, {x});
        for (const Number& at : points_of(function)) {
            INFO(function.name << " at " << at.to_double());
            CHECK(agree(evaluate_at(differentiate(f, 0), at), difference_quotient(f, at), 40));
            if (function.antiderivative != nullptr) {
                CHECK(agree(difference_quotient(function.antiderivative(x), at), value_at(function, at), 40));
            }
            const Series series = Tape({f}, {0}).expand({at.to_double(), at.to_double()}, order);
            Expr term = f;
            for (std::size_t k = 0; k <= order; ++k) {
                const double coefficient = evaluate_at(term, at).to_double();
                CHECK((series[k].holds(coefficient) && series[k].width() < 1e-9 * (1 + std::abs(coefficient))));
                term = differentiate(term, 0) / static_cast<int>(k + 1);
            }
        }
    }
}

TEST_CASE("the inverse of a primitive finds its argument again") {
    for (const Primitive& function : primitives()) {
        for (const Number& at : points_of(function)) {
            INFO(function.name << " at " << at.to_double());
            const std::vector<Expr> found = function.inverse(value_at(function, at));
            CHECK(std::any_of(found.begin(), found.end(), [&](const Expr& argument) {
                const Number gap = evaluate(argument) - at;
                return function.period == 0 ? gap.is_zero()
                                            : (gap / Number::pi() / function.period).to_integer().has_value();
            }));
        }
    }
}

TEST_CASE("a primitive has no value beyond its domain, and has the limits that its row gives") {
    for (const Primitive& function : primitives()) {
        for (const int side : {-1, 1}) {
            INFO(function.name << " towards " << side);
            const auto& end = side < 0 ? function.domain.low : function.domain.high;
            const Expr f = apply(function.op, {x});
            if (!end) {
                const Limit limit = limit_of(f, {std::nullopt, side});
                const Number far = value_at(function, side * 10'000);
                CHECK((limit.kind != Limit::Kind::finite || abs(far - limit.value) < Number::ratio(1, 1000)));
                CHECK((limit.kind != Limit::Kind::infinite || far * limit.value > 9));
                CHECK((limit.kind != Limit::Kind::unknown || function.pole != nullptr));
                continue;
            }
            const double beyond = end->at + side * 1e-9;
            const double inside = end->at - side * 1e-9;
            CHECK_THROWS_WITH(value_at(function, Number::from_double(beyond)),
                              function.domain.complaint(function.name));
            CHECK(std::isnan(function.in_double(beyond)));
            CHECK(interval_function(function.op, {beyond, beyond}).is_empty());
            const Interval across =
                interval_function(function.op, {std::min(inside, beyond), std::max(inside, beyond)});
            CHECK((across.broken && across.holds(function.in_double(inside))));
            CHECK(try_evaluate_at(f, end->at).has_value() == !end->is_pole);
            const Limit limit = limit_of(f, {Number(end->at), -side});
            CHECK(limit.kind == (end->is_pole ? Limit::Kind::infinite : Limit::Kind::finite));
            CHECK((!end->is_pole || limit.value.to_double() * function.in_double(inside) > 9));
        }
    }
}
