// What the project uses of C++20 and glibc that emscripten 3.1.6 lacks. Every source starts with
// it.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <compare>
#include <functional>
#include <memory>
#include <range/v3/algorithm.hpp>
#include <string>
#include <string_view>

namespace std {

namespace ranges {
using namespace ::ranges;

// range-v3's own moves some items onto themselves, which empties libc++'s strings.
template <typename Range, typename Less = std::less<>, typename Key = ::ranges::identity>
void stable_sort(Range&& range, Less less = {}, Key key = {}) {
  std::stable_sort(std::begin(range), std::end(range), [&](const auto& a, const auto& b) {
    return std::invoke(less, std::invoke(key, a), std::invoke(key, b));
  });
}
}  // namespace ranges

inline namespace _LIBCPP_ABI_NAMESPACE {

constexpr strong_ordering operator<=>(string_view a, string_view b) { return a.compare(b) <=> 0; }

template <typename T, size_t kSize>
constexpr strong_ordering operator<=>(const array<T, kSize>& a, const array<T, kSize>& b) {
  const auto [left, right] = std::mismatch(a.begin(), a.end(), b.begin());
  return left == a.end() ? strong_ordering::equal : *left <=> *right;
}

template <typename To, typename From>
constexpr To bit_cast(const From& from) {
  return __builtin_bit_cast(To, from);
}

template <typename Array>
unique_ptr<Array> make_unique_for_overwrite(size_t size) {
  return unique_ptr<Array>(new remove_extent_t<Array>[size]);
}

// Only with chars_format::scientific.
to_chars_result to_chars(char* first, char* last, double value, chars_format format);

}  // namespace _LIBCPP_ABI_NAMESPACE
}  // namespace std

enum { RENAME_NOREPLACE = 1, RENAME_EXCHANGE = 2 };
extern "C" int renameat2(int, const char* from, int, const char* to, unsigned flags);
