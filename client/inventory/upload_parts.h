// What the files of the upload's prediction share. They follow serialization/sb3.js of both VMs.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string_view>
#include <vector>

#include "checker/model/program.h"
#include "checker/name_table.h"
#include "client/inventory/stringified.h"

namespace certiblock::upload {

// Of the ids that a VM makes up, for sprites and for loose variable blocks.
inline constexpr int64_t kMadeUpIdLength = 20;

// A size as each VM writes it.
struct Bytes {
  Bytes(int64_t both = 0) : vm5(both), vm15(both) {}  // NOLINT(google-explicit-constructor)
  Bytes(int64_t older, int64_t newer) : vm5(older), vm15(newer) {}

  friend Bytes operator+(Bytes a, Bytes b) { return {a.vm5 + b.vm5, a.vm15 + b.vm15}; }
  void operator+=(Bytes more) { *this = *this + more; }
  [[nodiscard]] int64_t larger() const { return std::max(vm5, vm15); }

  int64_t vm5;
  int64_t vm15;
};

// A member with a plain key, and the comma or brace after it.
inline Bytes Keyed(std::string_view key, Bytes value) { return value + (std::ssize(key) + 4); }

// An object or array, from its members or items with their commas.
inline Bytes Enclosed(Bytes inside) {
  return {std::max<int64_t>(inside.vm5, 1) + 1, std::max<int64_t>(inside.vm15, 1) + 1};
}

// A member that is written back as it was, or as `fallback` where it was missing.
[[gnu::always_inline]] inline Bytes Copied(const Json& holder, std::string_view key,
                                           std::string_view fallback = "") {
  if (const Json* value = holder.Find(key)) return Keyed(key, StringifiedSize(*value));
  return fallback.empty() ? 0 : Keyed(key, std::ssize(fallback));
}

inline bool IsTruthy(const Json& value) {
  return !value.absent() && !value.is_null() && !value.is_false() && !value.Is("") &&
         !(value.is_number() && value.number() == 0);
}

// Every target's variables, lists and messages.
class Entries {
 public:
  explicit Entries(const Program& program);

  // The name and id, with a comma between, by which a block of `target` mentions an entry. The
  // newer VM corrects stale names, and binds an unknown id by name or to a new entry.
  Bytes Mention(int target, EntryKind kind, const Json& name, const Json& id);
  // The entry as its target holds it: its name and value. Absent if there is none.
  [[nodiscard]] Json Find(int target, std::string_view id);
  // A target's three tables. Messages that no block has mentioned by now are left out.
  [[nodiscard]] Bytes Tables(int target) const;
  // As the loader spells it.
  std::string_view SafeId(std::string_view id);

  [[nodiscard]] int64_t margin() const { return margin_; }

 private:
  struct Row {
    std::string_view id;
    Json name;
    Json saved;  // Absent in a row that the newer VM makes up.
    EntryKind kind = EntryKind::kVariable;
    int target = 0;
    bool in_vm5 = true;
    bool in_vm15 = true;
  };

  Row* FindRow(int target, std::string_view id);
  Row& BindByName(EntryKind kind, const Json& name, std::string_view id);
  size_t Add(const Row& row);

  Arena arena_;
  std::vector<Row> rows_;
  std::vector<std::vector<size_t>> rows_of_;
  std::vector<NameMap<size_t>> by_id_;
  std::vector<NameMap<size_t>> bound_;          // Unknown ids, for each target.
  std::vector<NameMap<size_t>> stage_by_name_;  // For each kind.
  int64_t margin_ = 0;
};

// A target's "blocks". Adds the extensions that they use.
Bytes BlocksSize(int target, const Json& blocks, Entries& entries, NameSet& extensions);

}  // namespace certiblock::upload
