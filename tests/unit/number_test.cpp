#include "math/errors.hpp"
#include "math/number.hpp"
#include "math/number_error.hpp"
#include "solve/draws.hpp"
#include "support/catch.hpp"

#include <cmath>

using namespace mech;

TEST_CASE("decimal literals are exact, and a leading zero is not octal") {
    CHECK(Number::parse("0.25") == Number::ratio(1, 4));
    CHECK(Number::parse("08") == 8);
    CHECK(Number::parse("0.000000000000000000000000000025e30") == 25);
    CHECK((Number::parse("0.1") + Number::parse(".2") - Number::parse("0.3")).is_exact());
    CHECK_THROWS_AS(Number::parse("1e999999999"), LimitError);
}

TEST_CASE("a negative denominator is no trouble, small or large") {
    CHECK(Number::ratio(1, -2) == Number::ratio(-1, 2));
    const Number large = mech::pow(10, 40);
    CHECK((1 / -large).sign() == -1);
    CHECK((1 / -large).denominator() == large);
}

TEST_CASE("machine words overflow into long integers and come back") {
    const Number edge = Number::integer(INT64_MAX);
    CHECK((edge + 1 - 2).to_integer() == INT64_MAX - 1);
    CHECK((edge * edge / edge).to_integer() == INT64_MAX);
    CHECK((-Number::integer(INT64_MIN) - edge).is_one());
}

TEST_CASE("a float that is a fraction is known for one") {
    const Number one = sqrt(Number(2)) * sqrt(Number(2)) / 2;
    for (std::int64_t bottom = 1; bottom < 10'000; bottom += 37) {
        for (const std::int64_t top : {std::int64_t{1}, -bottom - 1, bottom * 1618 / 1000, 7 * bottom - 1}) {
            CHECK(nearby_fraction(one * Number::ratio(top, bottom), 10'000).value_or(-99) ==
                  Number::ratio(top, bottom));
        }
    }
    CHECK_FALSE(nearby_fraction(Number::pi(), 10'000));
}

TEST_CASE("exact values that grow too long become floats") {
    const Number huge = mech::pow(3, 5000);
    CHECK_FALSE(huge.is_exact());
    CHECK(huge.log2_size() == Approx(5000 * std::log2(3.0)));
}

TEST_CASE("zero is judged against the size of the terms") {
    for (const int scale : {-200, 0, 200}) {
        const Number size = mech::pow(10, scale);
        CHECK((sqrt(Number(2)) * size * sqrt(Number(2)) - size * 2).is_zero());
        CHECK_FALSE((sqrt(Number(2)) * size - sqrt(Number(2)) * size * (1 + mech::pow(10, -70))).is_zero());
    }
    CHECK((exp(mech::pow(10, -200)) - 1).is_doubtful());
}

TEST_CASE("an identity cancels for certain, however much was rounded away") {
    const Number tiny = sqrt(Number(3)) * mech::pow(10, -200);
    const Number x = sqrt(Number(2)) + tiny;
    CHECK((x * x / x - x).is_surely_zero());
    CHECK((x - sqrt(Number(2)) - tiny).is_surely_zero());
    CHECK((x - sqrt(Number(2))).is_doubtful());
    const Number hidden = sqrt(Number(2)) - x;
    CHECK((abs(hidden) - hidden).is_doubtful());
    CHECK((mech::pow(-hidden, Number::ratio(1, 3)) - sqrt(-hidden)).is_doubtful());
}

TEST_CASE("sums and products of long decimals are in lowest terms") {
    Draws draws(2);
    const auto decimal = [&] {
        const auto whole = [&](double most) {
            return Number::integer(static_cast<std::int64_t>(draws.between(1, most)));
        };
        return whole(1e17) * mech::pow(5, whole(30)) * mech::pow(2, whole(30)) / mech::pow(10, whole(60));
    };
    for (int i = 0; i < 200; ++i) {
        const Number a = decimal();
        const Number b = decimal();
        const Number total = a * b - b;
        CHECK(gcd(total.numerator(), total.denominator()).is_one());
        CHECK(((total + b) / b).order(a) == 0);
    }
}

TEST_CASE("a traced error stays as small as the true one") {
    // Turning a vector again and again loses nothing, though no bound on each coordinate alone can show it.
    const Traced cosine(cos(Number(1)));
    const Traced sine(sin(Number(1)));
    constexpr int turns = 5000;
    Traced x(Number(1));
    Traced y;
    for (int i = 0; i < turns; ++i) {
        const Traced next = multiply_add(multiply_add({}, cosine, x), -sine, y);
        y = multiply_add(multiply_add({}, cosine, y), sine, x);
        x = next;
    }
    CHECK(x.value.reliable_digits() > 80);
    CHECK(x.value == cos(Number(turns)));
}

TEST_CASE("rounding to figures carries, and takes halves away from zero") {
    CHECK(Number::parse("9.9996").to_decimal(4).digits == "1000");
    CHECK(Number::parse("9.9996").to_decimal(4).exponent == 1);
    CHECK(Number::parse("0.125").to_decimal(2).digits == "13");
    CHECK(Number::parse("1000").to_decimal(2).exponent == 3);
}

TEST_CASE("functions agree with the hardware's, and undo each other to 80 digits") {
    Draws draws(1);
    for (int i = 0; i < 200; ++i) {
        const double value = std::pow(10, draws.between(-8, 2));
        const double other = draws.between(-5, 5);
        const Number x = Number::from_double(value);
        const Number y = Number::from_double(other);
        CAPTURE(value, other);
        CHECK(log(x).to_double() == Approx(std::log(value)).epsilon(1e-14));
        CHECK(atan2(x, y).to_double() == Approx(std::atan2(value, other)).epsilon(1e-14));
        CHECK(abs(exp(log(x)).midpoint() / x - 1) < mech::pow(10, -80));
        const Number angle = atan2(y, x).midpoint();
        CHECK(abs(sin(angle) * x - cos(angle) * y) < mech::pow(10, -80));
    }
}
