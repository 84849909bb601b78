// `mech doc`. A Markdown parser would not say which bytes a block came from, and all the others must pass through,
// so only as much is recognised here as it takes to find fences and code spans.
#include "course/notebook.hpp"
#include "grammar/decode.hpp"
#include "grammar/unicode.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace mech::course {
namespace {

constexpr auto none = std::string_view::npos;
constexpr std::string_view mark = "\uFEFF";

struct Line {
    std::string_view text;
    std::string_view end;
    std::size_t lead = 0; ///< Its indentation, quote marks and list marker.

    [[nodiscard]] std::string_view body() const { return text.substr(lead); }
    [[nodiscard]] bool has_marker() const { return text.substr(0, lead).find_first_not_of(" \t>") != none; }
    [[nodiscard]] auto quotes() const {
        return std::count(text.begin(), text.begin() + static_cast<std::ptrdiff_t>(lead), '>');
    }
    /// Columns after the last quote mark.
    [[nodiscard]] std::size_t indent() const {
        const std::string_view blank = text.substr(0, lead).substr(text.substr(0, lead).rfind('>') + 1);
        return blank.size() + 3 * static_cast<std::size_t>(std::count(blank.begin(), blank.end(), '\t')) -
               (quotes() > 0 && !blank.empty() ? 1 : 0);
    }
};

std::vector<Line> lines_of(std::string_view bytes) {
    std::vector<Line> lines;
    while (!bytes.empty()) {
        const std::string_view text = bytes.substr(0, bytes.find_first_of("\r\n"));
        const std::string_view end = bytes.substr(text.size(), bytes.substr(text.size()).starts_with("\r\n") ? 2 : 1);
        std::size_t lead = std::min(text.size(), text.find_first_not_of(" \t>"));
        const std::size_t marker = std::min(text.size(), text.find_first_not_of("0123456789", lead));
        if (marker + 1 < text.size() && text[marker + 1] == ' ' &&
            text.find_first_of(marker > lead ? ".)" : "-+*", marker) == marker) {
            lead = std::min(text.size(), text.find_first_not_of(' ', marker + 1));
        }
        lines.push_back({text, end, lead});
        bytes.remove_prefix(text.size() + end.size());
    }
    return lines;
}

std::string_view fence_of(std::string_view body) {
    const std::string_view run = body.substr(0, body.empty() ? 0 : body.find_first_not_of(body[0]));
    return run.starts_with("~~~") || (run.starts_with("```") && body.find('`', run.size()) == none) ? run : "";
}

/// Of `mech show=answers`, `{.mech file="a b.mech"}` and `{mech}`; nothing for another language.
std::optional<std::map<std::string, std::string>> settings_of(const std::string& info) {
    std::vector<std::string> words(1);
    char quote = 0;
    for (const char c : info) {
        if (c == quote || (quote == 0 && (c == '"' || c == '\''))) {
            quote = quote == 0 ? c : '\0';
        } else if (quote != 0 || std::string_view(" \t{},").find(c) == none) {
            words.back() += c;
        } else if (!words.back().empty()) {
            words.emplace_back();
        }
    }
    if (words[0] != "mech" && std::count(words.begin(), words.end(), ".mech") == 0) {
        return std::nullopt;
    }
    std::map<std::string, std::string> settings;
    for (const std::string& word : words) {
        if (!word.empty() && word != "mech" && word[0] != '.' && word[0] != '#') {
            const std::size_t sign = std::min(word.size(), word.find('='));
            settings[word.substr(0, sign)] = word.substr(std::min(word.size(), sign + 1));
        }
    }
    return settings;
}

class Weaver {
public:
    Weaver(const Script& script, std::string_view bytes, std::optional<Show> show, std::string figure_folder,
           const Options& options)
        : name_(script.name), figure_folder_(std::move(figure_folder)), notebook_(options, show),
          lines_(lines_of(bytes)) {
        for (std::string_view rest = bytes; !rest.empty() && is_utf8_; rest.remove_prefix(first_character(rest).size)) {
            is_utf8_ = first_character(rest).size > 0;
        }
    }

    Report run() {
        std::size_t list_indent = 0;
        while (at_ < lines_.size()) {
            const Line& line = lines_[at_];
            const bool is_code = line.indent() >= list_indent + 4 && !(line.has_marker() && list_indent > 0);
            if (!line.body().empty() && !is_code) {
                list_indent = line.has_marker() ? line.indent() : std::min(list_indent, line.indent());
            }
            if (at_ == 0 && line.text == "---" && lines_.size() > 1 && !lines_[1].text.empty()) {
                copy_through(
                    last_where([](const Line& l) { return l.text == "---" || l.text == "..."; }, 1).value_or(0));
            } else if (line.body().empty() || is_code) {
                copy_through(at_);
            } else if (line.body().starts_with("<!--")) {
                copy_through(last_where([](const Line& l) { return l.text.find("-->") != none; }, at_)
                                 .value_or(lines_.size() - 1));
            } else {
                fence_of(line.body()).empty() ? read_paragraph() : read_fence();
            }
        }
        report_.result = notebook_.finish();
        return std::move(report_);
    }

private:
    template <typename Test>
    [[nodiscard]] std::optional<std::size_t> last_where(const Test& test, std::size_t from) const {
        const auto found = std::find_if(lines_.begin() + static_cast<std::ptrdiff_t>(from), lines_.end(), test);
        return found != lines_.end() ? std::optional(static_cast<std::size_t>(found - lines_.begin())) : std::nullopt;
    }

    void copy_through(std::size_t last) {
        for (; at_ <= last; ++at_) {
            report_.text.append(lines_[at_].text).append(lines_[at_].end);
        }
    }

    /// A document in Windows-1252 stays one.
    void insert(std::string_view text) {
        for (Character c = first_character(text); c.size > 0; text.remove_prefix(c.size), c = first_character(text)) {
            report_.text += is_utf8_ || c.size == 1 ? std::string(text.substr(0, c.size))
                                                    : fmt::format("&#{};", static_cast<unsigned>(c.code));
        }
    }

    void read_fence() {
        const Line opening = lines_[at_];
        const std::string_view fence = fence_of(opening.body());
        const auto closing = last_where(
            [&](const Line& l) {
                const std::string_view own = fence_of(l.body());
                return own.starts_with(fence) && l.body().find_first_not_of(" \t", own.size()) == none &&
                       !l.has_marker() && l.quotes() == opening.quotes() && l.indent() < opening.indent() + 4;
            },
            at_ + 1);
        const auto settings = settings_of(decode(opening.body().substr(fence.size())).text);
        const std::size_t last = closing.value_or(lines_.size() - 1);
        if (!settings) {
            return copy_through(last);
        }
        std::string code;
        for (std::size_t i = at_ + 1; i < closing.value_or(lines_.size()); ++i) {
            const std::string_view text = lines_[i].text;
            const std::size_t lead = std::min({opening.lead, text.size(), text.find_first_not_of(" \t>")});
            code += std::string(lead, ' ') + decode(text.substr(lead)).text + "\n";
        }
        typeset::Block page = notebook_.block(
            code, *settings, {name_, static_cast<int>(at_ + 1), static_cast<int>(opening.lead + 1)}, level_ + 1);
        if (page.kind == typeset::Block::Kind::code && !settings->contains("file")) {
            report_.text.append(opening.text.substr(0, opening.lead + fence.size())).append("mech").append(opening.end);
            ++at_;
            return copy_through(last);
        }
        write(page, opening, last);
        at_ = last + 1;
    }

    void write(typeset::Block& page, const Line& opening, std::size_t last) {
        ++blocks_;
        publish::change_drawings(
            page, [&](typeset::Drawing& drawing) { drawing.name = fmt::format("{}-{}", blocks_, drawing.name); });
        const Report written = publish::write(page, "", {Format::markdown, Show::solution, figure_folder_});
        report_.files.insert(report_.files.end(), written.files.begin(), written.files.end());
        std::string margin(opening.text.substr(0, opening.lead));
        const std::string_view end = opening.end.empty() ? "\n" : opening.end;
        const auto is_text = [&](std::size_t i) { return i < lines_.size() && !lines_[i].body().empty(); };
        // A fence needs no blank line round it, and what replaces it does.
        const std::string text = written.text == "\n" ? (is_text(at_ - 1) && is_text(last + 1) ? "\n" : "")
                                                      : (is_text(at_ - 1) && !opening.has_marker() ? "\n" : "") +
                                                            written.text + (is_text(last + 1) ? "\n" : "");
        for (const Line& line : lines_of(text)) {
            report_.text += line.text.empty() ? margin.substr(0, margin.find_last_not_of(' ') + 1) : margin;
            insert(line.text);
            report_.text += end;
            std::replace_if(
                margin.begin(), margin.end(), [](char c) { return c != '>' && c != '\t'; }, ' ');
        }
    }

    void read_paragraph() {
        const std::size_t first = at_;
        const std::size_t hashes = lines_[at_].body().find_first_not_of('#');
        const bool is_heading = hashes > 0 && hashes != none && lines_[at_].body()[hashes] == ' ';
        level_ = is_heading ? static_cast<int>(hashes) : level_;
        at_ = last_where(
                  [&](const Line& l) {
                      return is_heading || l.body().empty() || l.has_marker() || l.body().starts_with('#') ||
                             l.body().starts_with("<!--") || !fence_of(l.body()).empty();
                  },
                  at_ + 1)
                  .value_or(lines_.size());
        const Line& last = lines_[at_ - 1];
        const char* const start = lines_[first].text.data();
        const std::string_view text(start, static_cast<std::size_t>(last.end.data() + last.end.size() - start));
        std::size_t done = 0;
        for (std::size_t open = text.find_first_of("`\\"); open != none; open = text.find_first_of("`\\", open)) {
            const std::size_t size =
                text[open] == '\\' ? 2 : std::min(text.size(), text.find_first_not_of('`', open)) - open;
            const std::size_t close = text[open] == '\\' ? none : closing_ticks(text, open + size, size);
            const std::size_t start = close == none ? none : text.find_first_not_of(' ', open + size);
            if (close != none && close > start + 5 && text.substr(start).starts_with("mech") &&
                text.find_first_of(" \r\n", start) == start + 4) {
                report_.text += text.substr(done, open - done);
                insert(value_at(text, start + 5, close, first));
                done = close + size;
            }
            open = (close != none ? close : open) + size;
        }
        report_.text += text.substr(done);
    }

    static std::size_t closing_ticks(std::string_view text, std::size_t from, std::size_t size) {
        for (from = text.find('`', from); from != none;) {
            const std::size_t end = std::min(text.size(), text.find_first_not_of('`', from));
            if (end - from == size) {
                return from;
            }
            from = text.find('`', end);
        }
        return none;
    }

    std::string value_at(std::string_view paragraph, std::size_t start, std::size_t end, std::size_t first_line) {
        const std::string before = decode(paragraph.substr(0, start)).text;
        const Spot spot{
            name_, static_cast<int>(first_line) + 1 + static_cast<int>(std::count(before.begin(), before.end(), '\n')),
            1 + static_cast<int>(character_count(before.substr(before.rfind('\n') + 1)))};
        std::string expression;
        for (const Line& line : lines_of(paragraph.substr(start, end - start))) {
            expression +=
                expression.empty()
                    ? decode(line.text).text
                    : " " +
                          decode(line.text.substr(std::min(line.text.size(), line.text.find_first_not_of(" >")))).text;
        }
        return to_markdown(typeset::Text{notebook_.value(expression, spot)});
    }

    std::string name_;
    std::string figure_folder_;
    Notebook notebook_;
    std::vector<Line> lines_;
    std::size_t at_ = 0;
    int level_ = 1;
    int blocks_ = 0;
    bool is_utf8_ = true;
    Report report_;
};

} // namespace

Report weave(const Script& markdown, std::optional<Show> show, const std::string& figure_folder,
             const Options& options) {
    // UTF-16 has no bytes in common with what is put in, so it comes out as UTF-8.
    const bool is_wide = markdown.bytes.find('\0') != none || markdown.bytes.size() > max_script_bytes;
    const Decoded decoded = is_wide ? decode(markdown.bytes) : Decoded{};
    if (!decoded.refusal.empty() || markdown.bytes.size() > max_script_bytes) {
        throw UsageError(markdown.name + " is not a Markdown document of a size that mech reads");
    }
    const std::string_view bytes = is_wide ? decoded.text : markdown.bytes;
    const std::size_t lead = bytes.starts_with(mark) ? mark.size() : 0;
    Report report;
    with_overrides({options.digits}, report.result, [&](Overrides& /*unused*/) {
        report = Weaver(markdown, bytes.substr(lead), show, figure_folder, options).run();
    });
    report.text.insert(0, bytes.substr(0, lead));
    return report.result.succeeded() ? report : Report{"", {}, report.result};
}

} // namespace mech::course
