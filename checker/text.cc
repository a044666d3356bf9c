#include "checker/text.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_replace.h"
#include "checker/concat.h"
#include "checker/letter_cases.h"

namespace certiblock {
namespace {

constexpr char32_t kReplacement = 0xFFFD;

// Hebrew to Myanmar, Ethiopic, Khmer, the scripts of China, Japan and Korea, symbols and emoji.
bool HasNoCase(char32_t point) {
  constexpr auto kRanges = std::to_array<std::pair<char32_t, char32_t>>({{0x0590, 0x109F},
                                                                         {0x1100, 0x139F},
                                                                         {0x1780, 0x18AF},
                                                                         {0x2190, 0x2BFF},
                                                                         {0x2E80, 0xA63F},
                                                                         {0xAC00, 0xD7FF},
                                                                         {0x1F000, 0x1FAFF}});
  return std::ranges::any_of(kRanges,
                             [&](auto it) { return point >= it.first && point <= it.second; });
}

// What a code point outside ASCII adds to a CaseKey.
std::string CapitalsOf(char32_t point) {
  const auto* spelt = std::ranges::lower_bound(kSpeltLetters, point, {}, &SpeltLetter::letter);
  if (spelt != kSpeltLetters.end() && spelt->letter == point) return std::string(spelt->capitals);
  const auto* run = std::ranges::lower_bound(kLetterRuns, point, {}, &LetterRun::last);
  if (run != kLetterRuns.end() && run->Holds(point)) return EncodeCodePoint(point + run->shift);
  const bool kept = HasNoCase(point) || std::ranges::any_of(kLetterRuns, [&](const LetterRun& it) {
                      return it.Holds(point - it.shift);
                    });
  return kept ? EncodeCodePoint(point) : "";
}

}  // namespace

std::string EncodeCodePoint(char32_t point) {
  if (point < 0x80) return {static_cast<char>(point)};
  const int tail = point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
  std::string bytes = {static_cast<char>((0xFF80 >> tail) | (point >> (6 * tail)))};
  for (int i = tail - 1; i >= 0; --i) bytes += static_cast<char>(0x80 | ((point >> (6 * i)) & 63));
  return bytes;
}

char32_t TakeCodePoint(std::string_view& rest) {
  const auto lead = static_cast<unsigned char>(rest.front());
  const size_t length = lead < 0xC0 ? 1 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  const std::string_view bytes = rest.substr(0, length);
  char32_t point = length == 1 ? lead : lead & (0x7F >> length);
  for (const char byte : bytes.substr(1)) point = (point << 6) | (byte & 63);
  const bool valid = lead < 0x80 || (point <= 0x10FFFF && EncodeCodePoint(point) == bytes);
  rest.remove_prefix(valid ? length : 1);
  return valid ? point : kReplacement;
}

std::string Printable(std::string_view text) {
  if (std::all_of(text.begin(), text.end(), absl::ascii_isascii)) return std::string(text);
  std::string printable;
  while (!text.empty()) {
    const char32_t point = TakeCodePoint(text);
    printable += EncodeCodePoint(point >= 0xD800 && point <= 0xDFFF ? kReplacement : point);
  }
  return printable;
}

bool IsInheritedName(std::string_view name) {
  static constexpr auto kNames = std::to_array<std::string_view>(
      {"constructor", "hasOwnProperty", "isPrototypeOf", "valueOf", "propertyIsEnumerable",
       "toLocaleString", "toString", "__proto__", "__defineGetter__", "__defineSetter__",
       "__lookupGetter__", "__lookupSetter__"});
#pragma GCC unroll 16
  for (const std::string_view inherited : kNames) {
    if (name == inherited) return true;
  }
  return false;
}

bool IsReservedName(std::string_view name) {
  return name.empty() || name == "null" || name == "undefined" || IsInheritedName(name);
}

std::optional<std::string> EscapedId(std::string_view id) {
  static constexpr std::array<bool, 256> kUnsafe = [] {
    std::array<bool, 256> table{};
    for (const unsigned char c : {'<', '>', '&', '\'', '"'}) table[c] = true;
    return table;
  }();
  if (std::none_of(id.begin(), id.end(), [](unsigned char c) { return kUnsafe[c]; }))
    return std::nullopt;
  return absl::StrReplaceAll(
      ToAbsl(id), {{"<", "lt"}, {">", "gt"}, {"&", "amp"}, {"'", "apos"}, {"\"", "quot"}});
}

std::string CaseKey(std::string_view name) {
  std::string key;
  while (!name.empty()) {
    const char32_t point = TakeCodePoint(name);
    if (point < 0x80) {
      key += absl::ascii_toupper(static_cast<unsigned char>(point));
    } else {
      key += CapitalsOf(point);
    }
  }
  return key;
}

std::string_view WithoutTrailingDigits(std::string_view name) {
  return name.substr(0, name.find_last_not_of("0123456789") + 1);
}

bool MayBeNumber(std::string_view text) {
  while (!text.empty()) {
    if (text.starts_with("Infinity")) return true;
    const char32_t point = TakeCodePoint(text);
    const bool space = point <= ' ' || point == 0xA0 || point == 0x1680 || point == 0x180E ||
                       (point >= 0x2000 && point <= 0x205F) || point == 0x3000 || point == 0xFEFF;
    if (!space && point != '+' && point != '-' && point != '.') return point >= '0' && point <= '9';
  }
  return false;
}

std::optional<double> PlainNumber(std::string_view text) {
  if (text.empty()) return 0;
  double value = 0;
  if (text.find_first_not_of("0123456789.-eE") != std::string_view::npos ||
      !absl::SimpleAtod(ToAbsl(text), &value) || !std::isfinite(value)) {
    return std::nullopt;
  }
  return value;
}

}  // namespace certiblock
