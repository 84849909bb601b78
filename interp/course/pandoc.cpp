// `mech-pandoc`. HTML and LaTeX get mech's own layout as raw blocks; any other format gets Pandoc's elements.
#include "course/notebook.hpp"
#include "typeset/symbols.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace mech::course {
namespace {

using Json = nlohmann::ordered_json;
using typeset::Block;
using typeset::Inline;
using Kind = Block::Kind;

Json node(const char* type, Json content) {
    return {{"t", type}, {"c", std::move(content)}};
}

Json node(const char* type) {
    return {{"t", type}};
}

Json list(std::initializer_list<Json> items) {
    return Json::array_t(items);
}

Json no_attributes() {
    return list({"", Json::array(), Json::array()});
}

Json math_of(const typeset::Math& math, const char* kind = "InlineMath") {
    return node("Math", list({node(kind), to_tex(math, typeset::Dialect::latex)}));
}

Json inlines_of(const typeset::Text& text) {
    Json out = Json::array();
    for (const Inline& part : text) {
        switch (part.kind) {
        case Inline::Kind::text:
            for (std::size_t at = 0; at < part.text.size();) {
                const std::size_t end = std::max(at + 1, std::min(part.text.size(), part.text.find(' ', at)));
                out.push_back(part.text[at] == ' ' ? node("Space") : node("Str", part.text.substr(at, end - at)));
                at = end;
            }
            break;
        case Inline::Kind::math:
            out.push_back(math_of(part.math));
            break;
        case Inline::Kind::code:
            out.push_back(node("Code", list({no_attributes(), part.text})));
            break;
        case Inline::Kind::link:
            out.push_back(node("Link", list({no_attributes(), inlines_of(part.parts), list({part.text, ""})})));
            break;
        case Inline::Kind::line_break:
            out.push_back(node("LineBreak"));
            break;
        default:
            out.push_back(node(part.kind == Inline::Kind::strong ? "Strong" : "Emph", inlines_of(part.parts)));
        }
    }
    return out;
}

Json line_of(const typeset::Line& line, bool words_first, bool is_answer) {
    typeset::Text text = line.words;
    if (!line.pieces.empty()) {
        const Inline formula = typeset::row(line.pieces);
        const Inline gap = text.empty() ? "" : (words_first ? ": " : " — ");
        words_first ? text.insert(text.end(), {gap, formula}) : text.insert(text.begin(), {formula, gap});
    }
    text.emplace_back(line.tag.empty() ? "" : "\u2003(" + line.tag + ")");
    return node(words_first || is_answer ? "Para" : "Plain", inlines_of(text));
}

void add_blocks(Json& out, const Block& block, bool is_answer = false) {
    if (block.kind == Kind::beside && block.parts.size() == 2 && block.parts[1].kind == Kind::steps) {
        return add_blocks(out, {Kind::group, {}, {block.parts[0], typeset::figures(block.drawings), block.parts[1]}});
    }
    for (const typeset::Drawing& drawing : block.drawings) {
        const Json size = list({"", Json::array(),
                                list({list({"width", fmt::format("{:.2f}in", drawing.size.x / 72)}),
                                      list({"height", fmt::format("{:.2f}in", drawing.size.y / 72)})})});
        out.push_back(node(
            "Para", list({node("Image", list({size, inlines_of({drawing.alt}), list({data_address(drawing), ""})}))})));
    }
    Json inner = Json::array();
    Json items = Json::array();
    for (const Block& part : block.parts) {
        add_blocks(inner, part, is_answer || block.kind == Kind::answers);
        add_blocks(items.emplace_back(Json::array()),
                   block.kind == Kind::bullets || block.kind == Kind::numbers ? part : Block{});
    }
    for (const typeset::Line& line : block.lines) {
        inner.push_back(line_of(line, block.kind == Kind::steps, is_answer));
    }
    switch (block.kind) {
    case Kind::heading:
        return out.push_back(
            node("Header", list({std::min(block.level, 6), list({"", list({"unnumbered", "unlisted"}), Json::array()}),
                                 inlines_of(block.text)})));
    case Kind::paragraph:
        return out.push_back(node("Para", inlines_of(block.text)));
    case Kind::code:
        return out.push_back(node("CodeBlock", list({no_attributes(), to_plain(block.text)})));
    case Kind::formula:
        return out.push_back(node("Para", list({math_of(block.text.at(0).math, "DisplayMath")})));
    case Kind::rule:
        return out.push_back(node("HorizontalRule"));
    case Kind::quote:
    case Kind::answers:
        return out.push_back(node("BlockQuote", inner));
    case Kind::bullets:
        return out.push_back(node("BulletList", items));
    case Kind::numbers:
        return out.push_back(node("OrderedList", list({list({block.level, node("Decimal"), node("Period")}), items})));
    default:
        out.insert(out.end(), inner.begin(), inner.end());
    }
}

/// The text of a piece of metadata.
std::string text_of(const Json& json) {
    std::string text = json.is_string() ? json.get<std::string>() : "";
    for (const Json& part :
         json.is_array() ? json : (json.is_object() && json.contains("c") ? list({json["c"]}) : Json::array())) {
        text += text_of(part);
    }
    return text;
}

class Filter {
public:
    Filter(const std::string& format, const Options& options, std::optional<Show> show)
        : is_html_(format.starts_with("html") || format == "revealjs"),
          is_latex_(format == "latex" || format == "beamer"), notebook_(options, show) {}

    Result run(Json& document) {
        visit(document.at("blocks"), 0);
        if (has_raw_ && is_latex_) {
            Json& meta = document["meta"];
            Json all = meta.contains("header-includes") ? list({meta["header-includes"]}) : Json::array();
            all = !all.empty() && all[0]["t"] == "MetaList" ? Json(all[0]["c"]) : all;
            all.push_back(node("MetaBlocks", list({node("RawBlock", list({"latex", typeset::latex_preamble()}))})));
            meta["header-includes"] = node("MetaList", all);
        }
        return notebook_.finish();
    }

private:
    void visit(Json& json, int depth) {
        constexpr int deepest = 1000;
        if (depth > deepest) {
            throw UsageError("the document is nested too deep");
        }
        const std::string type = json.is_object() ? json.value("t", "") : "";
        if (type == "Header") {
            level_ = json.at("c").at(0).get<int>();
        }
        if (type == "CodeBlock") {
            replace_block(json);
        } else if (const std::string code = type == "Code" ? json.at("c").at(1).get<std::string>() : "";
                   code.starts_with("mech ")) {
            json = node(
                "Span",
                list({no_attributes(),
                      inlines_of({notebook_.value(code.substr(5), {fmt::format("<value {}>", ++values_), 1, 6})})}));
        } else if (json.is_structured()) {
            for (Json& part : json) {
                visit(part, depth + 1);
            }
        }
    }

    void replace_block(Json& json) {
        const Json attributes = json.at("c").at(0);
        const Json& classes = attributes.at(1);
        if (std::none_of(classes.begin(), classes.end(),
                         [](const Json& name) { return name == "mech" || name == "{mech}"; })) {
            return;
        }
        std::map<std::string, std::string> settings;
        for (const Json& pair : attributes.at(2)) {
            settings[pair.at(0).get<std::string>()] = pair.at(1).get<std::string>();
        }
        // Pandoc keeps no line numbers, so a block is known by its place among the others.
        const Block page = notebook_.block(json["c"].at(1).get<std::string>(), settings,
                                           {fmt::format("<block {}>", ++blocks_), 0}, level_ + 1);
        Json content = Json::array();
        if ((is_html_ || is_latex_) && page.kind != Kind::code && !page.parts.empty()) {
            const std::string style = has_raw_ ? "" : fmt::format("<style>{}</style>\n", typeset::html_style());
            content.push_back(
                node("RawBlock", is_html_ ? list({"html", style + to_html(page)}) : list({"latex", to_latex(page)})));
            has_raw_ = true;
        } else {
            add_blocks(content, page);
        }
        json = node("Div", list({list({attributes.at(0), list({"mech"}), Json::array()}), content}));
    }

    bool is_html_;
    bool is_latex_;
    Notebook notebook_;
    int level_ = 1;
    int blocks_ = 0;
    int values_ = 0;
    bool has_raw_ = false;
};

} // namespace

Report filter_pandoc(const std::string& json, const std::string& format, Options options) {
    try {
        Json document = Json::parse(json);
        const std::string show = text_of(document.at("meta").value("mech-show", Json()));
        const std::string digits = text_of(document.at("meta").value("mech-digits", Json()));
        const std::map<std::string, std::optional<Show>> shows{{"", std::nullopt},
                                                               {"statement", Show::statement},
                                                               {"answers", Show::answers},
                                                               {"solution", Show::solution}};
        if (!digits.empty()) {
            constexpr int decimal = 10;
            options.digits = static_cast<int>(std::strtol(digits.substr(0, 3).c_str(), nullptr, decimal));
        }
        if (!shows.contains(show) || options.digits < 1 || options.digits > 50) {
            throw UsageError("mech-show is statement, answers or solution, and mech-digits is from 1 to 50");
        }
        const Result result = Filter(format, options, shows.at(show)).run(document);
        return {result.succeeded() ? document.dump(-1, ' ', false, Json::error_handler_t::replace) : "", {}, result};
    } catch (const Json::exception&) {
        throw UsageError("this is not a document from Pandoc: run `pandoc --filter mech-pandoc`");
    }
}

} // namespace mech::course
