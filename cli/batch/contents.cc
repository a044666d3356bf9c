#include "cli/batch/contents.h"

#include <utility>

#include "checker/digest.h"
#include "cli/conform/conformance_report.h"
#include "client/project/manifest.h"
#include "client/project/zip_headers.h"
#include "wire/text.h"

namespace certiblock::cli::batch {
namespace {

constexpr const char* kFolderDigest = "folder:";

Sizes SizesOf(const ProgramView& program, uint64_t stored_bytes, const v1::Upload& upload) {
  Sizes sizes{program.json.size(), 0, stored_bytes, upload.upload_bytes(), upload.fits_scratch()};
  for (const Asset& asset : program.assets) sizes.asset_bytes += asset.size;
  return sizes;
}

void Describe(const Optimized& result, Record& record) {
  constexpr size_t kMaxDescriptionBytes = 1000;
  record.changed = result.receipt.before != result.receipt.after;
  for (const v1::FamilySaving& saving : result.response.savings()) {
    record.savings.push_back(
        {saving.family(), saving.edits(), saving.json_bytes(), saving.asset_bytes()});
  }
  for (const v1::SizeShare& share : result.response.largest()) {
    record.largest.push_back({Clipped(share.description(), kMaxDescriptionBytes), share.bytes(),
                              Clipped(share.cure(), kMaxDescriptionBytes)});
  }
  const auto& unmatched = result.response.unmatched_keep();
  record.unmatched_keep.assign(unmatched.begin(), unmatched.end());
  record.lens = result.receipt.lens;
  record.checker_version = result.receipt.checker_version;
  record.key_id = result.receipt.key_id;
  record.receipt_digest = Sha256Hex(result.response.check().receipt());
}

// Returns the bytes that its files take.
absl::StatusOr<uint64_t> PackFolder(const Project& project, const ProgramView& after,
                                    Result& files) {
  uint64_t size = (files.folder[std::string(kProjectJsonName)] = after.json).size();
  for (const Asset& asset : after.assets) {
    absl::StatusOr<std::string> bytes = project.BytesOf(asset);
    if (!bytes.ok()) return bytes.status();
    if (EscapesFolder(asset.name) || Sha256Hex(*bytes) != asset.sha256) {
      return absl::InvalidArgumentError("the result names a file that is not the project's own");
    }
    size += (files.folder[asset.name] = *std::move(bytes)).size();
  }
  return size;
}

}  // namespace

uint64_t WorkingMemory(const Fetched& project, bool sends_assets) {
  // JSON that is all one-digit numbers costs the most.
  constexpr uint64_t kJsonFactor = 24;
  const uint64_t asset_factor = sends_assets ? 5 : 1;
  const ProjectLimits limits;
  uint64_t bytes = 0;
  const auto add = [&](std::string_view name, uint64_t size) {
    const bool is_json = name.ends_with(kProjectJsonName);
    // What is past a limit is refused unread.
    if (size > (is_json ? limits.json_bytes : limits.asset_bytes)) return;
    bytes += size * (is_json ? kJsonFactor : asset_factor);
  };
  if (project.folder) {
    for (const SourceEntry& entry : project.folder->entries()) add(entry.name, entry.size);
  } else if (!project.bytes.starts_with("PK")) {
    add(kProjectJsonName, project.bytes.size());
  } else if (const auto headers = ReadZipHeaders(project.bytes, limits.entries); headers.ok()) {
    for (const ZipHeader& header : *headers) {
      add(LookupName(header.path).value_or(""), header.size);
    }
  }
  return bytes;
}

absl::StatusOr<Digested> Digest(Fetched fetched, ProjectRole role) {
  if (!fetched.folder) return Digested{Sha256Hex(fetched.bytes), std::move(fetched.bytes)};
  absl::StatusOr<Project> folder = Project::FromFolder(std::move(fetched.folder), {role});
  if (!folder.ok()) return folder.status();
  return Digested{kFolderDigest + ProgramDigest(folder->view()), "", *std::move(folder)};
}

absl::StatusOr<Project> Unpack(Digested input, DigestCache& digests) {
  if (input.folder) return *std::move(input.folder);
  return Project::FromBytes(std::move(input.bytes),
                            {.role = ProjectRole::kBefore, .digests = &digests});
}

absl::StatusOr<Result> PackResult(const Project& project, const Certified& certified,
                                  Record& record) {
  const ProgramView after = certified.result.view();
  Result files{.receipt = certified.result.response.check().receipt()};
  absl::StatusOr<uint64_t> size;
  if (project.form() == ProjectForm::kFolder) {
    size = PackFolder(project, after, files);
    if (!size.ok()) return size.status();
    record.output_digest = kFolderDigest + ProgramDigest(after);
  } else {
    absl::StatusOr<std::string> bytes = project.Pack(after, certified.result.packing);
    if (!bytes.ok()) return bytes.status();
    files.bytes = *std::move(bytes);
    size = files.bytes.size();
    record.output_digest = Sha256Hex(files.bytes);
  }
  Describe(certified.result, record);
  record.before =
      SizesOf(project.view(), project.stored_bytes(), certified.result.response.before());
  record.after = SizesOf(after, *size, certified.result.response.after());
  if (certified.runs) {
    files.evidence = certified.runs->evidence();
    record.conformance = OutcomeName(*certified.runs);
    record.evidence_digest = Sha256Hex(*files.evidence);
  }
  return files;
}

absl::StatusOr<StoredResult> ReadResultOf(const Record& record, Store& output) {
  StoredResult stored;
  absl::Status status;
  const auto read = [&](const char* ending, const std::string& digest) -> std::string {
    if (!status.ok()) return "";
    absl::StatusOr<Fetched> file =
        output.Fetch(record.path + ending, digest.starts_with(kFolderDigest));
    if (file.ok()) stored.stamp += file->stamp;
    absl::StatusOr<Digested> found =
        file.ok() ? Digest(*std::move(file), ProjectRole::kAfter) : file.status();
    if (found.ok() && found->digest == digest) return std::move(found->bytes);
    status = EndsTheRun(found.status()) ? found.status() : absl::DataLossError("not as recorded");
    return "";
  };
  stored.files.receipt = read(kReceiptEnding, record.receipt_digest);
  stored.files.bytes = read("", record.output_digest);
  if (!record.conformance.empty()) {
    stored.files.evidence = read(kEvidenceEnding, record.evidence_digest);
  }
  if (!status.ok()) return status;
  return stored;
}

}  // namespace certiblock::cli::batch
