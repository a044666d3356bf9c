#include "client/project/zip_archive.h"

#include <zip.h>

#include <list>
#include <tuple>
#include <utility>

#include "checker/concat.h"
#include "client/project/manifest.h"
#include "client/project/zip_headers.h"

namespace certiblock {
namespace {

using ZipSourcePointer = std::unique_ptr<zip_source_t, decltype(&zip_source_free)>;

// The archive takes a reference of its own to `source`.
absl::StatusOr<zip_t*> OpenZipSource(const ZipSourcePointer& source, int flags) {
  if (!source) return absl::ResourceExhaustedError("out of memory");
  zip_error_t error;
  zip_error_init(&error);
  absl::StatusOr<zip_t*> archive = zip_open_from_source(source.get(), flags, &error);
  if (*archive == nullptr) {
    archive = DamagedZip(zip_error_strerror(&error));
  } else {
    zip_source_keep(source.get());
  }
  zip_error_fini(&error);
  return archive;
}

// Takes over `source`.
bool AddZipEntry(zip_t* archive, const std::string& name, zip_source_t* source, uint16_t method) {
  if (source == nullptr) return false;
  const zip_int64_t index = zip_file_add(archive, name.c_str(), source, ZIP_FL_ENC_UTF_8);
  if (index < 0) {
    zip_source_free(source);
    return false;
  }
  constexpr uint16_t kFirstDosDate = 1 << 5 | 1;  // 1 January 1980.
  constexpr uint32_t kReadableFile = 0100644U << 16;
  // libzip's own level, 9, takes several times as long on JSON and saves little.
  constexpr uint32_t kLevel = 6;
  return zip_set_file_compression(archive, index, method, kLevel) == 0 &&
         zip_file_set_dostime(archive, index, 0, kFirstDosDate, 0) == 0 &&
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
  return absl::InternalError(
      Concat("cannot pack the project: ", zip_error_strerror(zip_source_error(source))));
}

}  // namespace

void ZipArchive::Discard::operator()(zip* archive) const { zip_discard(archive); }

absl::StatusOr<std::unique_ptr<ZipArchive>> ZipArchive::Open(std::string bytes,
                                                             size_t max_entries) {
  auto self = std::make_unique<ZipArchive>();
  self->bytes_ = std::move(bytes);
  const absl::StatusOr<std::vector<ZipHeader>> headers = ReadZipHeaders(self->bytes_, max_entries);
  if (!headers.ok()) return headers.status();
  const absl::StatusOr<zip_t*> archive =
      OpenZipSource({zip_source_buffer_create(self->bytes_.data(), self->bytes_.size(), 0, nullptr),
                     zip_source_free},
                    ZIP_RDONLY);
  if (!archive.ok()) return archive.status();
  self->archive_.reset(*archive);

  uint64_t compressed = 0;
  for (uint64_t index = 0; index < headers->size(); ++index) {
    const ZipHeader& header = (*headers)[index];
    zip_stat_t info;
    if (zip_stat_index(*archive, index, 0, &info) != 0) return DamagedZip(zip_strerror(*archive));
    // libzip decodes old code pages and follows a Unicode name, which JSZip does only at times.
    const std::string_view name = info.name;
    if (LookupName(name) != LookupName(header.name) ||
        EscapesFolder(name) != EscapesFolder(header.name) ||
        DependsOnZipLibrary(name) != DependsOnZipLibrary(header.name) ||
        name.ends_with('/') != header.name.ends_with('/')) {
      return DamagedZip("a file has two names");
    }
    if (info.encryption_method != ZIP_EM_NONE) {
      return absl::InvalidArgumentError(
          "is protected by a password, so Scratch cannot open it; zip it again without one");
    }
    if (info.comp_method != ZIP_CM_STORE && info.comp_method != ZIP_CM_DEFLATE) {
      return absl::InvalidArgumentError(Concat(
          "\"", name, "\" is compressed in a way that Scratch cannot read; zip it with Deflate"));
    }
    // Entries that share their data would each be copied in full.
    compressed += info.comp_size;
    if (info.comp_size > header.room || compressed > self->bytes_.size()) {
      return DamagedZip("its files take more room than it has");
    }
    if (header.folder) {
      // Whether such an entry hides a file of the same name depends on JSZip's version.
      if (LookupName(name)) return DamagedZip(Concat("\"", name, "\" is marked as a folder"));
      continue;
    }
    self->entries_.push_back({std::string(name), info.size});
    self->indexes_.push_back(index);
  }
  return self;
}

absl::StatusOr<std::string> ZipArchive::Read(size_t entry) const {
  const auto damaged = [&](const char* why) {
    return DamagedZip(Concat("\"", entries_[entry].name, "\": ", why));
  };
  const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> file(
      zip_fopen_index(archive_.get(), indexes_[entry], 0), zip_fclose);
  if (!file) return damaged(zip_strerror(archive_.get()));
  std::string bytes(entries_[entry].size, '\0');
  const zip_int64_t count = zip_fread(file.get(), bytes.data(), bytes.size());
  char extra = 0;
  const zip_int64_t more = count < 0 ? -1 : zip_fread(file.get(), &extra, 1);
  // Scratch never looks at checksums, and there are projects that load with a wrong one.
  if (more < 0 && zip_error_code_zip(zip_file_get_error(file.get())) != ZIP_ER_CRC) {
    return damaged(zip_file_strerror(file.get()));
  }
  if (more > 0 || static_cast<size_t>(count) != bytes.size()) {
    return damaged("its size is not as stated");
  }
  return bytes;
}

absl::StatusOr<std::string> ZipArchive::Repack(std::string_view json,
                                               std::span<const Copy> copies) const {
  const ZipSourcePointer buffer(zip_source_buffer_create(nullptr, 0, 0, nullptr), zip_source_free);
  const absl::StatusOr<zip_t*> opened = OpenZipSource(buffer, ZIP_TRUNCATE);
  if (!opened.ok()) return opened.status();
  std::unique_ptr<zip, Discard> packed(*opened);

  bool good = AddZipEntry(*opened, std::string(kProjectJsonName),
                          zip_source_buffer(*opened, json.data(), json.size(), 0), ZIP_CM_DEFLATE);
  std::list<std::string> stored;
  for (const Copy& copy : copies) {
    const uint64_t index = indexes_[copy.entry];
    zip_stat_t info;
    good = good && zip_stat_index(archive_.get(), index, 0, &info) == 0;
    if (!good) break;
    zip_source_t* source = nullptr;
    if (info.comp_method == ZIP_CM_STORE) {
      // libzip would not copy a stored entry whose checksum is wrong.
      absl::StatusOr<std::string> bytes = Read(copy.entry);
      if (!bytes.ok()) return bytes;
      const std::string& kept = stored.emplace_back(*std::move(bytes));
      source = zip_source_buffer(*opened, kept.data(), kept.size(), 0);
    } else {
      // A whole entry, under the method that it already has, is copied in its compressed form.
      source = zip_source_zip(*opened, archive_.get(), index, 0, 0, -1);
    }
    good = AddZipEntry(*opened, copy.name, source, info.comp_method);
  }
  if (!good || zip_close(*opened) != 0) {
    return absl::InternalError(Concat("cannot pack the project: ", zip_strerror(*opened)));
  }
  std::ignore = packed.release();  // zip_close has freed it.
  return BytesOf(buffer.get());
}

}  // namespace certiblock
