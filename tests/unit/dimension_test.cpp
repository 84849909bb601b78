#include "support/catch.hpp"
#include "worksheet/run.hpp"

using namespace mech;

TEST_CASE("the library declares the unit and the name of each base dimension") {
    const UnitTable& units = standard_library().units();
    Dimension all;
    for (const BaseDimensionTraits& row : base_dimensions) {
        INFO(row.name);
        const Dimension own = Dimension::of(row.base);
        CHECK(units.named(row.unit).dimension == own);
        CHECK(units.named(row.unit).factor.is_one());
        CHECK(units.describe(own) == row.name);
        CHECK((own.is_power_of(row.base) && !all.involves(row.base)));
        all = all * own;
    }
    CHECK(!all.is_power_of(BaseDimension::time));
    CHECK(units.compose(all, units.named("kg"), units.named("m")).dimension == all);
}

TEST_CASE("a base is known by its unit, and not by its place in the declaration") {
    CHECK(UnitTable("base s, m, kg").named("s").dimension == dimensions::time());
    CHECK_THROWS_AS(UnitTable("base m, furlong"), std::logic_error);
}

TEST_CASE("a compound unit has a force where mass and time make one") {
    const UnitTable& units = standard_library().units();
    const Dimension rigidity = dimensions::force() * dimensions::length().raised(2);
    const Dimension viscosity = dimensions::mass() / dimensions::length() / dimensions::time();
    CHECK((rigidity.is_force_based() && !viscosity.is_force_based()));
    CHECK(units.compose(rigidity, units.named("kN"), units.named("mm")).text == "kN*mm^2");
    CHECK(units.compose(viscosity, units.named("lbm"), units.named("ft")).text == "lbm/ft/s");
}
