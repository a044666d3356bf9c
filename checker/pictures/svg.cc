// An SVG is read three ways: by the sanitizer as HTML, by Scratch's fix-ups with regular
// expressions, and by the browser as XML. They agree on where each tag starts and ends if "<" and
// ">" stand nowhere else, and no element makes HTML leave SVG or take tags for text. What is left
// to see an attribute's text is a script, an animation or a style, so those are refused or bounded.
#include "checker/pictures/svg.h"

#include <algorithm>
#include <array>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "checker/concat.h"

namespace certiblock {
namespace {

constexpr std::string_view kBlank = " \t\r\n";
// libxml2 refuses a longer attribute, unless it is told not to.
constexpr size_t kLongestPngUrl = 10'000'000;
// Of attributes in one tag, and of tags in one another. Each takes more room than its text.
constexpr size_t kMostMarkup = 4096;
// A fix-up replaces this wherever no space parts it from an "xmlns:", and base64 may hold spaces.
constexpr std::string_view kReservedNamespace = "/XML/1998/namespace";

// clang-format off
constexpr auto kPlainElements = std::to_array<std::string_view>({
    "svg", "g", "image", "path", "rect", "circle", "ellipse", "line", "polyline", "polygon", "text",
    "tspan", "textPath", "defs", "use", "symbol", "switch", "marker", "pattern", "mask", "clipPath",
    "linearGradient", "radialGradient", "stop", "title", "desc", "style", "metadata", "filter",
    "feBlend", "feColorMatrix", "feComposite", "feDropShadow", "feFlood", "feGaussianBlur",
    "feMerge", "feMergeNode", "feMorphology", "feOffset",
    // Inkscape's. These mean nothing in whatever namespace they are put.
    "sodipodi:namedview", "sodipodi:guide", "inkscape:grid", "inkscape:page", "rdf:RDF", "cc:Work",
    "dc:format", "dc:type", "dc:title"});
// clang-format on

bool HasAnyOf(std::string_view text, std::string_view letters) {
  return text.find_first_of(letters) != std::string_view::npos;
}

std::string_view WithoutBlanks(std::string_view text) {
  text.remove_prefix(std::min(text.size(), text.find_first_not_of(kBlank)));
  return text.substr(0, text.find_last_not_of(kBlank) + 1);
}

// Takes `start` and `end` off the text, if it has both.
bool Unwrap(std::string_view& text, std::string_view start, std::string_view end) {
  if (text.size() < start.size() + end.size() || !text.starts_with(start) || !text.ends_with(end)) {
    return false;
  }
  text = text.substr(start.size(), text.size() - start.size() - end.size());
  return true;
}

// A selector or attr() can look at an attribute, and an escape or an import can hide either.
bool IsBlindStyle(std::string_view css) {
  const std::string lower = absl::AsciiStrToLower(ToAbsl(css));
  return !HasAnyOf(css, "[\\&") && !absl::StrContains(lower, "attr(") &&
         !absl::StrContains(lower, "@import");
}

struct SvgAttribute {
  std::string_view name;
  std::string_view value;
};

std::optional<std::vector<SvgAttribute>> ReadAttributes(std::string_view rest) {
  std::vector<SvgAttribute> attributes;
  while (!WithoutBlanks(rest).empty()) {
    const size_t equals = rest.find('=');
    if (!HasAnyOf(rest.substr(0, 1), kBlank) || equals >= rest.size()) return std::nullopt;
    const std::string_view name = WithoutBlanks(rest.substr(0, equals));
    rest = WithoutBlanks(rest.substr(equals + 1));
    if (name.empty() || HasAnyOf(name, " \t\r\n\f/\"'") || !HasAnyOf(rest.substr(0, 1), "\"'")) {
      return std::nullopt;
    }
    const size_t end = rest.find(rest[0], 1);
    if (end >= rest.size() || attributes.size() == kMostMarkup) return std::nullopt;
    attributes.push_back({name, rest.substr(1, end - 1)});
    rest.remove_prefix(end + 1);
  }
  return attributes;
}

// Scratch reads UTF-8 whatever is declared, but a thumbnail goes by the declaration.
bool DeclaresAsciiMarkup(std::string_view declaration) {
  const auto attributes = ReadAttributes(declaration);
  return attributes && std::ranges::all_of(*attributes, [](const SvgAttribute& it) {
           const std::string value = absl::AsciiStrToLower(ToAbsl(it.value));
           return it.name != "encoding" || value == "utf-8" || value == "iso-8859-1";
         });
}

class SvgScanner {
 public:
  // Takes what stands between a "<" and the next ">".
  bool Markup(std::string_view tag) {
    if (Unwrap(tag, "![CDATA[", "]]")) return !open_.empty() && Text(tag);
    // Within these HTML reads on as HTML, and a style must be one piece to be judged.
    if (In("title") || In("desc") || In("style")) return Close(tag);
    if (Unwrap(tag, "!--", "--")) return tag.find("--") == std::string_view::npos;
    if (Unwrap(tag, "?xml", "?")) return !rooted_ && DeclaresAsciiMarkup(tag);
    if (tag.starts_with("!DOCTYPE")) {
      return !rooted_ && !HasAnyOf(tag, "['") && std::ranges::count(tag, '"') % 2 == 0;
    }
    return tag.starts_with('/') ? Close(tag) : Open(tag);
  }

  bool Text(std::string_view text) {
    if (In("style")) styles_ += text;
    return !open_.empty() || WithoutBlanks(text).empty();
  }

  [[nodiscard]] bool Finished() const { return rooted_ && open_.empty() && IsBlindStyle(styles_); }

  std::vector<std::string_view> pngs;

 private:
  [[nodiscard]] bool In(std::string_view name) const {
    return !open_.empty() && open_.back() == name;
  }

  bool Close(std::string_view tag) {
    if (!Unwrap(tag, "/", "") || !In(tag.substr(0, tag.find_last_not_of(kBlank) + 1))) return false;
    open_.pop_back();
    return true;
  }

  bool Open(std::string_view tag) {
    const bool childless = Unwrap(tag, "", "/");
    const std::string_view name = tag.substr(0, tag.find_first_of(kBlank));
    const auto attributes = ReadAttributes(tag.substr(name.size()));
    if (!attributes || std::ranges::count(kPlainElements, name) == 0 ||
        open_.size() == kMostMarkup || (open_.empty() && (rooted_ || name != "svg"))) {
      return false;
    }
    rooted_ = true;
    if (!childless) open_.push_back(name);
    return std::ranges::all_of(*attributes, [&](const auto& it) { return Attribute(name, it); });
  }

  bool Attribute(std::string_view element, const SvgAttribute& attribute) {
    const auto& [name, value] = attribute;
    if (name == "xmlns") return value == "http://www.w3.org/2000/svg";
    if (name == "xmlns:xlink") return value == "http://www.w3.org/1999/xlink";
    if (absl::StartsWithIgnoreCase(ToAbsl(name), "on")) return false;
    if (element != "image") return true;
    if (name != "href" && name != "xlink:href") {
      return name.starts_with("data-") || HasAnyOf(name, ":") || IsBlindStyle(value);
    }
    if (value.starts_with(kPngUrl)) pngs.push_back(value.substr(kPngUrl.size()));
    return true;
  }

  std::vector<std::string_view> open_;
  bool rooted_ = false;
  std::string styles_;
};

}  // namespace

std::optional<std::vector<std::string_view>> EmbeddedPngs(std::string_view svg) {
  Unwrap(svg, "\xEF\xBB\xBF", "");
  if (svg.find(kReservedNamespace) != std::string_view::npos) return std::nullopt;
  SvgScanner scanner;
  for (size_t start = svg.find('<'); start < svg.size(); start = svg.find('<')) {
    const size_t end = svg.find('>');
    if (end >= svg.size() || end < start || svg.find('<', start + 1) < end ||
        !scanner.Text(svg.substr(0, start)) ||
        !scanner.Markup(svg.substr(start + 1, end - start - 1))) {
      return std::nullopt;
    }
    svg.remove_prefix(end + 1);
  }
  if (!scanner.Text(svg) || !scanner.Finished()) return std::nullopt;
  return std::move(scanner.pngs);
}

std::optional<std::string> DecodeEmbedded(std::string_view text) {
  if (text.size() + kPngUrl.size() > kLongestPngUrl) return std::nullopt;
  const std::string letters = absl::StrReplaceAll(
      ToAbsl(text), {{" ", ""}, {"\t", ""}, {"\r", ""}, {"\n", ""}, {"&#10;", ""}, {"&#xA;", ""}});
  std::string bytes;
  if (!absl::Base64Unescape(letters, &bytes) || absl::Base64Escape(bytes) != letters) {
    return std::nullopt;
  }
  return bytes;
}

}  // namespace certiblock
