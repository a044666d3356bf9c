// What command.wasm asks of Node. client/web/src/node/command.ts is the other side.
//
// A call returns minus errno where it fails. One that has bytes to give returns their count, and
// Taken then fetches them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>

#include "wasm/host.h"

namespace certiblock::node {

CERTIBLOCK_IMPORT("take") void Take(char* bytes);

inline std::optional<std::string> Taken(int size) {
  if (size < 0) return std::nullopt;
  std::string bytes(size, '\0');
  Take(bytes.data());
  return bytes;
}

}  // namespace certiblock::node
