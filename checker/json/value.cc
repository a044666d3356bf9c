#include "checker/json/value.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstring>
#include <limits>

#include "absl/strings/numbers.h"
#include "checker/concat.h"
#include "checker/text.h"

namespace certiblock {
namespace {

char32_t HexUnit(std::string_view digits) {
  uint32_t unit = 0;
  std::from_chars(digits.data(), digits.data() + 4, unit, 16);
  return unit;
}

// For values that are not one scalar written alike.
bool Differ(const Json& a, const Json& b, std::string& path);

template <typename Step>
[[gnu::cold]] bool DifferAt(const Step& step, std::string& path) {
  path.insert(0, Concat("/", step));
  return true;
}

// Where they do, `path` gets the way to the first such place.
[[gnu::always_inline]] inline bool ValuesDiffer(const Json& a, const Json& b, std::string& path) {
  const bool same_scalar =
      a.kind() == b.kind() && !a.is_array() && !a.is_object() && a.text() == b.text();
  return !same_scalar && Differ(a, b, path);
}

bool IsErased(const Json& item) { return item.absent(); }
bool IsErased(const Member& member) { return member.value.absent(); }

// Where one side has run out, `differ` gets an erased entry for it.
template <typename Entry, typename Compare>
bool EntriesDiffer(std::span<Entry> a, std::span<Entry> b, Compare differ) {
  static constexpr Entry kNone;
  auto i = a.begin();
  auto j = b.begin();
  for (size_t position = 0;; ++i, ++j, ++position) {
    while (i != a.end() && IsErased(*i)) ++i;
    while (j != b.end() && IsErased(*j)) ++j;
    if (i == a.end() && j == b.end()) return false;
    if (differ(i == a.end() ? kNone : *i, j == b.end() ? kNone : *j, position)) return true;
  }
}

bool PackedDiffer(std::string_view a, std::string_view b, std::string& path) {
  Arena arena;
  for (size_t position = 0;; ++position) {
    const Json item = TakePackedItem(a, arena);
    if (ValuesDiffer(item, TakePackedItem(b, arena), path)) return DifferAt(position, path);
    if (item.absent()) return false;
  }
}

bool Differ(const Json& a, const Json& b, std::string& path) {
  if (a.kind() != b.kind()) return true;
  switch (a.kind()) {
    case Json::Kind::kArray:
      return EntriesDiffer(a.items(), b.items(), [&](const Json& x, const Json& y, size_t at) {
        return ValuesDiffer(x, y, path) && DifferAt(at, path);
      });
    case Json::Kind::kObject:
      return EntriesDiffer(a.members(), b.members(), [&](const Member& x, const Member& y, size_t) {
        if (x.key != y.key) return DifferAt(x.value.absent() ? y.key : x.key, path);
        return ValuesDiffer(x.value, y.value, path) && DifferAt(x.key, path);
      });
    case Json::Kind::kPacked:
      return PackedDiffer(a.text(), b.text(), path);
    default:
      const double x = a.number();
      const double y = b.number();
      return !(x == y && std::signbit(x) == std::signbit(y));
  }
}

}  // namespace

void Json::Compact() {
  if (!is_array() && !is_object()) return;
  uint32_t kept = 0;
  for (Json item : items()) {
    item.Compact();
    if (!item.absent()) items()[kept++] = item;
  }
  for (Member member : members()) {
    member.value.Compact();
    if (!member.value.absent()) members()[kept++] = member;
  }
  size_ = kept;
}

double Json::number() const {
  // Nearly every number that is looked at is the tag of an input or a short form.
  const std::string_view token = is_number() ? text() : "";
  if (token.size() == 1) return token[0] - '0';
  if (token.size() == 2 && token[0] != '-') return 10 * (token[0] - '0') + (token[1] - '0');
  double value = 0;
  if (is_number() && absl::SimpleAtod(ToAbsl(text()), &value)) return value;
  return std::numeric_limits<double>::quiet_NaN();
}

bool Json::IsEmptyContainer() const {
  if (is_packed()) return text().find_first_not_of("[] \t\r\n") == std::string_view::npos;
  return (is_array() || is_object()) &&
         std::all_of(items().begin(), items().end(), [](const Json& j) { return j.absent(); }) &&
         std::all_of(members().begin(), members().end(),
                     [](const Member& member) { return member.value.absent(); });
}

std::string_view Unescape(std::string_view escaped, Arena& arena) {
  char* const start = arena.Allocate<char>(escaped.size() + 1);
  char* out = start;
  for (size_t i = 0; i < escaped.size(); ++i) {
    if (escaped[i] != '\\') {
      *out++ = escaped[i];
    } else if (escaped[++i] != 'u') {
      constexpr std::string_view kLetters = "bfnrt";
      const size_t letter = kLetters.find(escaped[i]);
      *out++ = letter == std::string_view::npos ? escaped[i] : "\b\f\n\r\t"[letter];
    } else {
      char32_t point = HexUnit(escaped.substr(i + 1));
      i += 4;
      if ((point & 0xFC00) == 0xD800 && escaped.substr(i + 1).starts_with("\\u")) {
        const char32_t low = HexUnit(escaped.substr(i + 3));
        if ((low & 0xFC00) == 0xDC00) {
          point = 0x10000 + ((point & 0x3FF) << 10) + (low & 0x3FF);
          i += 6;
        }
      }
      const std::string encoded = EncodeCodePoint(point);
      out = std::copy(encoded.begin(), encoded.end(), out);
    }
  }
  return {start, static_cast<size_t>(out - start)};
}

Json TakePackedItem(std::string_view& rest, Arena& arena) {
  rest.remove_prefix(std::min(rest.size(), rest.find_first_not_of("[], \t\r\n")));
  if (rest.empty()) return {};
  if (rest.front() == '"') {
    size_t end = 1;
    bool escaped = false;
    for (; rest[end] != '"'; ++end) {
      if (rest[end] == '\\') {
        escaped = true;
        ++end;
      }
    }
    const std::string_view body = rest.substr(1, end - 1);
    rest.remove_prefix(end + 1);
    return Json::String(escaped ? Unescape(body, arena) : body);
  }
  const std::string_view token = rest.substr(0, rest.find_first_of("], \t\r\n"));
  rest.remove_prefix(token.size());
  if (token.front() != 't' && token.front() != 'f') return Json::Number(token);
  return {token.front() == 't' ? Json::Kind::kTrue : Json::Kind::kFalse, token.data(),
          token.size()};
}

std::optional<std::string> FirstDifference(const Json& a, const Json& b) {
  std::string path;
  if (!ValuesDiffer(a, b, path)) return std::nullopt;
  return path;
}

}  // namespace certiblock
