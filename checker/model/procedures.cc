// What a custom block's mutation says. Its lists of arguments are JSON inside a string.
#include <simdjson.h>

#include <algorithm>

#include "absl/strings/ascii.h"
#include "checker/model/program.h"
#include "checker/text.h"

namespace certiblock {

std::optional<std::vector<std::string_view>> ArgumentIds(const Block& block) {
  std::string_view rest = (*block.node)["mutation"]["argumentids"].text();
  std::vector<std::string_view> ids;
  if (rest == "[]") return ids;
  if (std::any_of(rest.begin(), rest.end(),
                  [](char c) { return c == '\\' || absl::ascii_iscntrl(c); })) {
    return std::nullopt;
  }
  ids.reserve(8);
  while (rest.starts_with(ids.empty() ? "[\"" : ",\"")) {
    const size_t end = rest.find('"', 2);
    if (end == std::string_view::npos) return std::nullopt;
    ids.push_back(rest.substr(2, end - 2));
    rest.remove_prefix(end + 1);
  }
  if (ids.empty() || rest != "]") return std::nullopt;
  return ids;
}

std::vector<Json> ArgumentDefaults(const Block& prototype, Arena& arena) {
  std::string_view rest = (*prototype.node)["mutation"]["argumentdefaults"].text();
  std::vector<Json> defaults;
  for (Json item; !(item = TakePackedItem(rest, arena)).absent();) defaults.push_back(item);
  return defaults;
}

bool ListsItsArguments(const Block& prototype) {
  simdjson::dom::parser parser;
  NameMap<size_t> lengths;
  for (const char* key : {"argumentids", "argumentnames", "argumentdefaults"}) {
    const Json list = (*prototype.node)["mutation"][key];
    if (list.Is("[]")) continue;
    simdjson::dom::array items;
    if (!list.is_string() || !list.text().starts_with('[') ||
        parser.parse(list.text().data(), list.text().size()).get(items) != simdjson::SUCCESS) {
      return false;
    }
    for (const simdjson::dom::element item : items) {
      if (item.is_array() || item.is_object() || item.is_null()) return false;
    }
    lengths[key] = items.size();
  }
  const size_t ids = lengths["argumentids"];
  return lengths["argumentnames"] == ids;
}

bool IsAddOnCall(const Block& call) { return IsAddOnName(call.proccode().text()); }

bool IsSpecialInput(std::string_view name) {
  return name == "mutation" || name == "custom_block" || name.starts_with("BROADCAST_") ||
         name.starts_with("SUBSTACK") || IsReservedName(name);
}

}  // namespace certiblock
