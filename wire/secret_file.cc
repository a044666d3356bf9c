#include "wire/secret_file.h"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <system_error>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/ascii.h"
#include "absl/strings/str_split.h"
#include "checker/concat.h"

namespace certiblock {

absl::StatusOr<std::string> ReadSecretFile(const std::string& path, std::string_view what) {
  constexpr size_t kMaxBytes = size_t{1} << 20;
  const auto failure = [&](const std::string& why) {
    return absl::InvalidArgumentError(Concat("cannot read ", what, " ", path, ": ", why));
  };
  const int file = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (file < 0) return failure(std::generic_category().message(errno));
  const absl::Cleanup closer = [file] { close(file); };
  std::string text;
  std::array<char, 4096> buffer{};
  while (const ssize_t count = read(file, buffer.data(), buffer.size())) {
    if (count < 0 && errno != EINTR) return failure(std::generic_category().message(errno));
    if (count > 0) text.append(buffer.data(), count);
    if (text.size() > kMaxBytes) return failure("it is over 1 MiB");
  }
  return text;
}

absl::StatusOr<std::vector<std::string>> ReadTokens(const std::string& path) {
  const absl::StatusOr<std::string> text = ReadSecretFile(path, "the token file");
  if (!text.ok()) return text.status();
  std::vector<std::string> tokens;
  for (const absl::string_view line : absl::StrSplit(*text, '\n', absl::SkipWhitespace())) {
    const std::string& token = tokens.emplace_back(absl::StripAsciiWhitespace(line));
    if (token.size() > 4096 || !std::all_of(token.begin(), token.end(), absl::ascii_isgraph)) {
      return absl::InvalidArgumentError(
          Concat("each token in ", path, " must be up to 4096 ASCII characters, with no space"));
    }
  }
  if (tokens.empty()) return absl::InvalidArgumentError(Concat(path, " holds no token"));
  return tokens;
}

}  // namespace certiblock
