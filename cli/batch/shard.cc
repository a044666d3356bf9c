#include "cli/batch/shard.h"

#include <charconv>
#include <optional>
#include <string>

#include "checker/concat.h"
#include "checker/digest.h"

namespace certiblock::cli::batch {
namespace {

std::optional<uint32_t> ParseWholeNumber(std::string_view text) {
  uint32_t value = 0;
  const char* const end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  if (error != std::errc() || stop != end) return std::nullopt;
  return value;
}

}  // namespace

bool Shard::Owns(std::string_view relative_path) const {
  if (count == 1) return true;
  return std::stoull(Sha256Hex(relative_path).substr(0, 16), nullptr, 16) % count == index;
}

absl::StatusOr<Shard> ParseShard(std::string_view text, const char* job_index) {
  const size_t slash = text.find('/');
  const bool has_slash = slash != std::string_view::npos;
  const std::optional<uint32_t> count = ParseWholeNumber(has_slash ? text.substr(slash + 1) : text);
  if (!count || *count == 0) {
    return absl::InvalidArgumentError(
        Concat("--shard takes I/N, such as 0/4, with N at least 1, not \"", text, "\""));
  }

  std::string_view index_text = has_slash ? text.substr(0, slash) : "";
  std::string_view source = "--shard";
  if (index_text.empty()) {
    if (job_index == nullptr) {
      return absl::InvalidArgumentError(
          Concat("--shard ", text, " names no shard and JOB_COMPLETION_INDEX is not set; write I/",
                 *count));
    }
    index_text = job_index;
    source = "JOB_COMPLETION_INDEX";
  }
  const std::optional<uint32_t> index = ParseWholeNumber(index_text);
  if (!index || *index >= *count) {
    return absl::InvalidArgumentError(Concat(source, " names shard \"", index_text, "\", but ",
                                             *count, " shards are numbered 0 to ", *count - 1));
  }
  return Shard{*index, *count};
}

}  // namespace certiblock::cli::batch
