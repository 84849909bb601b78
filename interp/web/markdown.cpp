// Markdown in the browser, where cmark is not to be had: web/markdown.js reads it.
#include "typeset/commonmark.hpp"

#include <cstdlib>
#include <map>
#include <memory>
#include <nlohmann/json.hpp>

/// The nodes in JSON, for the caller to free. It is in web/imports.js.
extern "C" char* mech_parse_markdown(const char* markdown);

namespace mech::typeset {

std::vector<MarkdownNode> parse_markdown(const std::string& markdown) {
    using Kind = MarkdownNode::Kind;
    static const std::map<std::string, Kind> kinds{{"group", Kind::group},
                                                   {"paragraph", Kind::paragraph},
                                                   {"heading", Kind::heading},
                                                   {"rule", Kind::rule},
                                                   {"code_block", Kind::code_block},
                                                   {"quote", Kind::quote},
                                                   {"bullets", Kind::bullets},
                                                   {"numbers", Kind::numbers},
                                                   {"table", Kind::table},
                                                   {"text", Kind::text},
                                                   {"soft_break", Kind::soft_break},
                                                   {"line_break", Kind::line_break},
                                                   {"math", Kind::math},
                                                   {"code", Kind::code},
                                                   {"emphasis", Kind::emphasis},
                                                   {"strong", Kind::strong},
                                                   {"link", Kind::link}};
    const std::unique_ptr<char, decltype(&std::free)> reply(mech_parse_markdown(markdown.c_str()), &std::free);
    if (!reply) {
        throw std::bad_alloc();
    }
    std::vector<MarkdownNode> nodes;
    for (const nlohmann::json& node : nlohmann::json::parse(reply.get())) {
        nodes.push_back({kinds.at(node.at("kind").get<std::string>()), node.at("depth").get<int>(),
                         node.at("text").get<std::string>(), node.at("number").get<int>()});
    }
    return nodes;
}

} // namespace mech::typeset
