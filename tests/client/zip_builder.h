// Writes zips byte by byte, because no library writes the broken ones.
#pragma once

#include <zlib.h>

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace certiblock::test {

struct ZipEntry {
  std::string name;
  std::string content;
  int level = 6;  // 0 stores.
  std::optional<std::string> local_name;
  std::optional<uint32_t> crc;
  std::optional<uint32_t> stated_size;
  std::optional<uint32_t> stated_packed_size;
  std::optional<uint16_t> method;
  uint16_t flags = 0;
  uint32_t attributes = 0;
  std::string extra;
};

inline std::string LittleEndianBytes(uint64_t value, size_t size) {
  std::string bytes;
  for (size_t i = 0; i < size; ++i) bytes += static_cast<char>(value >> (8 * i));
  return bytes;
}

inline uint32_t Crc(const std::string& bytes) {
  return crc32(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
}

inline std::string Deflated(const std::string& bytes, int level) {
  uLongf size = compressBound(bytes.size());
  std::string packed(size, '\0');
  compress2(reinterpret_cast<Bytef*>(packed.data()), &size,
            reinterpret_cast<const Bytef*>(bytes.data()), bytes.size(), level);
  return packed.substr(2, size - 6);  // Without zlib's header and checksum.
}

// With a `prefix`, the offsets count it.
inline std::string BuildZip(const std::vector<ZipEntry>& entries, std::string prefix = "") {
  const auto le = LittleEndianBytes;
  std::string zip = std::move(prefix);
  std::string directory;
  for (const ZipEntry& entry : entries) {
    const std::string data = entry.level > 0 ? Deflated(entry.content, entry.level) : entry.content;
    const std::string common = le(20, 2) + le(entry.flags, 2) +
                               le(entry.method.value_or(entry.level > 0 ? 8 : 0), 2) +
                               le(0x5B216000, 4) + le(entry.crc.value_or(Crc(entry.content)), 4) +
                               le(entry.stated_packed_size.value_or(data.size()), 4) +
                               le(entry.stated_size.value_or(entry.content.size()), 4);
    directory += "PK\1\2" + le(20, 2) + common + le(entry.name.size(), 2) +
                 le(entry.extra.size(), 2) + le(0, 6) + le(entry.attributes, 4) +
                 le(zip.size(), 4) + entry.name + entry.extra;
    const std::string local_name = entry.local_name.value_or(entry.name);
    zip.append("PK\3\4").append(common).append(le(local_name.size(), 2)).append(le(0, 2));
    zip.append(local_name).append(data);
  }
  return zip + directory + "PK\5\6" + le(0, 4) + le(entries.size(), 2) + le(entries.size(), 2) +
         le(directory.size(), 4) + le(zip.size(), 4) + le(0, 2);
}

}  // namespace certiblock::test
