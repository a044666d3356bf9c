// The ends of the C and C++ libraries that reach the host.
#include <array>
#include <charconv>
#include <cstdlib>
#include <new>

#include "wasm/host.h"

// The host learns of every failure, and may set a limit of its own.
extern "C" int __wrap_emscripten_resize_heap(size_t bytes) {
  constexpr size_t kPageBytes = 65536;
  return certiblock::host::Grow((bytes - 1) / kPageBytes + 1 - __builtin_wasm_memory_size(0));
}

CERTIBLOCK_EXPORT("allocate") void* Allocate(size_t bytes) { return std::malloc(bytes); }

std::to_chars_result std::to_chars(char* first, char* last, double value, chars_format format) {
  if (format != chars_format::scientific) return {last, errc::not_supported};
  std::array<char, 24> text{};
  const size_t size = certiblock::host::Scientific(value, text.data());
  if (size > static_cast<size_t>(last - first)) return {last, errc::value_too_large};
  return {std::copy_n(text.data(), size, first), errc()};
}
