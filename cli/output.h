// Where commands print. Projects and file names hold anyone's text, so nothing reaches a terminal
// unescaped.
#pragma once

#include <cstdint>
#include <iosfwd>
#include <nlohmann/json_fwd.hpp>
#include <string>
#include <string_view>

#include "absl/status/status.h"

namespace certiblock::cli {

using Json = nlohmann::ordered_json;

// Writes control characters, marks that reorder text and bytes that are not UTF-8 as escapes.
std::string TerminalSafe(std::string_view text);

// One line of ASCII. Bytes that are not UTF-8 become U+FFFD.
std::string JsonLine(const Json& value);

// "5,242,880".
std::string WithCommas(uint64_t number);

class Output {
 public:
  Output(bool json, std::ostream& out, std::ostream& err) : json_(json), out_(&out), err_(&err) {}

  // Whether --json was given.
  [[nodiscard]] bool json() const { return json_; }

  // One escaped line on standard output, unless --json was given.
  void Line(std::string_view text = "") const;
  // One line on standard output, if --json was given.
  void Result(const Json& value) const;
  // One escaped line on standard error.
  void Note(std::string_view text) const;
  void Error(const absl::Status& status) const;

  [[nodiscard]] std::ostream& out() const { return *out_; }
  [[nodiscard]] std::ostream& err() const { return *err_; }

 private:
  bool json_;
  std::ostream* out_;
  std::ostream* err_;
};

}  // namespace certiblock::cli
