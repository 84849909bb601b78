// The greatest common divisor of long integers, which is most of the cost of arithmetic on fractions.
#include "math/number_wide.hpp"
#include "math/work.hpp"

#include <vector>

namespace mech {
namespace {

bool is_power_of_five(const Integer& n) {
    constexpr std::size_t powers_known = 200;
    static const std::vector<Integer> powers = [] {
        std::vector<Integer> all{1};
        while (all.size() < powers_known) {
            all.push_back(all.back() * 5);
        }
        return all;
    }();
    return std::binary_search(powers.begin(), powers.end(), n);
}

} // namespace

Integer common_divisor(const Integer& numerator, const Integer& denominator) {
    const std::size_t limbs = std::max(numerator.backend().size(), denominator.backend().size());
    // Sums and products of decimals have only twos and fives to cancel.
    const unsigned twos = lsb(denominator);
    const Integer odd_part = denominator >> twos;
    if (!is_power_of_five(odd_part)) {
        Allowance::spend(200 + 600 * limbs + 60 * limbs * limbs);
        return gcd(numerator, denominator);
    }
    Integer fives = 1;
    Allowance::spend(300 + 50 * limbs + 2 * limbs * limbs);
    for (Integer rest = abs(numerator); fives != odd_part && integer_modulus(rest, 5U) == 0; rest /= 5) {
        Allowance::spend(50 + 10 * limbs);
        fives *= 5;
    }
    return fives << std::min(twos, lsb(abs(numerator)));
}

} // namespace mech
