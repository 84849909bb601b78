// The tables that everything else looks things up in.
#include "math/flat_map.hpp"
#include "solve/draws.hpp"
#include "support/catch.hpp"
#include "worksheet/run.hpp"

using namespace mech;

TEST_CASE("a flat map keeps the first value of each key, in the order of their coming") {
    Draws draws(6);
    for (const std::uint32_t stride : {1U, 8U, 4096U}) {
        FlatMap<std::uint32_t, int> flat;
        std::map<std::uint32_t, int> plain;
        std::vector<std::pair<std::uint32_t, int>> in_order;
        for (int i = 0; i < 1500; ++i) {
            const std::uint32_t key = stride * static_cast<std::uint32_t>(draws.between(0, 1000));
            REQUIRE(flat.contains(key) == plain.contains(key));
            if (plain.emplace(key, i).second) {
                in_order.emplace_back(key, i);
            }
            REQUIRE(flat.add(key, i) == plain.at(key));
        }
        CHECK(std::vector(flat.begin(), flat.end()) == in_order);
    }
}

TEST_CASE("every unit and dimension can be worked out, though none is until it is needed") {
    const UnitTable& units = standard_library().units();
    for (const std::string& name : units.names()) {
        INFO(name);
        CHECK(units.named(name).factor.coefficient().sign() > 0);
    }
    for (const std::string& name : units.dimension_names()) {
        INFO(name);
        CHECK(units.dimension_named(name).has_value());
    }
    CHECK_THROWS(UnitTable("base m\nprefixd m"));
}
