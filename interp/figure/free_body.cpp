#include "figure/arrows.hpp"
#include "figure/marks.hpp"
#include "report/numbers.hpp"

#include <fmt/format.h>

namespace mech::figure {
namespace {

Drawing free_body(const Scene& scene, std::size_t index, bool has_axes) {
    const Body& body = scene.structure.bodies[index];
    const Solid& solid = scene.solids[index];
    const std::vector<Arrow> arrows = arrows_on(scene, index);
    std::vector<Place> places = extent_of(solid);
    for (const Arrow& arrow : arrows) {
        places.push_back(arrow.at);
    }
    const bool is_small = solid.form == Solid::Form::block || solid.form == Solid::Form::joint;
    const double largest = is_small
                               ? (arrows.size() > 3 ? 15 : 10) / scene.block_size()
                               : (solid.radius > 0 ? (scene.structure.spatial ? 32 : 22) / solid.radius : HUGE_VAL);
    const View view(scene, places, body.ends ? Point{scene.structure.spatial ? 280.0 : 190.0, 90} : Point{120, 70},
                    std::min(largest, 1e4 / scene.unit));

    Canvas canvas;
    draw_solid(canvas, view, solid);
    draw_line_loads(canvas, scene, view, body);
    std::vector<std::string> words;
    for (const Arrow& arrow : arrows) {
        draw_arrow(canvas, scene, view, index, arrow);
        words.push_back(in_words(arrow));
    }
    // The points that an equation may take moments about.
    for (const Load& load : is_small || body.wheel ? std::vector<Load>{} : body.loads) {
        const auto at = scene.place(load.point);
        if (at && (load.source == Load::Source::support || load.source == Load::Source::axle ||
                   load.source == Load::Source::contact)) {
            canvas.circle(view(*at), 1.3, {0.3, typeset::Ink::black});
            canvas.label(scene.label(load.part), view(*at), {-1, 1});
        }
    }
    if (has_axes) {
        draw_axes(canvas, view, scene.structure.spatial);
    }
    if (body.wheel) {
        canvas.label(scene.label(body.part), view(solid.centre) + (view.scale * solid.radius) * Point{-0.7, 0.7},
                     {-1, 1});
    }
    if (!line_loads_on(body).empty()) {
        words.emplace_back("a distributed load");
    }
    return canvas.finish("free-body-" + body.name, fmt::format("Free-body diagram of {}{}{}.", body.name,
                                                               words.empty() ? "" : ": ", listed(words, 14)));
}

} // namespace

std::vector<Drawing> free_bodies(const std::vector<std::size_t>& bodies, const Tidier& tidy, const Typesetter& type) {
    std::vector<Drawing> drawings;
    if (!bodies.empty() && is_drawable(type.elaborated.structure)) {
        const Scene scene(tidy, type);
        for (const std::size_t body : bodies) {
            drawings.push_back(free_body(scene, body, drawings.empty() || scene.structure.spatial));
        }
    }
    return drawings;
}

} // namespace mech::figure
