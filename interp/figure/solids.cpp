// The shapes of bodies. Where a script states only points, the shape is the plainest one that has them.
#include "figure/scene.hpp"

#include <algorithm>

namespace mech::figure {
namespace {

using typeset::Ink;
using Form = Solid::Form;

struct Face {
    const Contact* contact;
    Place inward;
};

std::vector<Face> faces_of(const Scene& scene, std::size_t body) {
    std::vector<Face> faces;
    for (const Contact& contact : scene.structure.contacts) {
        if (contact.on.body == body || contact.other == body) {
            faces.push_back({&contact, (contact.on.body == body ? 1 : -1) * scene.direction(contact.normal)});
        }
    }
    return faces;
}

/// The part of a polygon on the inner side of a line.
std::vector<Place> clipped(const std::vector<Place>& polygon, Place on, Place inward) {
    std::vector<Place> kept;
    for (std::size_t i = 0; i < polygon.size(); ++i) {
        const Place next = polygon[(i + 1) % polygon.size()];
        const double here = dot(polygon[i] - on, inward);
        const double there = dot(next - on, inward);
        if (here >= 0) {
            kept.push_back(polygon[i]);
        }
        if (here * there < 0) {
            kept.push_back(polygon[i] + here / (here - there) * (next - polygon[i]));
        }
    }
    return kept;
}

/// It sits on its first face, and each other face cuts it, which makes a wedge a wedge.
void shape_block(const Scene& scene, Solid& solid, std::vector<Face> faces) {
    const double size = scene.block_size();
    const Place sky = -scene.direction(scene.structure.gravity);
    const bool is_z_up = std::abs(sky.z) > 0.9;
    std::stable_sort(faces.begin(), faces.end(),
                     [&](const Face& a, const Face& b) { return dot(a.inward, sky) > dot(b.inward, sky); });
    const bool is_guided = std::any_of(faces.begin(), faces.end(),
                                       [&](const Face& face) { return std::abs(dot(face.inward, sky)) < 1e-9; });
    const Place up = faces.empty() || is_guided || scene.structure.spatial ? (is_z_up ? Place{0, 0, 1} : Place{0, 1, 0})
                                                                           : faces[0].inward;
    solid.form = Form::block;
    solid.axis = is_z_up ? Place{1, 0, 0} : Place{0, 0, 1};
    const bool is_covered =
        std::any_of(faces.begin(), faces.end(), [&](const Face& face) { return dot(face.inward, up) < -0.5; });
    const Place along =
        (faces.empty() ? 1.1 : (is_covered ? 2.1 : (is_guided ? 1 : 1.5))) * size * cross(up, solid.axis);
    const Place top = (is_covered ? 2.5 : (is_guided ? 1.6 : 1)) * size * up;
    const Place bottom = (is_guided && dot(faces[0].inward, sky) > 0.1 ? 2.5 : 1) * size * up;
    solid.outline = {solid.centre - along - bottom, solid.centre + along - bottom, solid.centre + along + top,
                     solid.centre - along + top};
    for (const Face& face : scene.structure.spatial ? std::vector<Face>{} : faces) {
        solid.outline = clipped(solid.outline, solid.centre - (size * 1.000001) * face.inward, face.inward);
    }
}

/// A box that stands on a flat face and holds all the points.
void shape_box(const Scene& scene, Solid& solid, const std::vector<Place>& points, const Face& face, bool has_centre) {
    const Place along = cross(face.inward, solid.axis);
    const Place corner = scene.place(face.contact->on.point).value_or(points[0]);
    Box box;
    for (const Place point : points) {
        box.add({dot(point - corner, along), dot(point - corner, face.inward)});
    }
    box.add({box.low.x, has_centre ? 2 * dot(solid.centre - corner, face.inward) : box.size().x / 8});
    solid.form = Form::plate;
    for (const Point p : {box.low, Point{box.high.x, box.low.y}, box.high, Point{box.low.x, box.high.y}}) {
        solid.outline.push_back(corner + p.x * along + p.y * face.inward);
    }
}

/// Every contact pushes at its centre from the same distance, and nothing lies further out.
bool shape_disc(const Scene& scene, Solid& solid, const std::vector<Place>& points, const std::vector<Face>& faces) {
    double radius = 0;
    for (const Face& face : faces) {
        const Place spoke = solid.centre - scene.place(face.contact->on.point).value_or(solid.centre);
        radius = radius > 0 ? radius : spoke.length();
        if ((spoke - radius * face.inward).length() >= 1e-3 * radius) {
            return false;
        }
    }
    if (faces.empty() || std::any_of(points.begin(), points.end(),
                                     [&](Place p) { return (p - solid.centre).length() > 1.001 * radius; })) {
        return false;
    }
    solid.form = Form::disc;
    solid.radius = radius;
    return true;
}

/// The shortest bars that join the points, square to the axes where that costs little.
void shape_frame(Solid& solid, std::vector<Place> points) {
    solid.form = Form::frame;
    const auto cost = [](Place step) {
        const bool is_square =
            std::max({std::abs(step.x), std::abs(step.y), std::abs(step.z)}) > 0.9999 * step.length();
        return step.length() * (is_square ? 1 : 1.3);
    };
    for (std::size_t joined = 1; joined < points.size(); ++joined) {
        std::size_t from = 0;
        std::size_t to = joined;
        for (std::size_t i = 0; i < joined; ++i) {
            for (std::size_t k = joined; k < points.size(); ++k) {
                std::tie(from, to) = cost(points[k] - points[i]) < cost(points[to] - points[from])
                                         ? std::pair(i, k)
                                         : std::pair(from, to);
            }
        }
        solid.bars.push_back({points[from], points[to]});
        std::swap(points[joined], points[to]);
    }
}

void shape_beam(Solid& solid, const std::vector<Place>& points) {
    solid.form = Form::frame;
    solid.bars = {{points[0], points[1]}};
    const double length = (points[1] - points[0]).length();
    const Place axis = (points[1] - points[0]).unit();
    for (const Place point : points) {
        const Place foot = points[0] + std::clamp(dot(point - points[0], axis), 0.0, length) * axis;
        if ((point - foot).length() > 1e-6 * length) {
            solid.arms.push_back({foot, point});
        }
    }
}

} // namespace

void shape_solids(Scene& scene) {
    for (std::size_t i = 0; i < scene.solids.size(); ++i) {
        const Body& body = scene.structure.bodies[i];
        Solid& solid = scene.solids[i];
        const std::vector<Place> points = scene.points_of(i);
        const std::vector<Face> faces = faces_of(scene, i);
        const auto flat = std::find_if(faces.begin(), faces.end(),
                                       [](const Face& face) { return face.contact->far_edge.has_value(); });
        const bool is_strung = std::count_if(body.loads.begin(), body.loads.end(),
                                             [](const Load& load) { return load.source == Load::Source::member; }) > 1;
        solid.loops = body.outline ? loops_of(scene, *body.outline) : std::vector<Loop>{};
        if (!solid.loops.empty()) {
            solid.form = Form::shaped;
        } else if (body.wheel) {
            solid.form = Form::wheel;
        } else if (points.size() < 2 || body.kind == Body::Kind::particle) {
            if (!faces.empty() || body.kind != Body::Kind::particle || (body.weight && !is_strung)) {
                shape_block(scene, solid, faces);
            }
        } else if (body.ends) {
            shape_beam(solid, points);
        } else if (flat != faces.end()) {
            shape_box(scene, solid, points, *flat, body.centre.has_value());
        } else if (scene.structure.spatial || !body.centre || !shape_disc(scene, solid, points, faces)) {
            shape_frame(solid, points);
        }
    }
}

std::vector<Place> round_wheel(const Solid& wheel, Place start, double angle) {
    Place first = (start - dot(start, wheel.axis) * wheel.axis).unit();
    first = first.length() > 0 ? first : cross(wheel.axis, {0.6, 0.8, 0}).unit();
    std::vector<Place> places;
    for (const Point p : typeset::arc({}, wheel.radius, 0, angle)) {
        places.push_back(wheel.centre + p.x * first + p.y * cross(wheel.axis, first));
    }
    return places;
}

std::vector<Place> extent_of(const Solid& solid) {
    std::vector<Place> places = solid.radius > 0 ? round_wheel(solid, {1, 0, 0}, 2 * pi) : solid.outline;
    places.push_back(solid.centre);
    for (const Loop& loop : solid.loops) {
        places.insert(places.end(), loop.places.begin(), loop.places.end());
    }
    for (const std::vector<Bar>* bars : {&solid.bars, &solid.arms}) {
        for (const Bar& bar : *bars) {
            places.insert(places.end(), bar.begin(), bar.end());
        }
    }
    return places;
}

void draw_solid(Canvas& canvas, const View& view, const Solid& solid) {
    constexpr double bar_width = 5;
    draw_loops(canvas, view, solid.loops);
    for (const Bar& arm : solid.arms) {
        canvas.line({view(arm[0]), view(arm[1])}, {1.8});
    }
    // All the edges first, so that bars that meet have one outline.
    for (const typeset::Pen& pen : {typeset::Pen{bar_width + 1.4}, typeset::Pen{bar_width, Ink::none, Ink::grey}}) {
        for (const Bar& bar : solid.bars) {
            canvas.line({view(bar[0]), view(bar[1])}, pen);
        }
    }
    const bool is_round = solid.form == Form::wheel || solid.form == Form::disc;
    const bool is_aslant = is_round && solid.radius > 0 &&
                           std::abs(solid.axis.z * cross(view({1, 0, 0}) - view({}), view({0, 1, 0}) - view({}))) <
                               0.999 * view.scale * view.scale;
    std::vector<Point> outline;
    for (const Place place : is_aslant ? round_wheel(solid, {1, 0, 0}, 2 * pi) : solid.outline) {
        outline.push_back(view(place));
    }
    canvas.polygon(std::move(outline), {0.8, Ink::grey});
    if (is_round && !is_aslant) {
        canvas.circle(view(solid.centre), std::max(4.0, view.scale * solid.radius), {0.8, Ink::grey});
    }
    if (solid.form == Form::joint || solid.form == Form::wheel) {
        canvas.circle(view(solid.centre), solid.form == Form::joint ? 2.4 : 1.5, {0.8, Ink::white});
    }
}

} // namespace mech::figure
