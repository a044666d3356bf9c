// How many bytes of UTF-8 JavaScript's JSON.stringify writes for a value.
#pragma once

#include <cstdint>
#include <cstring>
#include <string_view>

#include "checker/json/value.h"

namespace certiblock {

// Whether the text is all ASCII that needs no escape, as nearly every key and id is.
[[gnu::always_inline]] inline bool IsPlainAscii(std::string_view text) {
  constexpr uint64_t kEach = 0x0101010101010101;
  uint64_t marks = 0;
  // Eight bytes at once. A byte that is too large, too small or one of the two sets a top bit.
  const auto mark = [&marks](uint64_t bytes) {
    marks |= bytes | (bytes - ' ' * kEach) | ((bytes ^ '"' * kEach) - kEach) |
             ((bytes ^ '\\' * kEach) - kEach);
  };
  const auto load = [text]<typename Word>(Word word, size_t at) -> uint64_t {
    std::memcpy(&word, text.data() + at, sizeof word);
    return word;
  };
  if (text.size() >= 8) {
    for (size_t at = 0; at + 8 < text.size(); at += 8) mark(load(uint64_t{}, at));
    mark(load(uint64_t{}, text.size() - 8));
  } else if (text.size() >= 4) {
    mark(load(uint32_t{}, 0) << 32 | load(uint32_t{}, text.size() - 4));
  } else {
    for (const unsigned char c : text) mark(c * kEach);
  }
  return (marks & 0x80 * kEach) == 0;
}

int64_t StringifiedSize(std::string_view text);
// Scratch writes 0 for a number that is not finite.
int64_t StringifiedSize(double number);
// An absent value counts as null, as it does in an array.
int64_t StringifiedSize(const Json& value);

}  // namespace certiblock
