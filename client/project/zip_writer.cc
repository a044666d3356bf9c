#include "client/project/zip_writer.h"

#include <libdeflate.h>
#include <zip.h>

#include <algorithm>
#include <ctime>
#include <list>
#include <memory>
#include <new>
#include <tuple>

#include "checker/concat.h"
#include "client/project/manifest.h"

namespace certiblock {
namespace {

absl::Status CannotPack(std::string_view why) {
  return absl::InternalError(Concat("cannot pack the project: ", why));
}

// At level 6 libdeflate takes less than half of zlib's time. From level 10 it searches for the
// cheapest parse; 12 saves another 1% in twice the time, which for a large file is seconds.
int DeflateLevel(size_t size, Packing packing) {
  if (packing == Packing::kQuick) return 6;
  return size <= (size_t{256} << 10) ? 12 : 10;
}

std::string Deflated(std::string_view bytes, Packing packing) {
  const std::unique_ptr<libdeflate_compressor, decltype(&libdeflate_free_compressor)> compressor(
      libdeflate_alloc_compressor(DeflateLevel(bytes.size(), packing)), libdeflate_free_compressor);
  if (!compressor) throw std::bad_alloc();
  const size_t room = libdeflate_deflate_compress_bound(compressor.get(), bytes.size());
  const auto buffer = std::make_unique_for_overwrite<char[]>(room);
  return {buffer.get(), libdeflate_deflate_compress(compressor.get(), bytes.data(), bytes.size(),
                                                    buffer.get(), room)};
}

// Shows libzip data that is compressed already, which it then copies.
struct DeflatedSource {
  const ZipHeader& file;
  size_t position = 0;

  static zip_int64_t Serve(void* state, void* buffer, zip_uint64_t size, zip_source_cmd_t command) {
    DeflatedSource& self = *static_cast<DeflatedSource*>(state);
    switch (command) {
      case ZIP_SOURCE_SUPPORTS:
        return ZIP_SOURCE_SUPPORTS_READABLE;
      case ZIP_SOURCE_OPEN:
        self.position = 0;
        return 0;
      case ZIP_SOURCE_READ: {
        const size_t count = self.file.data.copy(static_cast<char*>(buffer), size, self.position);
        self.position += count;
        return static_cast<zip_int64_t>(count);
      }
      case ZIP_SOURCE_STAT:
        *static_cast<zip_stat_t*>(buffer) = {
            .valid = ZIP_STAT_SIZE | ZIP_STAT_COMP_SIZE | ZIP_STAT_CRC | ZIP_STAT_COMP_METHOD,
            .size = self.file.size,
            .comp_size = self.file.data.size(),
            .crc = self.file.crc,
            .comp_method = ZIP_CM_DEFLATE};
        return sizeof(zip_stat_t);
      default:
        return 0;
    }
  }
};

// 1 January 1980 in local time, which is what libzip writes. Asking costs a look at the disk.
std::time_t FirstDosTime() {
  std::tm date = {.tm_mday = 1, .tm_year = 80, .tm_isdst = -1};
  return std::mktime(&date);
}

// Takes over `source`.
bool AddZipEntry(zip_t* archive, const std::string& name, zip_source_t* source, uint16_t method,
                 std::time_t time) {
  if (source == nullptr) return false;
  // Told that a name is UTF-8, libzip would refuse one with a control character.
  const zip_int64_t index = zip_file_add(archive, name.c_str(), source, ZIP_FL_ENC_GUESS);
  if (index < 0) {
    zip_source_free(source);
    return false;
  }
  constexpr uint32_t kReadableFile = 0100644U << 16;
  return zip_set_file_compression(archive, index, method, 0) == 0 &&
         zip_file_set_mtime(archive, index, time, 0) == 0 &&
         zip_file_set_external_attributes(archive, index, 0, ZIP_OPSYS_UNIX, kReadableFile) == 0;
}

absl::StatusOr<std::string> BytesOf(zip_source_t* source) {
  zip_stat_t info;
  if (zip_source_stat(source, &info) == 0 && zip_source_open(source) == 0) {
    std::string bytes(info.size, '\0');
    const zip_int64_t count = zip_source_read(source, bytes.data(), bytes.size());
    zip_source_close(source);
    if (count == static_cast<zip_int64_t>(bytes.size())) return bytes;
  }
  return CannotPack(zip_error_strerror(zip_source_error(source)));
}

}  // namespace

void DeflateIfSmaller(std::string_view bytes, Packing packing, ZipHeader& file,
                      std::string& storage) {
  std::string packed = Deflated(bytes, packing);
  if (packed.size() >= file.data.size()) return;
  file.data = storage = std::move(packed);
  file.deflated = true;
  file.crc = libdeflate_crc32(0, bytes.data(), bytes.size());
}

absl::StatusOr<std::string> WriteZip(std::string_view json, std::span<const ZipHeader> files,
                                     Packing packing) {
  const std::string packed_json = Deflated(json, packing);
  const ZipHeader json_file{.path = std::string(kProjectJsonName),
                            .data = packed_json,
                            .deflated = true,
                            .size = json.size(),
                            .crc = libdeflate_crc32(0, json.data(), json.size())};
  std::list<DeflatedSource> deflated;  // Outlives the archive, which calls on them as it goes.
  const std::unique_ptr<zip_source_t, decltype(&zip_source_free)> buffer(
      zip_source_buffer_create(nullptr, 0, 0, nullptr), zip_source_free);
  std::unique_ptr<zip_t, decltype(&zip_discard)> archive(
      zip_open_from_source(buffer.get(), ZIP_TRUNCATE, nullptr), zip_discard);
  if (!archive) return absl::ResourceExhaustedError("out of memory");
  zip_source_keep(buffer.get());

  const std::time_t time = FirstDosTime();
  const auto add = [&](const ZipHeader& file) {
    if (!file.deflated || file.size == 0) {
      const std::string_view bytes = file.data.substr(0, file.size);
      return AddZipEntry(archive.get(), file.path,
                         zip_source_buffer(archive.get(), bytes.data(), bytes.size(), 0),
                         ZIP_CM_STORE, time);
    }
    deflated.push_back({file});
    return AddZipEntry(archive.get(), file.path,
                       zip_source_function(archive.get(), DeflatedSource::Serve, &deflated.back()),
                       ZIP_CM_DEFLATE, time);
  };
  const bool good = add(json_file) && std::all_of(files.begin(), files.end(), add);
  if (!good || zip_close(archive.get()) != 0) return CannotPack(zip_strerror(archive.get()));
  std::ignore = archive.release();  // zip_close has freed it.

  absl::StatusOr<std::string> bytes = BytesOf(buffer.get());
  // The numbers in the end record can spell its signature, which JSZip would find first.
  if (bytes.ok() && !ReadZipHeaders(*bytes, files.size() + 1).ok()) {
    return CannotPack("Scratch could not open an archive of exactly this size");
  }
  return bytes;
}

}  // namespace certiblock
