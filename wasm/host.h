// What both modules ask of JavaScript. client/web/src/wasm/instance.ts is the other side.
#pragma once

#include <cstddef>

#define CERTIBLOCK_IMPORT(name) [[clang::import_module("host"), clang::import_name(name)]]
#define CERTIBLOCK_EXPORT(name) [[gnu::used, clang::export_name(name)]]

namespace certiblock::host {

CERTIBLOCK_IMPORT("grow") bool Grow(size_t pages);
CERTIBLOCK_IMPORT("sha256") void Sha256(const void* bytes, size_t size, unsigned char* digest);
CERTIBLOCK_IMPORT("md5") void Md5(const void* bytes, size_t size, unsigned char* digest);
// The fewest digits that read back as `value`, as in 1.5e+03: at most 24 bytes. Returns their
// count.
CERTIBLOCK_IMPORT("scientific") size_t Scientific(double value, char* text);

}  // namespace certiblock::host
