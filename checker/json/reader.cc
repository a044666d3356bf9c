#include "checker/json/reader.h"

#include <simdjson.h>

#include <algorithm>
#include <cstring>
#include <memory>
#include <stdexcept>
#include <vector>

#include "absl/strings/ascii.h"
#include "checker/concat.h"
#include "checker/json/diagnosis.h"
#include "checker/limits.h"
#include "checker/name_table.h"
#include "checker/text.h"

namespace certiblock {
namespace {

struct Malformed : std::runtime_error {
  using std::runtime_error::runtime_error;
};

bool IsJsonSpace(char c) { return c <= ' ' && (c == ' ' || c == '\n' || c == '\r' || c == '\t'); }

// A copy is made only if there may be a backspace escape to leave out.
std::string_view WithoutBackspaces(std::string_view text, Arena& arena) {
  if (text.find("\\b") == std::string_view::npos &&
      text.find("\\u0008") == std::string_view::npos) {
    return text;
  }
  char* const out = arena.Allocate<char>(text.size());
  size_t length = 0;
  while (!text.empty()) {
    const size_t slash = std::min(text.find('\\'), text.size());
    const std::string_view escape = text.substr(slash);
    const size_t dropped = escape.starts_with("\\b") ? 2 : escape.starts_with("\\u0008") ? 6 : 0;
    const size_t kept = dropped > 0 ? slash : std::min(slash + 2, text.size());
    std::memcpy(out + length, text.data(), kept);
    length += kept;
    text.remove_prefix(kept + dropped);
  }
  return {out, length};
}

// simdjson checks an escape only when asked to decode it, and then refuses half an emoji.
void CheckEscapes(std::string_view text) {
  for (size_t at = text.find('\\'); at != std::string_view::npos; at = text.find('\\', at + 2)) {
    const std::string_view escape = text.substr(at + 1, 5);
    const bool simple = !escape.empty() && std::string_view("\"\\/fnrt").find(escape[0]) < 7;
    // A backspace that is left was assembled by deleting another, and could not be saved again.
    const bool unit = escape.size() == 5 && escape[0] == 'u' && escape != "u0008" &&
                      std::all_of(escape.begin() + 1, escape.end(), absl::ascii_isxdigit);
    if (!simple && !unit) throw Malformed("a bad backslash escape");
  }
}

void RequireSuccess(simdjson::error_code error) {
  if (error == simdjson::MEMALLOC) throw std::bad_alloc();
  if (error != simdjson::SUCCESS) throw Malformed(simdjson::error_message(error));
}

[[noreturn]] void Refuse(const char* why) { throw Malformed(why); }

class Tokens {
 public:
  // `tokens` has the place of each bracket, brace, colon, comma and scalar, and then twice that of
  // the text's end, where nothing is accepted.
  Tokens(std::string_view text, const uint32_t* tokens) : text_(text), token_(tokens) {}

  [[nodiscard]] bool AtEnd() const { return *token_ == text_.size(); }
  [[nodiscard]] const char* Place() const { return text_.data() + *token_; }
  [[nodiscard]] char Peek() const { return *token_ < text_.size() ? *Place() : '\0'; }

  bool Take(char mark) {
    if (Peek() != mark) return false;
    ++token_;
    return true;
  }

  void Expect(char mark) {
    if (!Take(mark)) Refuse("a bracket, brace, colon or comma is missing");
  }

  // What stands between a string's quotes, still escaped.
  [[gnu::always_inline]] std::string_view TakeQuoted() {
    const std::string_view scalar = TakeScalar();
    if (scalar.size() < 2 || scalar.front() != '"' || scalar.back() != '"') Refuse("a bad string");
    return {scalar.data() + 1, scalar.size() - 2};
  }

  [[gnu::always_inline]] Json TakeWord() {
    const std::string_view word = TakeScalar();
    if (word == "false") return {Json::Kind::kFalse, word.data(), word.size()};
    if (word == "true") return {Json::Kind::kTrue, word.data(), word.size()};
    if (word == "null") return Json::Null();
    if (!IsJsonNumber(word)) Refuse("a bad value");
    return Json::Number(word);
  }

 private:
  // A scalar runs up to the next token.
  [[gnu::always_inline]] std::string_view TakeScalar() {
    std::string_view scalar(Place(), token_[1] - token_[0]);
    ++token_;
    while (!scalar.empty() && IsJsonSpace(scalar.back())) scalar.remove_suffix(1);
    return scalar;
  }

  std::string_view text_;
  const uint32_t* token_;
};

// Absent, with nothing taken, if the array holds anything but strings, numbers and booleans.
[[gnu::flatten]] Json TakePacked(Tokens& tokens) {
  Tokens ahead = tokens;  // A copy stays in registers.
  const char* const start = ahead.Place();
  ahead.Expect('[');
  for (bool more = ahead.Peek() != ']'; more; more = ahead.Take(',')) {
    if (ahead.Peek() == '"') {
      ahead.TakeQuoted();
    } else if (ahead.Peek() == '{' || ahead.Peek() == '[' || ahead.TakeWord().is_null()) {
      return {};
    }
  }
  const auto size = static_cast<size_t>(ahead.Place() + 1 - start);
  ahead.Expect(']');
  tokens = ahead;
  return {Json::Kind::kPacked, start, size};
}

class TreeBuilder {
 public:
  TreeBuilder(std::string_view text, const uint32_t* tokens, Arena& arena)
      : text_(text), tokens_(text, tokens), arena_(arena) {
    members_.reserve(256);
    items_.reserve(32);
  }

  Json ReadDocument() {
    if (tokens_.Peek() != '{') Refuse("it is not an object");
    const Json root = Read(1, false, false);
    if (!tokens_.AtEnd()) Refuse("text follows its closing brace");
    return root;
  }

 private:
  // `pack` is set for a list's contents and a monitor's value.
  [[gnu::always_inline]] Json Read(size_t depth, bool holds_lists, bool pack) {
    if (tokens_.Peek() == '"') return Json::String(ReadString(tokens_.TakeQuoted()));
    if (tokens_.Peek() != '{' && tokens_.Peek() != '[') return tokens_.TakeWord();
    if (depth > kMaxJsonDepth) Refuse("it nests too deep");
    return tokens_.Peek() == '{' ? ReadObject(depth, holds_lists)
                                 : ReadArray(depth, holds_lists, pack);
  }

  Json ReadObject(size_t depth, bool holds_lists) {
    tokens_.Expect('{');
    if (tokens_.Take('}')) return {Json::Kind::kObject, nullptr, 0};
    const size_t first = members_.size();
    bool has_index = false;
    uint64_t initials = 0;
    uint64_t shared_initials = 0;  // Without one, no two keys are equal.
    do {
      const std::string_view key = ReadString(tokens_.TakeQuoted());
      tokens_.Expect(':');
      has_index = has_index || IsArrayIndex(key);
      const uint64_t initial = uint64_t{1} << (key.empty() ? 0 : key.front() & 63);
      shared_initials |= initials & initial;
      initials |= initial;
      const bool list_below = (depth == 3 && key == "lists") || (depth == 1 && key == "monitors");
      const bool pack = holds_lists && depth == 3 && key == "value";
      const Json value = Read(depth + 1, holds_lists || list_below, pack);
      Member& member = members_.emplace_back();
      member.key = key;
      member.value = value;
    } while (tokens_.Take(','));
    tokens_.Expect('}');
    if (shared_initials != 0) DropDuplicateKeys(first);
    if (has_index) PutIndexesFirst(first);
    return Close(members_, first, Json::Kind::kObject);
  }

  Json ReadArray(size_t depth, bool holds_lists, bool pack) {
    if (const Json packed = pack ? TakePacked(tokens_) : Json(); !packed.absent()) return packed;
    tokens_.Expect('[');
    if (tokens_.Take(']')) return {Json::Kind::kArray, nullptr, 0};
    const size_t first = items_.size();
    do {
      const bool contents = holds_lists && depth == 5 && items_.size() == first + 1;
      const Json item = Read(depth + 1, holds_lists, contents);
      items_.emplace_back() = item;
    } while (tokens_.Take(','));
    tokens_.Expect(']');
    return Close(items_, first, Json::Kind::kArray);
  }

  // Strings come in text order, so one search for a backslash serves all before it.
  [[gnu::always_inline]] std::string_view ReadString(std::string_view escaped) {
    const auto start = static_cast<size_t>(escaped.data() - text_.data());
    if (next_backslash_ < start) next_backslash_ = text_.find('\\', start);
    return next_backslash_ < start + escaped.size() ? Unescape(escaped, arena_) : escaped;
  }

  void DropDuplicateKeys(size_t first) {
    const size_t count = members_.size() - first;
    constexpr size_t kScanLimit = 24;
    std::optional<NameMap<size_t>> seen;
    if (count > kScanLimit) seen.emplace(count);
    size_t end = first;
    for (size_t i = first; i < members_.size(); ++i) {
      const Member member = members_[i];
      size_t place = first;
      if (seen) {
        place = seen->try_emplace(member.key, end).first->second;
      } else {
        while (place < end && !SameKey(members_[place].key, member.key)) ++place;
      }
      members_[place] = member;
      if (place == end) ++end;
    }
    members_.resize(end);
  }

  void PutIndexesFirst(size_t first) {
    const auto begin = members_.begin() + static_cast<ptrdiff_t>(first);
    const auto names = std::stable_partition(
        begin, members_.end(), [](const Member& member) { return IsArrayIndex(member.key); });
    std::sort(begin, names, [](const Member& a, const Member& b) {
      return std::pair(a.key.size(), a.key) < std::pair(b.key.size(), b.key);
    });
  }

  template <typename Entry>
  Json Close(std::vector<Entry>& stack, size_t first, Json::Kind kind) {
    const size_t count = stack.size() - first;
    auto* entries = arena_.Allocate<Entry>(count);
    std::uninitialized_copy_n(stack.data() + first, count, entries);
    stack.resize(first);
    return {kind, entries, count};
  }

  std::string_view text_;
  Tokens tokens_;
  Arena& arena_;
  size_t next_backslash_ = 0;
  std::vector<Member> members_;
  std::vector<Json> items_;
};

Json Parse(std::string_view source, Arena& arena) {
  std::string_view text = WithoutBackspaces(source, arena);
  text = text.substr(0, text.find_last_not_of(" \n\r\t") + 1);
  // simdjson looks beyond the text's end only for the rest of a character, so it needs no padding.
  if (!text.ends_with('}')) Refuse("it does not end with a closing brace");
  CheckEscapes(text);

  // simdjson's first stage finds the tokens. It refuses bad UTF-8, a control character in a string
  // and a string that is left open.
  std::unique_ptr<simdjson::internal::dom_parser_implementation> scanner;
  RequireSuccess(simdjson::get_active_implementation()->create_dom_parser_implementation(
      text.size(), kMaxJsonDepth, scanner));
  AskForLargePages(scanner->structural_indexes.get(), text.size() * sizeof(uint32_t));
  RequireSuccess(scanner->stage1(reinterpret_cast<const uint8_t*>(text.data()), text.size(),
                                 simdjson::stage1_mode::regular));
  return TreeBuilder(text, scanner->structural_indexes.get(), arena).ReadDocument();
}

}  // namespace

[[gnu::flatten]] bool IsJsonNumber(std::string_view token) {
  const char* at = token.data();
  const char* const end = at + token.size();
  const auto take = [&](char c) { return at != end && *at == c && (++at, true); };
  const auto digits = [&] {
    const char* const start = at;
    while (at != end && *at >= '0' && *at <= '9') ++at;
    return at != start;
  };
  take('-');
  if (!take('0') && !digits()) return false;
  if (take('.') && !digits()) return false;
  if (take('e') || take('E')) {
    if (!take('+')) take('-');
    if (!digits()) return false;
  }
  return at == end;
}

size_t ArenaBytesFor(std::string_view text) {
  // The largest projects are mostly lists, which take no room beyond their text.
  return std::min(text.size(), size_t{1} << 20) * 3 + 1024;
}

absl::StatusOr<Json> ReadJson(std::string_view text, Arena& arena) {
  return ReadJsonInPlace(text.size() > kMaxJsonBytes ? text : arena.Copy(text), arena);
}

absl::StatusOr<Json> ReadJsonInPlace(std::string_view text, Arena& arena) {
  if (text.size() > kMaxJsonBytes) {
    return absl::InvalidArgumentError(
        Concat("project.json is over the limit of ", kMaxJsonBytes >> 20, " MiB"));
  }
  if (text.starts_with("\xEF\xBB\xBF")) {
    return absl::InvalidArgumentError(
        "project.json starts with a byte-order mark, which Scratch refuses");
  }
  try {
    return Parse(text, arena);
  } catch (const Malformed& error) {
    return absl::InvalidArgumentError(
        Concat("project.json is not usable JSON: ", DiagnoseJson(text).value_or(error.what())));
  }
}

}  // namespace certiblock
