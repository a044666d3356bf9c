#include "checker/model/image_size.h"

#include <algorithm>
#include <cstdint>
#include <vector>

#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
#include "checker/concat.h"
#include "checker/text.h"

namespace certiblock {
namespace {

constexpr std::string_view kXmlSpace = " \t\r\n";

void SkipSpace(std::string_view& rest) {
  rest.remove_prefix(std::min(rest.size(), rest.find_first_not_of(kXmlSpace)));
}

// Moves past `end`, or to the end of the text, and returns what came before it.
std::string_view TakeUntil(std::string_view& rest, std::string_view end) {
  const std::string_view taken = rest.substr(0, rest.find(end));
  rest.remove_prefix(std::min(rest.size(), taken.size() + end.size()));
  return taken;
}

std::optional<ImageBox> ParseViewBox(std::string_view text) {
  std::vector<double> numbers;
  // Browsers drop a viewBox with a stray comma, so each must stand between two numbers.
  for (const absl::string_view group : absl::StrSplit(ToAbsl(text), ',')) {
    const size_t before = numbers.size();
    for (const absl::string_view word : absl::StrSplit(group, ' ', absl::SkipEmpty())) {
      const std::optional<double> number = PlainNumber(FromAbsl(word));
      if (!number || absl::StrContains(word, ".e") || absl::StrContains(word, ".E") ||
          word.back() == '.') {
        return std::nullopt;
      }
      numbers.push_back(*number);
    }
    if (numbers.size() == before) return std::nullopt;
  }
  if (numbers.size() != 4) return std::nullopt;
  return ImageBox{numbers[0], numbers[1], numbers[2], numbers[3]};
}

std::optional<ImageBox> ReadSvgBox(std::string_view rest) {
  if (rest.starts_with("\xEF\xBB\xBF")) rest.remove_prefix(3);
  for (SkipSpace(rest); rest.starts_with("<?") || rest.starts_with("<!"); SkipSpace(rest)) {
    const std::string_view end = rest.starts_with("<?")     ? "?>"
                                 : rest.starts_with("<!--") ? "-->"
                                                            : ">";
    // Markup hidden in the prologue reads differently to the sanitizer and to the XML parser.
    if (TakeUntil(rest, end).find_first_of("<>[", 1) != std::string_view::npos) return std::nullopt;
  }
  if (!rest.starts_with("<svg") || rest.find_first_of(kXmlSpace) != 4) return std::nullopt;
  rest.remove_prefix(4);

  std::optional<ImageBox> box;
  for (SkipSpace(rest); !rest.starts_with('>') && !rest.starts_with("/>"); SkipSpace(rest)) {
    const std::string_view name = TakeUntil(rest, "=");
    if (name.find_first_of(" \t\r\n<>") != std::string_view::npos) return std::nullopt;
    if (!rest.starts_with('"') && !rest.starts_with('\'')) return std::nullopt;
    const std::string_view quote = rest.substr(0, 1);
    rest.remove_prefix(1);
    const std::string_view value = TakeUntil(rest, quote);
    if (!absl::EqualsIgnoreCase(ToAbsl(name), "viewBox")) continue;
    if (box || name != "viewBox" || !(box = ParseViewBox(value))) return std::nullopt;
  }
  return box;
}

std::optional<ImageBox> ReadPngBox(std::string_view bytes) {
  constexpr std::string_view kStart("\x89PNG\r\n\x1A\n\0\0\0\rIHDR", 16);
  // An EXIF chunk can turn the picture.
  if (!bytes.starts_with(kStart) || bytes.size() < 24 || bytes.find("eXIf") < bytes.size()) {
    return std::nullopt;
  }
  const auto big_endian = [&](size_t offset) {
    uint32_t value = 0;
    for (const char byte : bytes.substr(offset, 4)) value = (value << 8) | (byte & 0xFF);
    return static_cast<double>(value);
  };
  return ImageBox{0, 0, big_endian(16), big_endian(20)};
}

}  // namespace

std::optional<ImageBox> ReadImageBox(std::string_view bytes, bool vector) {
  return vector ? ReadSvgBox(bytes) : ReadPngBox(bytes);
}

}  // namespace certiblock
