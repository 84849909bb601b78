// Irregular trusses, in any order of statements. Small ones are compared with Eigen's dense factors. A large one gets
// the loads that balance forces, or displacements, which were chosen first.
#include "solve/draws.hpp"
#include "support/catch.hpp"
#include "support/scripts.hpp"

#include <Eigen/LU>
#include <cmath>
#include <fmt/format.h>
#include <set>

using namespace mech;
using namespace mech::test;

namespace {

using Point = std::array<double, 3>;

std::size_t below(Draws& draws, std::size_t count) {
    return static_cast<std::size_t>(draws.between(0, static_cast<double>(count)));
}

/// Its first joints are pinned, as many as it has dimensions.
struct Truss {
    std::size_t dimensions = 2;
    std::vector<Point> joints;
    std::vector<std::pair<std::size_t, std::size_t>> members;
    std::vector<Point> loads;

    void add_joint(Point place, Draws& draws) {
        for (std::size_t axis = 0; axis < dimensions; ++axis) {
            place.at(axis) = std::round(1000 * place.at(axis) + draws.between(-100, 100)) / 1000;
        }
        joints.push_back(place);
        loads.emplace_back();
    }

    [[nodiscard]] Point reach(std::size_t member) const {
        const auto [from, to] = members[member];
        return {joints[to][0] - joints[from][0], joints[to][1] - joints[from][1], joints[to][2] - joints[from][2]};
    }

    [[nodiscard]] double length(std::size_t member) const {
        const Point line = reach(member);
        return std::hypot(line[0], line[1], line[2]);
    }

    void load_for(const std::vector<double>& forces) {
        for (std::size_t k = 0; k < members.size(); ++k) {
            for (std::size_t axis = 0; axis < dimensions; ++axis) {
                loads[members[k].first].at(axis) -= forces[k] * reach(k).at(axis) / length(k);
                loads[members[k].second].at(axis) += forces[k] * reach(k).at(axis) / length(k);
            }
        }
    }

    void load_at_random(Draws& draws) {
        for (Point& load : loads) {
            load = {draws.between(-9, 9), draws.between(-9, 9), draws.between(-9, 9)};
        }
    }

    [[nodiscard]] std::string vector(const Point& point) const {
        return fmt::format("({})", fmt::join(point.begin(), point.begin() + static_cast<int>(dimensions), ", "));
    }

    [[nodiscard]] std::vector<std::string> statements() const {
        std::vector<std::string> lines;
        for (std::size_t i = 0; i < joints.size(); ++i) {
            lines.push_back(fmt::format("particle J{} at {} m", i, vector(joints[i])));
            lines.push_back(i < dimensions ? fmt::format("pin S{0} on J{0}", i)
                                           : fmt::format("force {} N on J{}", vector(loads[i]), i));
        }
        for (std::size_t k = 0; k < members.size(); ++k) {
            lines.push_back(fmt::format("link M{} from J{} to J{}", k, members[k].first, members[k].second));
        }
        return lines;
    }
};

std::string shuffled(std::vector<std::string> lines, Draws& draws) {
    for (std::size_t i = lines.size(); i > 1; --i) {
        std::swap(lines[i - 1], lines[below(draws, i)]);
    }
    return fmt::format("{}\n", fmt::join(lines, "\n"));
}

/// Each storey is an octahedron, which no joint of three unknowns unravels.
Truss tower(std::size_t storeys, Draws& draws) {
    Truss truss{3};
    for (std::size_t joint = 0; joint < 3 * (storeys + 1); ++joint) {
        const std::size_t storey = joint / 3;
        const double angle = 2.094 * static_cast<double>(joint % 3);
        truss.add_joint({std::cos(angle), static_cast<double>(storey), std::sin(angle)}, draws);
        const std::size_t next = 3 * storey + (joint + 1) % 3;
        if (storey > 0) {
            truss.members.insert(truss.members.end(), {{joint, joint - 3}, {joint, next - 3}, {joint, next}});
        }
    }
    return truss;
}

/// Squares with no braces, and no member between the two pins.
Truss grid(std::size_t bays, std::size_t storeys, Draws& draws) {
    Truss truss;
    const std::size_t row = bays + 1;
    for (std::size_t joint = 0; joint < row * (storeys + 1); ++joint) {
        const std::size_t storey = joint / row;
        truss.add_joint({4 * static_cast<double>(joint % row), 3 * static_cast<double>(storey), 0}, draws);
        if (joint % row > 0 && joint > 1) {
            truss.members.emplace_back(joint - 1, joint);
        }
        if (storey > 0) {
            truss.members.emplace_back(joint - row, joint);
        }
    }
    return truss;
}

/// A grid is just rigid if its braces join its bays and its storeys into a tree (Bolker and Crapo).
Truss determinate_grid(std::size_t size, Draws& draws) {
    Truss truss = grid(size, size, draws);
    const auto brace = [&](std::size_t bay, std::size_t storey) {
        truss.members.emplace_back(storey * (size + 1) + bay, (storey + 1) * (size + 1) + bay + 1);
    };
    for (std::size_t i = 0; i < size; ++i) {
        if (i > 0) {
            brace(i, below(draws, i));
        }
        brace(below(draws, i + 1), i);
    }
    return truss;
}

Truss braced_grid(std::size_t bays, std::size_t storeys, Draws& draws) {
    Truss truss = grid(bays, storeys, draws);
    for (std::size_t joint = 0; joint < (bays + 1) * storeys; ++joint) {
        if (joint % (bays + 1) < bays) {
            truss.members.insert(truss.members.end(), {{joint, joint + bays + 2}, {joint + 1, joint + bays + 1}});
        }
    }
    return truss;
}

std::vector<double> random_forces(const Truss& truss, Draws& draws) {
    std::vector<double> forces(truss.members.size());
    std::generate(forces.begin(), forces.end(), [&] { return draws.between(-100, 100); });
    return forces;
}

void check_forces(const std::string& script, const std::vector<double>& forces, Draws& draws) {
    std::vector<std::size_t> asked(8);
    std::generate(asked.begin(), asked.end(), [&] { return below(draws, forces.size()); });
    const std::vector<double> found =
        numbers_of(script + fmt::format("find M{}.force -> N", fmt::join(asked, ".force, M")));
    REQUIRE(found.size() == asked.size());
    for (std::size_t i = 0; i < asked.size(); ++i) {
        CHECK(found[i] == Approx(forces[asked[i]]).epsilon(1e-6).margin(1e-6));
    }
}

Message refusal_of(const Truss& truss, std::size_t member, Draws& draws) {
    const Result result = run_text(shuffled(truss.statements(), draws) + fmt::format("find M{}.force", member));
    REQUIRE(result.answers.empty());
    REQUIRE(result.diagnostics.size() == 1);
    return result.diagnostics[0];
}

/// Joints anywhere, joined at random by about as many members as would make them rigid.
Truss random_truss(Draws& draws) {
    Truss truss{2 + below(draws, 2)};
    const std::size_t count = 8 + below(draws, 10);
    for (std::size_t i = 0; i < count; ++i) {
        truss.add_joint({draws.between(0, 9), draws.between(0, 9), truss.dimensions == 3 ? draws.between(0, 9) : 0},
                        draws);
    }
    std::set<std::pair<std::size_t, std::size_t>> members;
    const std::size_t wanted = truss.dimensions * (count - truss.dimensions) + below(draws, 3);
    for (std::size_t turn = 0; members.size() < wanted; ++turn) {
        const std::size_t joint = truss.dimensions + turn % (count - truss.dimensions);
        if (const std::size_t other = below(draws, count); other != joint) {
            members.insert(std::minmax(joint, other));
        }
    }
    truss.members.assign(members.begin(), members.end());
    truss.load_at_random(draws);
    return truss;
}

/// A row for each way that a free joint can move, a column for each member, and then the loads.
Eigen::MatrixXd equilibrium_of(const Truss& truss) {
    const auto index = [](std::size_t i) { return static_cast<Eigen::Index>(i); };
    const std::size_t size = truss.dimensions;
    Eigen::MatrixXd matrix = Eigen::MatrixXd::Zero(index(size * truss.joints.size()), index(truss.members.size() + 1));
    for (std::size_t axis = 0; axis < size; ++axis) {
        for (std::size_t k = 0; k < truss.members.size(); ++k) {
            const double cosine = truss.reach(k).at(axis) / truss.length(k);
            matrix(index(size * truss.members[k].first + axis), index(k)) = -cosine;
            matrix(index(size * truss.members[k].second + axis), index(k)) = cosine;
        }
        for (std::size_t i = 0; i < truss.joints.size(); ++i) {
            matrix(index(size * i + axis), matrix.cols() - 1) = truss.loads[i].at(axis);
        }
    }
    return matrix.bottomRows(matrix.rows() - index(size * size));
}

} // namespace

TEST_CASE("random trusses have the forces and the rank that dense factors give") {
    std::array<int, 3> seen{};
    for (std::uint32_t seed = 0; seed < 60; ++seed) {
        CAPTURE(seed);
        Draws draws(seed);
        const Truss truss = random_truss(draws);
        const Eigen::MatrixXd matrix = equilibrium_of(truss);
        Eigen::FullPivLU<Eigen::MatrixXd> factors(Eigen::MatrixXd(matrix.leftCols(matrix.cols() - 1)));
        factors.setThreshold(1e-11);
        if (factors.rank() < matrix.rows()) {
            ++seen[0];
            const Result result = run_text(shuffled(truss.statements(), draws) + "find M0.force");
            CHECK(result.diagnostics.at(0).code == "no-equilibrium");
        } else if (factors.dimensionOfKernel() > 0) {
            ++seen[1];
            Eigen::Index member = 0;
            Eigen::MatrixXd(factors.kernel()).col(0).cwiseAbs().maxCoeff(&member);
            CHECK_THAT(refusal_of(truss, static_cast<std::size_t>(member), draws).message,
                       has(fmt::format("to degree {}:", factors.dimensionOfKernel())));
        } else {
            ++seen[2];
            const Eigen::VectorXd forces = factors.solve(Eigen::VectorXd(matrix.rightCols(1)));
            check_forces(shuffled(truss.statements(), draws), {forces.begin(), forces.end()}, draws);
        }
    }
    CHECK(*std::min_element(seen.begin(), seen.end()) > 0);
}

TEST_CASE("a tall tower and a wide grid have the forces that their loads were made for") {
    const std::uint32_t seed = GENERATE(1U, 2U);
    Draws draws(seed);
    for (Truss truss : {tower(400, draws), determinate_grid(30, draws)}) {
        const std::vector<double> forces = random_forces(truss, draws);
        truss.load_for(forces);
        check_forces(shuffled(truss.statements(), draws), forces, draws);
    }
}

TEST_CASE("a braced grid with its stiffness written out has the forces of its displacements") {
    using Size = std::pair<std::size_t, std::size_t>;
    const auto [bays, storeys] = GENERATE(Size(22, 22), Size(1, 300));
    Draws draws(3);
    Truss truss = braced_grid(bays, storeys, draws);
    std::vector<Point> moves(truss.joints.size());
    std::generate(moves.begin() + 2, moves.end(), [&] {
        return Point{draws.between(-1e-7, 1e-7), draws.between(-1e-7, 1e-7)};
    });
    std::vector<double> forces;
    std::vector<std::string> lines{"u0 = 0 m; v0 = 0 m; u1 = 0 m; v1 = 0 m"};
    for (std::size_t k = 0; k < truss.members.size(); ++k) {
        const auto [from, to] = truss.members[k];
        const Point reach = truss.reach(k);
        const double stiffness = std::round(std::pow(10, draws.between(6, 10)));
        const double stretch = reach[0] * (moves[to][0] - moves[from][0]) + reach[1] * (moves[to][1] - moves[from][1]);
        forces.push_back(stiffness * stretch / truss.length(k));
        lines.push_back(fmt::format("M{0}.force = {1} N/m * (({2:.3f}) * (u{4} - u{5}) + ({3:.3f}) * (v{4} - v{5})) / "
                                    "sqrt(({2:.3f})^2 + ({3:.3f})^2)",
                                    k, stiffness, reach[0], reach[1], to, from));
    }
    truss.load_for(forces);
    const std::vector<std::string> statements = truss.statements();
    lines.insert(lines.end(), statements.begin(), statements.end());
    check_forces(shuffled(lines, draws), forces, draws);
}

TEST_CASE("a large truss that is indeterminate has the degree that counting gives") {
    Draws draws(4);
    Truss braced = braced_grid(25, 25, draws);
    braced.load_at_random(draws);
    const std::size_t degree = braced.members.size() + 4 - 2 * braced.joints.size();
    CHECK_THAT(refusal_of(braced, 700, draws).message, has(fmt::format("to degree {}:", degree)));

    const std::size_t extra = GENERATE(3U, 100U);
    Truss tall = tower(300, draws);
    std::vector<double> forces = random_forces(tall, draws);
    tall.load_for(forces);
    for (std::size_t storey = 1; storey <= extra; ++storey) {
        tall.members.emplace_back(3 * storey, 3 * storey - 1);
    }
    CHECK_THAT(refusal_of(tall, tall.members.size() - 1, draws).message, has(fmt::format("to degree {}:", extra)));
    // Statics still fixes the storeys above.
    CHECK(number_of(shuffled(tall.statements(), draws) + "find M2000.force -> N") == Approx(forces[2000]));
}

TEST_CASE("a large truss that lacks a member is a mechanism") {
    Draws draws(5);
    for (Truss truss : {tower(200, draws), determinate_grid(25, draws)}) {
        truss.load_at_random(draws);
        truss.members.erase(truss.members.end() - 2);
        const Message refusal = refusal_of(truss, 10, draws);
        CHECK(refusal.code == "no-equilibrium");
        CHECK_THAT(refusal.message, has("moves"));
    }
}
