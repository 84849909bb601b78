#include "report/json.hpp"

#include <nlohmann/json.hpp>

namespace mech {
namespace {

using Json = nlohmann::ordered_json;

Json json_of(const Datum& datum) {
    switch (datum.kind) {
    case Datum::Kind::number:
        return datum.number;
    case Datum::Kind::boolean:
        return datum.boolean;
    case Datum::Kind::text:
        return datum.text;
    case Datum::Kind::list: {
        Json items = Json::array();
        for (const Datum& item : datum.items) {
            items.push_back(json_of(item));
        }
        return items;
    }
    default:
        return nullptr;
    }
}

Json json_of(const Place& place) {
    const auto or_null = [](const std::optional<std::string>& title) { return title ? Json(*title) : Json(nullptr); };
    return {{"file", place.file},
            {"problem", or_null(place.problem)},
            {"case", or_null(place.case_title)},
            {"line", place.line}};
}

Json json_of(const Answer& answer) {
    Json json = json_of(answer.place);
    json.update({{"name", answer.name},
                 {"kind", answer.kind},
                 {"value", json_of(answer.value)},
                 {"unit", answer.unit},
                 {"text", answer.text}});
    if (!answer.goal.empty()) {
        json["goal"] = answer.goal;
    }
    if (!answer.governs.empty()) {
        json["governs"] = answer.governs;
    }
    if (!answer.caveats.empty()) {
        json["caveats"] = answer.caveats;
    }
    return json;
}

} // namespace

std::string json_text(const std::string& text) {
    return Json(text).dump(-1, ' ', false, Json::error_handler_t::replace);
}

std::string json_line(const std::vector<TypedAnswer>& answers) {
    Json all = Json::array();
    for (const TypedAnswer& answer : answers) {
        all.push_back(json_of(to_public(answer)));
    }
    return all.dump(-1, ' ', false, Json::error_handler_t::replace);
}

std::string to_json(const Result& result) {
    Json json{{"format", 1}, {"answers", Json::array()}, {"checks", Json::array()}, {"diagnostics", Json::array()}};
    for (const Answer& answer : result.answers) {
        json["answers"].push_back(json_of(answer));
    }
    for (const Verdict& check : result.checks) {
        json["checks"].push_back(json_of(check.place));
        json["checks"].back().update({{"passed", check.passed}, {"text", check.text}, {"detail", check.detail}});
    }
    for (const Message& message : result.diagnostics) {
        json["diagnostics"].push_back({{"severity", message.is_error ? "error" : "warning"},
                                       {"code", message.code},
                                       {"file", message.file},
                                       {"line", message.line},
                                       {"column", message.column},
                                       {"message", message.message},
                                       {"hints", message.hints}});
    }
    // A file's name need not be UTF-8.
    return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

} // namespace mech
