#include "optimizer/json_writer.h"

#include <simdjson.h>

#include <algorithm>
#include <array>
#include <utility>

#include "checker/concat.h"
#include "checker/text.h"
#include "client/inventory/stringified.h"

namespace certiblock {
namespace {

// 0xED starts half an emoji, which has no UTF-8 form, and some Hangul, which has.
constexpr std::array<bool, 256> kMayNeedEscape = [] {
  std::array<bool, 256> table{};
  for (size_t c = 0; c < table.size(); ++c)
    table[c] = c < ' ' || c == '"' || c == '\\' || c == 0xED;
  return table;
}();

class JsonWriter {
 public:
  // Escapes come on top of what is expected. Room that is only reserved takes no memory.
  explicit JsonWriter(size_t expected_bytes) {
    out_.reserve(expected_bytes + expected_bytes / 4 + 2 * simdjson::SIMDJSON_PADDING);
  }

  std::string Finish() && {
    out_.resize(length_);
    return std::move(out_);
  }

  void Write(const Json& value) {
    if (value.is_string()) return WriteString(value.text());
    if (value.is_packed()) return WritePacked(value.text());
    if (!value.is_array() && !value.is_object()) return Put(value.text());
    const char open = value.is_array() ? '[' : '{';
    char separator = open;
    for (const Json& item : value.items()) {
      if (item.absent()) continue;
      Put(std::exchange(separator, ','));
      Write(item);
    }
    for (const Member& member : value.members()) {
      if (member.value.absent()) continue;
      Put(std::exchange(separator, ','));
      WriteString(member.key);
      Put(':');
      Write(member.value);
    }
    if (separator == open) Put(open);
    Put(value.is_array() ? ']' : '}');
  }

 private:
  [[gnu::noinline]] void Grow(size_t least) {
    out_.resize(std::max(least, std::min(least + 4096, out_.capacity())));
  }
  char* Room(size_t bytes) {
    if (out_.size() - length_ < bytes) Grow(length_ + bytes);
    return out_.data() + length_;
  }
  void Put(char c) {
    *Room(1) = c;
    ++length_;
  }
  void Put(std::string_view text) {
    std::copy(text.begin(), text.end(), Room(text.size()));
    length_ += text.size();
  }

  void WriteString(std::string_view text) {
    if (!IsPlainAscii(text)) return WriteEscaped(text);
    char* const out = Room(text.size() + 2);
    out[0] = '"';
    *std::copy(text.begin(), text.end(), out + 1) = '"';
    length_ += text.size() + 2;
  }

  void WriteEscaped(std::string_view rest) {
    Put('"');
    while (true) {
      const auto* const special = std::find_if(rest.begin(), rest.end(), [](char c) {
        return kMayNeedEscape[static_cast<unsigned char>(c)];
      });
      Put({rest.begin(), special});
      rest = {special, rest.end()};
      if (rest.empty()) break;
      const char32_t point = TakeCodePoint(rest);
      const size_t simple = std::u32string_view(U"\"\\\f\n\r\t").find(point);
      if (simple != std::u32string_view::npos) {
        Put('\\');
        Put("\"\\fnrt"[simple]);
      } else if (point < ' ' || point >= 0xD800) {
        Put(Concat("\\u", absl::Hex(static_cast<uint32_t>(point), absl::kZeroPad4)));
      } else {
        Put(EncodeCodePoint(point));
      }
    }
    Put('"');
  }

  void WritePacked(std::string_view text) {
    size_t written = 0;
    if (text.find("\\u") == std::string_view::npos && text.find("\\/") == std::string_view::npos &&
        simdjson::minify(text.data(), text.size(), Room(text.size() + simdjson::SIMDJSON_PADDING),
                         written) == simdjson::SUCCESS) {
      length_ += written;
      return;
    }
    Arena arena;
    char separator = '[';
    for (Json item; !(item = TakePackedItem(text, arena)).absent();) {
      Put(std::exchange(separator, ','));
      Write(item);
    }
    Put(']');
  }

  std::string out_;
  size_t length_ = 0;
};

size_t ContainerSize(Json container);

[[gnu::always_inline]] inline size_t WrittenSize(Json value) {
  if (value.is_array() || value.is_object()) return ContainerSize(value);
  return value.text().size() + (value.is_string() ? 2 : 0);
}

[[gnu::flatten, gnu::noinline]] size_t ContainerSize(Json container) {
  size_t size = 1;
  for (const Json& item : container.items()) {
    if (!item.absent()) size += WrittenSize(item) + 1;
  }
  for (const Member& member : container.members()) {
    if (!member.value.absent()) size += member.key.size() + WrittenSize(member.value) + 4;
  }
  return std::max<size_t>(size, 2);
}

}  // namespace

std::string WriteJson(const Json& value, size_t expected_bytes) {
  JsonWriter writer(expected_bytes);
  writer.Write(value);
  return std::move(writer).Finish();
}

size_t JsonSize(const Json& value) { return WrittenSize(value); }

}  // namespace certiblock
