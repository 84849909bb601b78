// Mohr's circle, with the shear axis downward so that angles turn the same way as on the element.
#include "figure/scene.hpp"
#include "report/numbers.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace mech::figure {

namespace {

/// The unit that the greatest principal stress is shown in, or else the stress along x.
Unit unit_of(const MohrCircle& circle, const Scenario& scenario, const Typesetter& type) {
    const Expr& sample = circle.sigma_1 ? *circle.sigma_1 : circle.sigma_x.value();
    const Number size = scenario.value(sample).value_or(scenario.value(circle.sigma_x.value()).value());
    if (sample.is(Op::symbol)) {
        return type.unit_for(sample.id(), size);
    }
    return type.elaborated.style.choose(dimensions::force() / dimensions::length().raised(2), Flavour::plain,
                                        size.to_double());
}

std::optional<Drawing> draw(const MohrCircle& circle, const std::string& instance, const Scenario& scenario,
                            const Typesetter& type) {
    using typeset::Ink;
    const std::array stresses{scenario.value(circle.sigma_x.value()), scenario.value(circle.sigma_y.value()),
                              scenario.value(circle.tau_xy.value())};
    if (std::count(stresses.begin(), stresses.end(), std::nullopt) > 0) {
        return std::nullopt;
    }
    const Unit unit = unit_of(circle, scenario, type);
    const double sigma_x = in_unit(stresses[0].value(), unit).to_double();
    const double sigma_y = in_unit(stresses[1].value(), unit).to_double();
    const double tau = in_unit(stresses[2].value(), unit).to_double();
    const double mean = (sigma_x + sigma_y) / 2;
    const double radius = std::hypot(sigma_x - mean, tau);
    const double low = std::min(0.0, mean - radius);
    const double high = std::max(0.0, mean + radius);
    if (!(high > low) || !std::isfinite(high - low)) {
        return std::nullopt;
    }
    const double scale = 116 / (high - low);
    const auto text = [&](double value) {
        return short_number(std::abs(value) < 1e-12 * (high - low) ? 0 : value, type.digits);
    };
    const auto named = [&](const std::optional<Expr>& field, const char* usual_name, double value) {
        const Math name = field && field->is(Op::symbol) ? type.names(field->id()) : explain::typeset_name(usual_name);
        return row({name, typeset::sign("="), typeset::quantity(text(value))});
    };
    Canvas canvas;
    const auto mark = [&](Point point, const Math& label, Point away) {
        canvas.circle(scale * point, 1.5, {0.4, Ink::black});
        canvas.label(label, scale * point, away);
    };
    canvas.circle({scale * mean, 0}, std::max(0.5, scale * radius), {1.1, Ink::grey});
    // The circles of the other two planes, since the greatest shear may be on one of them.
    for (const double principal : {mean - radius, mean + radius}) {
        canvas.circle({scale * principal / 2, 0}, std::max(0.1, scale * std::abs(principal) / 2),
                      {0.4, Ink::none, Ink::black, true});
    }
    canvas.arrow({{scale * low - 14, 0}, {scale * high + 22, 0}}, 0.5);
    canvas.arrow({{0, 64}, {0, -72}}, 0.5);
    const auto title = [&](const char* letter) {
        return row(
            {typeset::variable(letter), typeset::gap(), unit.text.empty() ? Math{} : fence(typeset::unit(unit.text))});
    };
    canvas.label(title("σ"), {scale * high + 22, 0}, {1, 0});
    canvas.label(title("τ"), {0, -72}, {-1, 0});
    canvas.line({scale * Point{sigma_x, -tau}, scale * Point{sigma_y, tau}}, {0.6});
    const auto face = [&](const char* name, double sigma, double shear) {
        return row({typeset::variable(name), typeset::gap(),
                    fence(row({typeset::quantity(text(sigma)), typeset::sign(","), typeset::gap(),
                               typeset::quantity(text(shear))}))});
    };
    mark({mean + radius, 0}, named(circle.sigma_a, "sigma_a", mean + radius), {1, tau > 0 ? 1.0 : -1.0});
    mark({mean - radius, 0}, named(circle.sigma_b, "sigma_b", mean - radius), {-1, tau > 0 ? -1.0 : 1.0});
    mark({sigma_x, -tau}, face("x", sigma_x, tau), {sigma_x - mean, -tau});
    mark({sigma_y, tau}, face("y", sigma_y, -tau), {sigma_y - mean, tau});
    mark({(low + high) / 2, (low - high) / 2}, named(circle.tau_max, "tau_max", (high - low) / 2), {0.5, -1});
    mark({mean, 0}, {}, {});
    return canvas.finish("mohr-" + instance,
                         fmt::format("Mohr's circle for {}, with its centre at {} and a radius of {}.", instance,
                                     with_unit(text(mean), unit), with_unit(text(radius), unit)));
}

} // namespace

std::optional<Drawing> model_figure(const ModelFigure& figure, const Scenario& scenario, const Typesetter& type) {
    const std::string instance = type.system.name_of(figure.instance);
    return std::visit([&](const auto& content) { return draw(content, instance, scenario, type); }, figure.content);
}

} // namespace mech::figure
