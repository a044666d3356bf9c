#include "client/project/zip_archive.h"

#include <zlib.h>

#include <climits>
#include <utility>

#include "checker/concat.h"
#include "client/project/zip_writer.h"

namespace certiblock {

absl::StatusOr<std::unique_ptr<ZipArchive>> ZipArchive::Open(std::string bytes,
                                                             size_t max_entries) {
  auto self = std::make_unique<ZipArchive>();
  self->bytes_ = std::move(bytes);
  // JSZip's numbers have 31 bits and a sign.
  if (self->bytes_.size() > INT_MAX) return absl::OutOfRangeError("is too large for Scratch");
  absl::StatusOr<std::vector<ZipHeader>> headers = ReadZipHeaders(self->bytes_, max_entries);
  if (!headers.ok()) return headers.status();
  for (ZipHeader& header : *headers) {
    if (header.folder) continue;
    self->entries_.push_back({header.path, header.size});
    self->files_.push_back(std::move(header));
  }
  return self;
}

// Scratch never looks at checksums, and there are projects that load with a wrong one.
absl::StatusOr<std::string> ZipArchive::Read(size_t entry) const {
  const ZipHeader& file = files_[entry];
  const auto damaged = [&](const char* why) {
    return DamagedZip(Concat("\"", file.path, "\": ", why));
  };
  // JSZip does not look at the data of a file that is said to be empty.
  if (file.size == 0) return std::string();
  if (file.size >= INT_MAX) return damaged("it is too large for Scratch");
  if (!file.deflated) {
    if (file.data.size() != file.size) return damaged("its size is not as stated");
    return std::string(file.data);
  }

  // With zlib, which refuses the same streams as JSZip's port of it. libdeflate takes more.
  std::string bytes(file.size + 1, '\0');
  z_stream stream = {.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(file.data.data())),
                     .avail_in = static_cast<uInt>(file.data.size()),
                     .next_out = reinterpret_cast<Bytef*>(bytes.data()),
                     .avail_out = static_cast<uInt>(bytes.size())};
  if (inflateInit2(&stream, -MAX_WBITS) != Z_OK) {
    return absl::ResourceExhaustedError("out of memory");
  }
  const int result = inflate(&stream, Z_FINISH);
  inflateEnd(&stream);
  if (result == Z_MEM_ERROR) return absl::ResourceExhaustedError("out of memory");
  if (result != Z_STREAM_END && stream.avail_out > 0) {
    return damaged("its compressed data is broken or unfinished");
  }
  if (stream.total_out != file.size) return damaged("its size is not as stated");
  bytes.pop_back();
  return bytes;
}

absl::StatusOr<std::string> ZipArchive::Repack(std::string_view json, std::span<const Copy> copies,
                                               Packing packing) const {
  std::vector<ZipHeader> files(copies.size());
  std::vector<std::string> storage(copies.size());
  for (size_t i = 0; i < copies.size(); ++i) {
    const auto& [name, entry, content] = copies[i];
    ZipHeader& file = files[i];
    file = content ? ZipHeader{.data = *content, .size = content->size()} : files_[entry];
    file.path = name;
    if (!file.deflated) {
      DeflateIfSmaller(file.data.substr(0, file.size), packing, file, storage[i]);
    } else if (packing == Packing::kSmallest) {
      const absl::StatusOr<std::string> bytes = Read(entry);
      if (!bytes.ok()) return bytes.status();
      DeflateIfSmaller(*bytes, packing, file, storage[i]);
    }
  }
  return WriteZip(json, files, packing);
}

}  // namespace certiblock
