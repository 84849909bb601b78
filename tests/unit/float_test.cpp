// Our own arithmetic on the digits of a float, against Boost's at more than twice the length.
#include "math/evaluate.hpp"
#include "math/number_wide.hpp"
#include "support/catch.hpp"

#include <random>

using namespace mech;

namespace {

using Long = boost::multiprecision::number<boost::multiprecision::cpp_bin_float<250>, boost::multiprecision::et_off>;

/// Runs of ones and of zeros are what make carries, ties and wrong trial digits.
Float awkward_float(std::mt19937_64& random, int exponents) {
    Integer whole = 0;
    while (whole == 0 || msb(whole) < Float::backend_type::bit_count) {
        const auto length = static_cast<unsigned>(1 + random() % (random() % 2 == 0 ? 3 : 200));
        whole = (whole << length) + (random() % 2 == 0 ? Integer(0) : (Integer(1) << length) - 1);
    }
    const Float size = ldexp(Float(whole), static_cast<int>(random() % static_cast<unsigned>(exponents)) -
                                               static_cast<int>(msb(whole)));
    return random() % 2 == 0 ? size : -size;
}

} // namespace

TEST_CASE("the four operations are rounded to the nearest, with ties to even") {
    std::mt19937_64 random(1); // NOLINT(cert-msc32-c,cert-msc51-cpp)
    int wrong = 0;
    for (int i = 0; i < 6000; ++i) {
        const int exponents = i % 2 == 0 ? 2 : 420;
        const Float a = i % 97 == 0 ? Float(0) : awkward_float(random, exponents);
        const Float b = i % 89 == 1 && a != 0 ? a : awkward_float(random, exponents);
        std::array<Float, 4> own;
        add(own[0], a, false, b, false);
        add(own[1], a, false, b, true);
        multiply(own[2], a, b, true);
        divide(own[3], a, b, false);
        const Long x(a);
        const Long y(b);
        wrong += own == std::array{Float(x + y), Float(x - y), Float(-x * y), Float(x / y)} ? 0 : 1;
    }
    CHECK(wrong == 0);
    for (const std::int64_t whole : {std::int64_t{0}, std::int64_t{-1}, std::int64_t{12345}, INT64_MAX}) {
        Float own;
        assign(own, whole);
        CHECK(own == Float(whole));
    }
}

TEST_CASE("the elementary functions lose no more than the last few bits") {
    std::mt19937_64 random(2); // NOLINT(cert-msc32-c,cert-msc51-cpp)
    const auto is_near = [](const Float& own, const Long& truth, const Long& scale) {
        return abs(Long(own) - truth) <= ldexp(abs(scale), 3 - static_cast<int>(precision_bits));
    };
    for (int i = 0; i < 60; ++i) {
        const Float a = ldexp(awkward_float(random, 16), i % 3 == 0 ? -200 : -8);
        const Float b = awkward_float(random, 4);
        const Long x(a);
        // The argument's own last bit is worth this much in the result.
        const Long reach = std::max(Long(1), abs(x));
        INFO(a.str() << ", " << b.str());
        CHECK(is_near(series::sine(a), sin(x), x));
        CHECK(is_near(series::cosine(a), cos(x), reach));
        CHECK(is_near(series::exponential(a), exp(x), exp(x) * reach));
        CHECK(is_near(series::square_root(abs(a)), sqrt(abs(x)), sqrt(abs(x))));
        CHECK(is_near(series::logarithm(abs(a)), log(abs(x)), 1 + abs(log(abs(x)))));
        CHECK(is_near(series::angle_of(a, b), atan2(x, Long(b)), atan2(x, Long(b))));
    }
}

TEST_CASE("the inverse hyperbolic functions keep 80 digits, however near to 0 or 1, and know their error") {
    std::mt19937_64 random(4); // NOLINT(cert-msc32-c,cert-msc51-cpp)
    const auto check = [](Op op, const Number& argument, const Long& truth, double in_double) {
        const Number value = evaluate_function(op, {argument});
        const Ball own = Number::Wide::ball(value);
        INFO(function_name(op) << " at " << argument.to_double());
        CHECK(abs(Long(own.value) - truth) <= ldexp(Long(1), static_cast<int>(own.error) + 8));
        CHECK(value.reliable_digits() >= 80);
        CHECK(value.to_double() == Approx(in_double).epsilon(1e-15));
    };
    for (int i = 0; i < 150; ++i) {
        // Exact, and from 2^-250 to 2^250, which the logarithms of 250 digits can follow.
        const int reach = i % 2 == 0 ? 24 : 250;
        const int exponent = static_cast<int>(random() % static_cast<unsigned>(2 * reach)) - reach;
        const auto digits = static_cast<std::int64_t>(1024 + random() % 1024);
        const Number size = Number::ratio(digits, 2048) * pow(Number(2), exponent);
        const Long x = ldexp(Long(digits), exponent - 11);
        const double rough = size.to_double();
        const int sign = random() % 2 == 0 ? 1 : -1;
        check(Op::asinh, size * sign, log(x + sqrt(x * x + 1)) * sign, std::asinh(rough * sign));
        // 1 + x and 1 - x may be no doubles.
        check(Op::acosh, 1 + size, log(1 + x + sqrt(x * (x + 2))), std::log1p(rough + std::sqrt(rough * (rough + 2))));
        if (exponent <= 0) {
            check(Op::atanh, size * sign, log((1 + x) / (1 - x)) / 2 * sign, std::atanh(rough * sign));
            check(Op::atanh, (1 - size) * sign, log((2 - x) / x) / 2 * sign,
                  std::log1p(2 * (1 - rough) / rough) / 2 * sign);
        }
    }
}

TEST_CASE("short fractions come out as long integers would give them") {
    std::mt19937_64 random(3); // NOLINT(cert-msc32-c,cert-msc51-cpp)
    const auto word = [&] {
        return static_cast<std::int64_t>((random() >> 7U >> random() % 57) + 1) *
               static_cast<std::int64_t>(1 + random() % 30);
    };
    for (int i = 0; i < 500; ++i) {
        const std::array parts{i % 2 == 0 ? word() : -word(), word(), word(), word()};
        const Number a = Number::ratio(parts[0], parts[1]);
        const Number b = Number::ratio(parts[2], parts[3]);
        const Integer below = Integer(parts[1]) * parts[3];
        for (const auto& [own, above] : {std::pair(a + b, Integer(parts[0]) * parts[3] + Integer(parts[2]) * parts[1]),
                                         std::pair(a * b, Integer(parts[0]) * parts[2])}) {
            const Fraction found = Number::Wide::fraction(own);
            CHECK(found.numerator == above / gcd(above, below));
            CHECK(found.denominator == below / gcd(above, below));
            CHECK(own.is_short() == (abs(found.numerator) <= INT64_MAX && found.denominator <= INT64_MAX));
        }
    }
}
