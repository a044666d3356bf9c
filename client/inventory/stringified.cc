#include "client/inventory/stringified.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdlib>

namespace certiblock {
namespace {

// What an escape adds to each byte.
constexpr std::array<uint8_t, 256> kEscapeGrowth = [] {
  std::array<uint8_t, 256> table{};
  std::fill_n(table.begin(), ' ', 5);
  for (const unsigned char c : std::string_view("\"\\\b\f\n\r\t")) table[c] = 1;
  return table;
}();

bool IsDigit(char c) { return c >= '0' && c <= '9'; }

// Up to 15 digits come back as they were written, if they were written in JavaScript's way.
bool IsWrittenBack(std::string_view token) {
  if (token.size() > 15 || token == "-0") return false;
  if (token.front() == '-') token.remove_prefix(1);
  bool fraction = false;
  for (const char c : token) {
    if (c != '.' && !IsDigit(c)) return false;
    fraction |= c == '.';
  }
  return !fraction || (token.back() != '0' && !token.starts_with("0.000000"));
}

int64_t NumberTokenSize(std::string_view token) {
  return IsWrittenBack(token) ? std::ssize(token) : StringifiedSize(Json::Number(token).number());
}

// Most items are written back as they stand, so this adds up only what changes.
int64_t PackedSize(std::string_view text) {
  Arena arena;
  int64_t bytes = std::ssize(text);
  for (const char* at = text.data(); *at != ']';) {
    const char* const start = at++;
    if (*start == '"') {
      bool escaped = false;
      for (; *at != '"'; ++at) {
        if (*at != '\\') continue;
        escaped = true;
        ++at;
      }
      ++at;
      if (escaped) bytes += StringifiedSize(Unescape({start + 1, at - 1}, arena)) - (at - start);
    } else if (*start == '-' || IsDigit(*start)) {
      while (IsDigit(*at)) ++at;
      if (*at != ',' || at - start > 15 || (start[0] == '-' && start[1] == '0')) {
        while (*at > ' ' && *at != ',' && *at != ']') ++at;
        bytes += NumberTokenSize({start, at}) - (at - start);
      }
    } else if (*start <= ' ') {
      --bytes;
    }
    if (*at == ',') ++at;
  }
  return bytes;
}

}  // namespace

int64_t StringifiedSize(std::string_view text) {
  int64_t bytes = std::ssize(text) + 2;
  if (IsPlainAscii(text)) return bytes;
  unsigned char previous = 0;
  for (const unsigned char c : text) {
    // Half an emoji is three bytes here and six as an escape.
    bytes += previous == 0xED && c >= 0xA0 ? 3 : kEscapeGrowth[c];
    previous = c;
  }
  return bytes;
}

int64_t StringifiedSize(double number) {
  if (!std::isfinite(number) || number == 0) return 1;
  std::array<char, 32> buffer{};
  const char* const first = buffer.data();
  const char* const last = std::to_chars(buffer.data(), buffer.data() + buffer.size(),
                                         std::abs(number), std::chars_format::scientific)
                               .ptr;
  const char* const mark = std::find(first, last, 'e');
  const int64_t digits = std::count_if(first, mark, IsDigit);
  int64_t exponent = 0;
  std::from_chars(mark + (mark[1] == '+' ? 2 : 1), last, exponent);

  const int64_t sign = number < 0 ? 1 : 0;
  if (exponent >= 21 || exponent < -6) {
    const int64_t size = std::abs(exponent);
    return sign + (mark - first) + 2 + (size >= 100 ? 3 : size >= 10 ? 2 : 1);
  }
  if (exponent < 0) return sign + 1 - exponent + digits;
  return sign + (digits > exponent + 1 ? digits + 1 : exponent + 1);
}

int64_t StringifiedSize(const Json& value) {
  if (value.is_string()) return StringifiedSize(value.text());
  if (value.is_number()) return NumberTokenSize(value.text());
  if (value.is_packed()) return PackedSize(value.text());
  if (!value.is_array() && !value.is_object()) return value.is_false() ? 5 : 4;
  int64_t bytes = 1;
  for (const Json& item : value.items()) {
    if (!item.absent()) bytes += StringifiedSize(item) + 1;
  }
  for (const auto& [key, member] : value.members()) {
    if (!member.absent()) bytes += StringifiedSize(key) + StringifiedSize(member) + 2;
  }
  return std::max<int64_t>(bytes, 2);
}

}  // namespace certiblock
