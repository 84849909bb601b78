// The one function that a web page calls: a request in JSON, and its reply.
#include "course/draws.hpp"
#include "course/gaps.hpp"
#include "report/json.hpp"
#include "report/numbers.hpp"

#include <nlohmann/json.hpp>

namespace mech {
namespace {

using Json = nlohmann::json;

/// Every quantity that the script gives as a bare value, with the steps of its `vary` if it has one.
Json controls_of(const Document& document, const Options& options) {
    Overrides none({});
    Result ignored;
    const std::vector<course::Dial> dials = course::dials_of(document, options, none, ignored);
    Json controls = Json::array();
    std::set<std::string> seen;
    for (const Sheet& sheet : document.sheets()) {
        const Elaborated elaborated = elaborate(standard_library(), sheet.sections, none.settings, Purpose::document);
        const explain::Names names(elaborated);
        for (const Outline::Given& given : elaborated.outline.givens) {
            const auto dial =
                std::find_if(dials.begin(), dials.end(), [&](const course::Dial& d) { return d.path == given.path; });
            if (given.is_in_loop || (dial == dials.end() && !explain::is_bare_value(*given.value)) ||
                !seen.insert(given.path).second) {
                continue;
            }
            Json& control = controls.emplace_back(Json{{"path", given.path},
                                                       {"label", to_html(typeset::Text{names(given.path)})},
                                                       {"text", given.value->span.quoted()}});
            constexpr std::uint64_t most_stops = 500;
            for (std::uint64_t i = 0; dial != dials.end() && i < dial->count; i += 1 + dial->count / most_stops) {
                constexpr int digits = 10;
                control["stops"].push_back(with_unit(format_number(dial->value(i), digits), dial->unit));
                control["stop"] = dial->stated && dial->value(i) <= *dial->stated
                                      ? control["stops"].size() - 1
                                      : control.value("stop", std::size_t{0});
            }
        }
    }
    return controls;
}

Json gaps_of(const Json& request, const std::vector<TypedAnswer>& answers, const std::vector<publish::Label>& labels) {
    constexpr std::array grades{"right", "wrong", "wrong-sign", "wrong-dimension", "no-unit", "unreadable"};
    const std::vector<course::Gap> gaps = course::gaps_of(answers);
    const std::vector<std::string> typed = request.value("typed", std::vector<std::string>{});
    Json out = Json::array();
    for (const course::Gap& gap : gaps) {
        if (gap.is_for_typing()) {
            const std::string text = out.size() < typed.size() ? typed[out.size()] : "";
            const double margin = margin_of(gap, gaps, request.value("tolerance", course::usual_tolerance));
            out.push_back(
                {{"label", to_html(label_of(gap, labels))},
                 {"grade", text.empty() ? "" : grades.at(static_cast<std::size_t>(grade(text, gap, margin)))}});
        }
    }
    return out;
}

Json reply_to(const Json& request) {
    Options options;
    options.digits = request.value("digits", options.digits);
    options.settings = request.value("settings", std::vector<std::string>{});
    const std::string show = request.value("show", "solution");
    std::vector<publish::Label> labels;
    publish::Composition how{show == "statement" ? Show::statement
                                                 : (show == "answers" ? Show::answers : Show::solution),
                             request.value("level", 1)};
    how.labels = &labels;
    std::vector<TypedAnswer> answers;
    how.answers = &answers;
    const Document document(standard_library(), {"script", request.at("script").get<std::string>()}, options);
    Result result;
    typeset::Block page;
    with_overrides(options, result,
                   [&](Overrides& overrides) { page = compose(document, how, options, overrides, result); });
    Json reply = Json::parse(to_json(result));
    reply.update(
        {{"html", to_html(page)}, {"style", typeset::html_style()}, {"gaps", gaps_of(request, answers, labels)}});
    if (request.value("controls", false)) {
        reply["controls"] = Json::array();
        within_limits(document, options, result, [&] { reply["controls"] = controls_of(document, options); });
    }
    return reply;
}

} // namespace
} // namespace mech

/// The reply lasts until the next call.
extern "C" const char* mech_reply(const char* request) {
    static std::string reply;
    try {
        reply = mech::reply_to(mech::Json::parse(request)).dump(-1, ' ', false, mech::Json::error_handler_t::replace);
    } catch (const std::exception& error) {
        reply = R"({"failure": )" + mech::json_text(error.what()) + "}";
    }
    return reply.c_str();
}
