// The plastic modulus is the integral of |y - level| at the level that halves the area. That level also makes the
// integral least, which gives the modulus where the level has no formula.
#include "math/collect.hpp"
#include "math/rewrite.hpp"
#include "math/roots.hpp"
#include "shapes/moments.hpp"
#include "shapes/slices.hpp"

#include <algorithm>

namespace mech::shapes {
namespace {

class PlasticAxis {
public:
    PlasticAxis(Reasoner& reasoner, const Shape& shape)
        : reasoner_(reasoner), shape_(shape), area_(area_of(shape)), centroid_(centre_of(shape)[1]),
          level_(reasoner.givens.new_variable()) {}

    Expr modulus() {
        if (is_symmetric()) {
            return 2 * moment_above(reasoner_, shape_, centroid_, centroid_);
        }
        if (const auto levels = corner_levels()) {
            if (const auto banded = by_bands(*levels)) {
                return *banded;
            }
        }
        const Heights heights = heights_of(reasoner_, shape_);
        const bool has_graph = std::any_of(shape_.parts.begin(), shape_.parts.end(),
                                           [](const Part& part) { return part.form == Part::Form::under; });
        const Expr general = about(level_);
        if (!has_graph && symbols_of(general).size() > 1) {
            return -apply(Op::maximum, {-general, level_, heights.bottom, heights.top});
        }
        return by_search(heights);
    }

private:
    Expr excess_above(const Expr& level) { return area_above(reasoner_, shape_, level) - area_ / 2; }

    Expr about(const Expr& level) {
        return 2 * moment_above(reasoner_, shape_, level, level) + area_ * (level - centroid_);
    }

    /// Or as good as that: the centroid halves the area, whatever values the names take.
    bool is_symmetric() {
        const Premises before = reasoner_.premises;
        const bool halves = reasoner_.vanishes(excess_above(centroid_));
        const bool is_by_chance = reasoner_.premises.frozen.size() > before.frozen.size();
        reasoner_.premises = before;
        return halves && !is_by_chance;
    }

    /// From the top down; nothing if an edge is curved, or their order depends on the sizes.
    [[nodiscard]] std::optional<std::vector<Expr>> corner_levels() const {
        std::vector<Expr> levels;
        for (const Part& part : shape_.parts) {
            if (!part.is_straight_sided()) {
                return std::nullopt;
            }
            for (const Edge& edge : part.edges) {
                const Expr y = edge.start().y;
                const auto next = std::find_if(levels.begin(), levels.end(), [&](const Expr& other) {
                    return !reasoner_.proves_non_negative(other - y);
                });
                if (next != levels.end() && !reasoner_.proves_non_negative(y - *next)) {
                    return std::nullopt;
                }
                if (next == levels.begin() || !reasoner_.proves_non_negative(y - *(next - 1))) {
                    levels.insert(next, y);
                }
            }
        }
        return levels;
    }

    /// If the axis lies between `levels[band]` and the next. The area is a quadratic there.
    std::optional<Expr> within_band(const std::vector<Expr>& levels, std::size_t band) {
        const Reasoner::Supposition inside(reasoner_);
        for (std::size_t i = 0; i < levels.size(); ++i) {
            reasoner_.assume(is_positive(i <= band ? levels[i] - level_ : level_ - levels[i]));
        }
        const Expr by_depth = substitute(excess_above(level_), level_.id(), levels[band] - level_);
        auto terms = coefficients(by_depth, level_.id(), 2);
        if (!terms) {
            return std::nullopt;
        }
        terms->resize(3);
        const Expr lack = reduced(-(*terms)[0]);
        const Expr breadth = reduced((*terms)[1]);
        const Expr flare = reduced((*terms)[2]);
        const Expr depth = flare.is_zero() ? lack / breadth
                                           : 2 * lack / (breadth + sqrt(reduced(power(breadth, 2) + 4 * flare * lack)));
        return reduced(substitute(about(level_), level_.id(), settled(levels[band] - depth)));
    }

    std::optional<Expr> by_bands(const std::vector<Expr>& levels) {
        struct Choice {
            Expr condition;
            Expr modulus;
        };
        std::vector<Choice> choices;
        for (std::size_t band = 0; choices.empty() || !choices.back().condition.is_one(); ++band) {
            const Expr holds_half =
                band + 2 == levels.size() ? Expr(1) : reasoner_.non_negative(reduced(excess_above(levels[band + 1])));
            if (holds_half.is_zero()) {
                continue;
            }
            const auto modulus = within_band(levels, band);
            if (!modulus) {
                return std::nullopt;
            }
            choices.push_back({holds_half, *modulus});
        }
        Expr whole = choices.back().modulus;
        for (auto choice = choices.rbegin() + 1; choice != choices.rend(); ++choice) {
            whole = conditional(choice->condition, choice->modulus, whole);
        }
        return whole;
    }

    Expr by_search(const Heights& heights) {
        const auto bottom = reasoner_.value(heights.bottom);
        const auto top = reasoner_.value(heights.top);
        const auto excess = [&](const Number& level) { return reasoner_.value(excess_above(level)); };
        const auto level = bottom && top ? refine_bracket(excess, *bottom, *top) : std::nullopt;
        if (!level) {
            throw Unsupported("mech cannot find the line that halves an area under a function while a size is unknown",
                              "give its sizes values with `:=`");
        }
        for (const Part& part : shape_.parts) {
            const std::vector<Expr> sizes = sizes_of(part);
            reasoner_.premises.frozen.insert(reasoner_.premises.frozen.end(), sizes.begin(), sizes.end());
        }
        return settled(about(*level));
    }

    Reasoner& reasoner_;
    const Shape& shape_;
    Expr area_;
    Expr centroid_;
    Expr level_;
};

} // namespace

Expr plastic_modulus(Reasoner& reasoner, const Shape& shape) {
    return PlasticAxis(reasoner, shape).modulus();
}

} // namespace mech::shapes
