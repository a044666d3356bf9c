#include "client/project/zip_headers.h"

#include <algorithm>
#include <cstdint>

#include "checker/concat.h"

namespace certiblock {
namespace {

// Offsets are those of PKWARE's APPNOTE, section 4.3.
constexpr std::string_view kLocalSignature = "PK\3\4";
constexpr std::string_view kCentralSignature = "PK\1\2";
constexpr std::string_view kEndSignature = "PK\5\6";
constexpr std::string_view kZip64Signature = "PK\6\7";
constexpr size_t kLocalSize = 30;
constexpr size_t kCentralSize = 46;
constexpr size_t kEndSize = 22;
constexpr size_t kZip64LocatorSize = 20;

// Reading past the end gives less, or nothing.
std::string_view Slice(std::string_view bytes, size_t offset, size_t size) {
  return bytes.substr(std::min(offset, bytes.size()), size);
}

size_t LittleEndian(std::string_view bytes, size_t offset, size_t size) {
  size_t value = 0;
  size_t shift = 0;
  for (const char byte : Slice(bytes, offset, size)) {
    value |= size_t{static_cast<unsigned char>(byte)} << shift;
    shift += 8;
  }
  return value;
}

bool IsZip64(std::string_view archive, size_t end) {
  return end >= kZip64LocatorSize && Slice(archive, end - kZip64LocatorSize, 4) == kZip64Signature;
}

// JSZip takes the last end record, and libzip the most plausible of those near the end.
bool HasRivalDirectory(std::string_view archive, size_t end) {
  constexpr size_t kSearched = 2 * 65536;
  for (size_t rival = archive.find(kEndSignature, end - std::min(end, kSearched)); rival < end;
       rival = archive.find(kEndSignature, rival + 1)) {
    const size_t directory = LittleEndian(archive, rival + 16, 4);
    if (IsZip64(archive, rival) || Slice(archive, directory, 4) == kCentralSignature) return true;
  }
  return false;
}

// Of several Unicode names, libzip takes the first and JSZip the last.
bool HasTwoUnicodeNames(std::string_view extra) {
  int names = 0;
  for (size_t field = 0; field < extra.size(); field += 4 + LittleEndian(extra, field + 2, 2)) {
    if (LittleEndian(extra, field, 2) == 0x7075) ++names;
  }
  return names > 1;
}

}  // namespace

absl::Status DamagedZip(std::string_view how) {
  return absl::InvalidArgumentError(
      Concat("is a damaged zip (", how, "); download it again, or save it again from Scratch"));
}

absl::StatusOr<std::vector<ZipHeader>> ReadZipHeaders(std::string_view archive,
                                                      size_t max_entries) {
  const size_t end = archive.rfind(kEndSignature);
  if (end == std::string_view::npos || archive.size() - end < kEndSize) {
    return absl::InvalidArgumentError(
        "is a truncated zip: its end is missing; download it again, or save it again from Scratch");
  }
  const size_t count = LittleEndian(archive, end + 10, 2);
  if (count > max_entries) {
    return absl::OutOfRangeError(Concat("holds more than the limit of ", max_entries, " files"));
  }
  if (IsZip64(archive, end)) {
    return absl::InvalidArgumentError(
        "is a Zip64 archive, which Scratch never writes; unpack and zip it again");
  }
  if (HasRivalDirectory(archive, end)) return DamagedZip("it has two lists of files");

  std::vector<ZipHeader> headers;
  size_t offset = LittleEndian(archive, end + 16, 4);
  if (offset + LittleEndian(archive, end + 12, 4) != end) {
    return DamagedZip("its list of files is not where it should be");
  }
  while (headers.size() < count && Slice(archive, offset, 4) == kCentralSignature) {
    const std::string_view record = archive.substr(offset);
    const std::string_view name = Slice(record, kCentralSize, LittleEndian(record, 28, 2));
    const std::string_view extra =
        Slice(record, kCentralSize + name.size(), LittleEndian(record, 30, 2));
    // JSZip takes the name that stands before the data, and libzip the one in the list.
    const std::string_view local = Slice(archive, LittleEndian(record, 42, 4), archive.size());
    if (!local.starts_with(kLocalSignature)) return DamagedZip("a listed file is not there");
    if (Slice(local, kLocalSize, LittleEndian(local, 26, 2)) != name || HasTwoUnicodeNames(extra)) {
      return DamagedZip("a file has two names");
    }
    const size_t attributes = LittleEndian(record, 38, 4);
    constexpr size_t kDosFolder = 0x10;
    constexpr size_t kUnix = 3;
    constexpr size_t kUnixFolder = size_t{0x4000} << 16;
    const bool folder = name.ends_with('/') || (attributes & kDosFolder) != 0 ||
                        (LittleEndian(record, 5, 1) == kUnix && (attributes & kUnixFolder) != 0);
    const size_t data = kLocalSize + name.size() + LittleEndian(local, 28, 2);
    headers.push_back({name, Slice(local, data, local.size()).size(), folder});
    offset += kCentralSize + name.size() + extra.size() + LittleEndian(record, 32, 2);
  }
  // JSZip reads on past the stated count.
  if (headers.size() != count || offset != end) return DamagedZip("its list of files is broken");
  return headers;
}

}  // namespace certiblock
