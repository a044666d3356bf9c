#include <array>
#include <random>

#include "checker/concat.h"
#include "tests/fuzz/targets.h"

namespace certiblock::fuzz {
namespace {

// clang-format off
constexpr auto kOddValues = std::to_array<std::string_view>({
  "null", "true", "false", "0", "-0", "-1", "1", "2", "3", "13", "0.5", "1e999", "4294967296",
  "100000000000000000000", "[]", "{}", "[[]]", "[1,null]", "[3,null,null]", R"([4,"1"])",
  R"([11,"a","b"])", R"([12,"a","b",0,0])", R"([13,"a",null])", R"("")", R"("0")", R"("[]")",
  R"("__proto__")", R"("constructor")", R"("\ud83d")", R"("a\bb")", R"("<&>")", R"("\u0000")",
  R"("_myself_")", R"("_stage_")", R"("SUBSTACK")", R"("mutation")", R"("custom_block")"});
// clang-format on

struct TextSpan {
  size_t begin;
  size_t end;
};

// Every string, other scalar and container, keys included. The text need not be well formed.
std::vector<TextSpan> ValueSpans(std::string_view text) {
  std::vector<TextSpan> spans;
  std::vector<size_t> open;
  for (size_t at = 0; at < text.size();) {
    const size_t begin = at++;
    const char first = text[begin];
    if (first == '[' || first == '{') {
      open.push_back(begin);
    } else if ((first == ']' || first == '}') && !open.empty()) {
      spans.push_back({open.back(), at});
      open.pop_back();
    } else if (first == '"') {
      while (at < text.size() && text[at] != '"') at += text[at] == '\\' ? 2 : 1;
      at = std::min(at + 1, text.size());
      spans.push_back({begin, at});
    } else if (first > ' ' && first != ',' && first != ':') {
      at = std::min(text.find_first_of(",]} \n", at), text.size());
      spans.push_back({begin, at});
    }
  }
  return spans;
}

}  // namespace

std::string MutateJson(std::string_view text, uint32_t seed) {
  const std::vector<TextSpan> spans = ValueSpans(text);
  if (spans.empty()) return "{}";
  std::mt19937 random(seed);
  const auto slice = [&](TextSpan span) { return text.substr(span.begin, span.end - span.begin); };
  const auto splice = [&](TextSpan span, std::string_view with) {
    return Concat(text.substr(0, span.begin), with, text.substr(span.end));
  };
  TextSpan span = spans[random() % spans.size()];
  const bool key = text.substr(span.end).starts_with(':');
  const uint32_t choice = random() % 8;
  if (choice < 4) {
    // A value of the same sort is the likeliest to pass the schema.
    TextSpan other = span;
    for (int tries = 0; tries < 16; ++tries) {
      other = spans[random() % spans.size()];
      if (text[other.begin] == text[span.begin]) break;
    }
    return splice(span, slice(other));
  }
  if (!key && choice < 7) return splice(span, kOddValues[random() % kOddValues.size()]);
  if (key) {
    const size_t after_key = span.end;
    const auto value = std::min_element(spans.begin(), spans.end(), [&](TextSpan a, TextSpan b) {
      return a.begin - after_key < b.begin - after_key;  // Earlier ones wrap round.
    });
    span.end = std::max(span.end, value->end);
  }
  if (random() % 4 == 0) return splice(span, Concat(slice(span), ",", slice(span)));
  if (text.substr(span.end).starts_with(',')) {
    ++span.end;
  } else if (span.begin > 0 && text[span.begin - 1] == ',') {
    --span.begin;
  }
  return splice(span, "");
}

}  // namespace certiblock::fuzz
