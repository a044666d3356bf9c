#include "client/project/zip_headers.h"

#include <zlib.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "checker/concat.h"
#include "client/project/manifest.h"
#include "client/project/zip_names.h"

namespace certiblock {
namespace {

// Offsets are those of PKWARE's APPNOTE, section 4.3.
constexpr std::string_view kLocalSignature = "PK\3\4";
constexpr std::string_view kCentralSignature = "PK\1\2";
constexpr std::string_view kEndSignature = "PK\5\6";
constexpr std::string_view kZip64EndSignature = "PK\6\6";
constexpr std::string_view kZip64LocatorSignature = "PK\6\7";
constexpr size_t kLocalSize = 30;
constexpr size_t kCentralSize = 46;
constexpr size_t kEndSize = 22;
constexpr size_t kZip64EndSize = 56;
constexpr size_t kZip64LocatorSize = 20;
// A field with all bits set has its value in a Zip64 record.
constexpr uint64_t kFull16 = 0xFFFF;
constexpr uint64_t kFull32 = 0xFFFFFFFF;

// Reading past the end gives less, or nothing.
std::string_view Slice(std::string_view bytes, uint64_t offset,
                       size_t size = std::string_view::npos) {
  return bytes.substr(std::min<uint64_t>(offset, bytes.size()), size);
}

uint64_t LittleEndian(std::string_view bytes, size_t offset, size_t size) {
  uint64_t value = 0;
  size_t shift = 0;
  for (const char byte : Slice(bytes, offset, size)) {
    value |= uint64_t{static_cast<unsigned char>(byte)} << shift;
    shift += 8;
  }
  return value;
}

struct Directory {
  uint64_t count;
  uint64_t size;
  uint64_t start;
  size_t end;
};

absl::StatusOr<Directory> FindZip64Directory(std::string_view archive, size_t end) {
  const size_t start = end - std::min(end, kZip64EndSize + kZip64LocatorSize);
  const std::string_view record = Slice(archive, start, kZip64EndSize);
  const size_t locator = archive.rfind(kZip64LocatorSignature);
  if (locator != start + kZip64EndSize || locator + kZip64LocatorSize != end ||
      LittleEndian(archive, locator + 8, 8) != start || !record.starts_with(kZip64EndSignature)) {
    return DamagedZip("its Zip64 record is not where it should be");
  }
  if (LittleEndian(archive, locator + 16, 4) > 1) return DamagedZip("it is one part of several");
  if (LittleEndian(record, 4, 8) != kZip64EndSize - 12) {
    return DamagedZip("its Zip64 record has a length that Scratch cannot read");
  }
  return Directory{LittleEndian(record, 32, 8), LittleEndian(record, 40, 8),
                   LittleEndian(record, 48, 8), start};
}

absl::StatusOr<Directory> FindDirectory(std::string_view archive) {
  const size_t end = archive.rfind(kEndSignature);
  const std::string_view record = Slice(archive, end);
  if (record.size() < kEndSize + LittleEndian(record, 20, 2)) {
    return absl::InvalidArgumentError(
        "is a truncated zip: its end is missing; download it again, or save it again from Scratch");
  }
  const Directory plain = {LittleEndian(record, 10, 2), LittleEndian(record, 12, 4),
                           LittleEndian(record, 16, 4), end};
  bool zip64 = plain.size == kFull32 || plain.start == kFull32;
  for (const size_t field : {4, 6, 8, 10}) zip64 |= LittleEndian(record, field, 2) == kFull16;
  return zip64 ? FindZip64Directory(archive, end) : plain;
}

struct ExtraFields {
  std::optional<std::string_view> zip64;
  std::optional<std::string_view> unicode_name;
  std::optional<std::string_view> unicode_comment;
};

// The fields in the first `size` bytes of `rest`. The last of a kind counts, a field may run on
// past `size`, and one that is only a heading at the very end is not seen.
absl::StatusOr<ExtraFields> ReadExtraFields(std::string_view rest, size_t size) {
  ExtraFields fields;
  for (size_t at = 0, length = 0; at + 4 < size; at += 4 + length) {
    length = LittleEndian(rest, at + 2, 2);
    const std::string_view value = Slice(rest, at + 4, length);
    if (value.size() < length) return DamagedZip("an extra field runs past its end");
    const uint64_t id = LittleEndian(rest, at, 2);
    if (id == 0x0001) fields.zip64 = value;
    if (id == 0x7075) fields.unicode_name = value;
    if (id == 0x6375) fields.unicode_comment = value;
  }
  return fields;
}

// A Unicode field holds its version, the checksum of the text that it stands for, and its own.
absl::StatusOr<std::string_view> ChooseName(std::string_view written, const ExtraFields& fields) {
  for (const auto& field : {fields.unicode_name, fields.unicode_comment}) {
    if (field && (field->empty() || (field->front() == 1 && field->size() < 5))) {
      return DamagedZip("a Unicode name or comment is cut short");
    }
  }
  const std::string_view field = fields.unicode_name.value_or("");
  const uint64_t crc = crc32(0, reinterpret_cast<const Bytef*>(written.data()), written.size());
  return field.starts_with('\1') && LittleEndian(field, 1, 4) == crc ? field.substr(5) : written;
}

// Sets the header's `path` and `folder`.
absl::Status ReadPath(std::string_view record, std::string_view name, ZipHeader& header) {
  const bool dos_folder = (LittleEndian(record, 38, 1) & 0x10) != 0;
  const bool unix_folder = LittleEndian(record, 5, 1) == 3 && (LittleEndian(record, 41, 1) & 0x40);
  if (!dos_folder && !unix_folder && name == header.name && IsBareName(name)) {
    header.path = name;
    return absl::OkStatus();
  }
  const std::string path = ZipNameAsText(name);
  const auto lookups = [](std::string_view text) { return LookupNames(TidyPath(text)); };
  const std::vector<std::string> found = lookups(path);
  // Tools that ignore the Unicode name must find the same project.
  if (lookups(ZipNameAsText(header.name)) != found) return DamagedZip("a file has two names");

  bool ends_in_slash = path.ends_with('/');
  header.folder = dos_folder || ends_in_slash;
  for (const std::string& reading : OtherReadings(name)) {
    ends_in_slash = ends_in_slash && reading.ends_with('/');
    if (lookups(reading) == found) continue;
    return absl::InvalidArgumentError(Concat(
        "the name \"", path, "\" is not UTF-8, and versions of Scratch read it differently; ",
        "zip project.json and the files beside it without a folder around them"));
  }
  // JSZip fails on a folder that only its Unix mode marks as one.
  if ((unix_folder && !dos_folder && !ends_in_slash) || (header.folder && !found.empty())) {
    return DamagedZip(Concat("\"", path, "\" is marked as a folder"));
  }
  // To Scratch, a leading slash is a folder without a name.
  header.path = Slice(path, path.find_first_not_of('/'));
  if (!header.folder && lookups(header.path) != found) {
    return absl::InvalidArgumentError(
        Concat("Scratch would not find \"", path, "\"; zip it again without the leading slash"));
  }
  return absl::OkStatus();
}

// `record` runs from the entry's place in the list to the end of the archive.
absl::StatusOr<ZipHeader> ReadHeader(std::string_view archive, std::string_view record) {
  const uint64_t flags = LittleEndian(record, 8, 2);
  if ((flags & 1) != 0) {
    return absl::InvalidArgumentError(
        "is protected by a password, so Scratch cannot open it; zip it again without one");
  }
  ZipHeader header = {.name = Slice(record, kCentralSize, LittleEndian(record, 28, 2)),
                      .size = LittleEndian(record, 24, 4),
                      .crc = static_cast<uint32_t>(LittleEndian(record, 16, 4))};
  const absl::StatusOr<ExtraFields> fields = ReadExtraFields(
      Slice(record, kCentralSize + header.name.size()), LittleEndian(record, 30, 2));
  if (!fields.ok()) return fields.status();

  uint64_t packed_size = LittleEndian(record, 20, 4);
  uint64_t offset = LittleEndian(record, 42, 4);
  std::string_view wide = fields->zip64.value_or("");
  for (uint64_t* value : {&header.size, &packed_size, &offset}) {
    if (*value != kFull32) continue;
    *value = LittleEndian(wide, 0, 8);
    // JSZip keeps the low half, and takes all ones for a value that is missing.
    if (wide.size() < 8 || (*value & kFull32) == kFull32) {
      return DamagedZip("a Zip64 size or place is missing");
    }
    wide.remove_prefix(8);
  }

  const std::string_view local = Slice(archive, offset);
  if (!local.starts_with(kLocalSignature)) return DamagedZip("a listed file is not there");
  // JSZip takes the name that stands before the data, and most tools the one in the list.
  if (Slice(local, kLocalSize, LittleEndian(local, 26, 2)) != header.name) {
    return DamagedZip("a file has two names");
  }
  const size_t data = kLocalSize + header.name.size() + LittleEndian(local, 28, 2);
  if (data > local.size() || packed_size > local.size() - data) {
    return DamagedZip("its files take more room than it has");
  }
  header.room = local.size() - data;
  header.data = Slice(local, data, packed_size);

  constexpr uint64_t kNameIsUtf8 = 0x800;
  const absl::StatusOr<std::string_view> name =
      (flags & kNameIsUtf8) != 0 ? header.name : ChooseName(header.name, *fields);
  if (!name.ok()) return name.status();
  if (absl::Status path = ReadPath(record, *name, header); !path.ok()) return path;

  const uint64_t method = LittleEndian(record, 10, 2);
  header.deflated = method == Z_DEFLATED;
  if (method != 0 && !header.deflated) {
    return absl::InvalidArgumentError(
        Concat("\"", header.path,
               "\" is compressed in a way that Scratch cannot read; zip it with Deflate"));
  }
  return header;
}

}  // namespace

absl::Status DamagedZip(std::string_view how) {
  return absl::InvalidArgumentError(
      Concat("is a damaged zip (", how, "); download it again, or save it again from Scratch"));
}

absl::StatusOr<std::vector<ZipHeader>> ReadZipHeaders(std::string_view archive,
                                                      size_t max_entries) {
  const absl::StatusOr<Directory> directory = FindDirectory(archive);
  if (!directory.ok()) return directory.status();
  if (directory->count > max_entries) {
    return absl::OutOfRangeError(Concat("holds more than the limit of ", max_entries, " files"));
  }
  // JSZip would shift every offset by the difference.
  if (directory->start > directory->end || directory->size != directory->end - directory->start) {
    return DamagedZip("its list of files is not where it should be");
  }

  std::vector<ZipHeader> headers;
  size_t offset = directory->start;
  uint64_t packed = 0;
  while (headers.size() < directory->count && Slice(archive, offset, 4) == kCentralSignature) {
    const std::string_view record = archive.substr(offset);
    absl::StatusOr<ZipHeader> header = ReadHeader(archive, record);
    if (!header.ok()) return header.status();
    // Entries that share their data would each be copied in full.
    packed += header->data.size();
    if (packed > archive.size()) return DamagedZip("its files take more room than it has");
    offset += kCentralSize + header->name.size() + LittleEndian(record, 30, 2) +
              LittleEndian(record, 32, 2);
    headers.push_back(*std::move(header));
  }
  // JSZip reads on past the stated count.
  if (headers.size() != directory->count || offset != directory->end) {
    return DamagedZip("its list of files is broken");
  }
  return headers;
}

}  // namespace certiblock
