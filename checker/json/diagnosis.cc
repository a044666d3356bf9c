#include "checker/json/diagnosis.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "checker/concat.h"
#include "checker/json/reader.h"
#include "checker/limits.h"
#include "checker/text.h"

namespace certiblock {
namespace {

bool StartsCharacter(char byte) { return (byte & 0xC0) != 0x80; }

// The reader does not say where it stopped, so the text is walked again.
class FaultFinder {
 public:
  struct Fault {
    std::string_view from;
    std::string what;
  };

  explicit FaultFinder(std::string_view text) : rest_(text) {}

  void Document() {
    if (!Sees('{')) Fail("it should start with {");
    Value(1);
    SkipSpace();
    if (!rest_.empty()) Fail("text follows its closing brace");
  }

 private:
  [[noreturn]] void Fail(std::string what) const {
    if (rest_.empty()) what = "it ends too early";
    if (rest_.starts_with('\0')) what = "zeros stand in place of its text; look for a backup";
    throw Fault{rest_, std::move(what)};
  }

  void SkipSpace() {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(" \t\r\n"), rest_.size()));
  }

  bool Sees(char mark) {
    SkipSpace();
    return rest_.starts_with(mark);
  }

  bool Take(char mark) {
    if (!Sees(mark)) return false;
    rest_.remove_prefix(1);
    return true;
  }

  void Value(size_t depth) {
    if (Sees('"')) return String();
    if (Sees('{') || Sees('[')) return Container(depth);
    const std::string_view word = rest_.substr(0, rest_.find_first_of({" \t\r\n,]}\"\0", 9}));
    if (!IsJsonNumber(word) && word != "true" && word != "false" && word != "null") {
      Fail(word.empty() ? "a value is missing"
                        : "this is no number, true, false, null or \"text\"");
    }
    rest_.remove_prefix(word.size());
  }

  void Container(size_t depth) {
    if (depth > kMaxJsonDepth) Fail(Concat("it nests over ", kMaxJsonDepth, " deep"));
    const char close = rest_.front() == '{' ? '}' : ']';
    rest_.remove_prefix(1);
    while (!Take(close)) {
      if (close == '}') {
        if (!Sees('"')) Fail("a name in double quotes is missing");
        String();
        if (!Take(':')) Fail("a colon is missing");
      }
      Value(depth + 1);
      if (Sees(close)) continue;
      const std::string_view comma = rest_;
      if (!Take(',')) Fail(Concat("a comma or ", std::string(1, close), " is missing"));
      if (Sees(close)) throw Fault{comma, "a comma has nothing after it"};
    }
  }

  void String() {
    rest_.remove_prefix(1);
    while (!rest_.starts_with('"')) {
      if (rest_.empty() || static_cast<unsigned char>(rest_.front()) < 0x20) {
        Fail("text lacks its closing quote, or holds a raw line break or control character");
      }
      rest_.remove_prefix(rest_.front() == '\\' ? EscapeSize() : CharacterSize());
    }
    rest_.remove_prefix(1);
  }

  [[nodiscard]] size_t EscapeSize() const {
    if (rest_.substr(1, 1).find_first_of("\"\\/bfnrt") == 0) return 2;
    if (rest_.size() < 6 || rest_[1] != 'u' ||
        !std::all_of(&rest_[2], &rest_[5] + 1, absl::ascii_isxdigit)) {
      Fail("a backslash starts no valid escape");
    }
    return 6;
  }

  [[nodiscard]] size_t CharacterSize() const {
    std::string_view after = rest_;
    const char32_t point = TakeCodePoint(after);
    const size_t size = rest_.size() - after.size();
    if ((point >= 0x80 && size == 1) || (point >= 0xD800 && point <= 0xDFFF))
      Fail("it is not UTF-8");
    return size;
  }

  std::string_view rest_;
};

}  // namespace

std::string PlaceInText(std::string_view text, size_t offset) {
  const std::string_view before = text.substr(0, offset);
  const std::string_view line = before.substr(before.rfind('\n') + 1);
  constexpr size_t kNearby = 40;
  size_t start = offset - std::min(offset, kNearby);
  size_t end = std::min(offset + kNearby / 2, text.size());
  while (start < offset && !StartsCharacter(text[start])) ++start;
  while (end > offset && end < text.size() && !StartsCharacter(text[end])) --end;
  std::string nearby = Concat(before.substr(start), "<here>", text.substr(offset, end - offset));
  std::replace_if(nearby.begin(), nearby.end(), absl::ascii_iscntrl, ' ');
  absl::RemoveExtraAsciiWhitespace(&nearby);
  return Concat("line ", 1 + std::count(before.begin(), before.end(), '\n'), ", column ",
                1 + std::count_if(line.begin(), line.end(), StartsCharacter),
                ", near: ", Printable(nearby));
}

std::optional<std::string> DiagnoseJson(std::string_view text) {
  if (!text.empty() && text.find_first_not_of('\0') == std::string_view::npos) {
    return "it holds only zeros, as a failed save or copy leaves; look for a backup";
  }
  try {
    FaultFinder(text).Document();
    return std::nullopt;
  } catch (const FaultFinder::Fault& fault) {
    return Concat(fault.what, ", at ", PlaceInText(text, text.size() - fault.from.size()));
  }
}

}  // namespace certiblock
