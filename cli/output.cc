#include "cli/output.h"

#include <nlohmann/json.hpp>
#include <ostream>

#include "absl/strings/str_format.h"
#include "checker/concat.h"
#include "client/project/encoding.h"

namespace certiblock::cli {
namespace {

bool ControlsTerminal(char32_t character) {
  return character < 0x20 || (character >= 0x7F && character < 0xA0) || character == 0x61C ||
         character == 0x200E || character == 0x200F ||
         (character >= 0x2028 && character <= 0x202E) ||
         (character >= 0x2066 && character <= 0x2069);
}

char32_t CodePoint(std::string_view character) {
  const auto lead = static_cast<unsigned char>(character.front());
  char32_t value = character.size() == 1 ? lead : lead & (0x7F >> character.size());
  for (const char byte : character.substr(1)) value = value << 6 | (byte & 0x3F);
  return value;
}

}  // namespace

std::string TerminalSafe(std::string_view text) {
  std::string safe;
  while (!text.empty()) {
    const std::string_view character = FirstCharacter(text);
    if (character.empty()) {
      absl::StrAppendFormat(&safe, "\\x%02x", static_cast<unsigned char>(text.front()));
    } else if (const uint32_t code = CodePoint(character); ControlsTerminal(code)) {
      safe += code == '\n' ? "\\n" : absl::StrFormat("\\u%04x", code);
    } else {
      safe += character;
    }
    text.remove_prefix(character.empty() ? 1 : character.size());
  }
  return safe;
}

std::string JsonLine(const Json& value) {
  return value.dump(-1, ' ', /*ensure_ascii=*/true, Json::error_handler_t::replace);
}

std::string WithCommas(uint64_t number) {
  std::string digits = Concat(number);
  for (size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, ",");
  return digits;
}

void Output::Line(std::string_view text) const {
  if (!json_) *out_ << TerminalSafe(text) + '\n';
}

void Output::Result(const Json& value) const {
  if (json_) *out_ << JsonLine(value) + '\n' << std::flush;
}

void Output::Note(std::string_view text) const {
  *err_ << Concat("certiblock: ", TerminalSafe(text), "\n");
}

void Output::Error(const absl::Status& status) const {
  Result({{"error", std::string(status.message())},
          {"code", absl::StatusCodeToString(status.code())}});
  Note(FromAbsl(status.message()));
}

}  // namespace certiblock::cli
