// Encodes each distinct PNG once, for any number of projects and threads.
#pragma once

#include <condition_variable>
#include <cstdint>
#include <list>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>

#include "absl/container/flat_hash_map.h"
#include "checker/obligations.h"

namespace certiblock {

struct ShrunkPicture {
  std::string bytes;  // Empty unless they are fewer.
  uint64_t pixels = 0;
  Outcome refusal;  // Where the checker would not compare it.
};

class PictureCache {
 public:
  // Past `most_bytes`, the results that were asked for longest ago are forgotten.
  explicit PictureCache(uint64_t most_bytes = uint64_t{128} << 20) : most_bytes_(most_bytes) {}

  ShrunkPicture Shrink(std::string_view png);

  // How many pictures were not found here.
  [[nodiscard]] uint64_t misses() const;

 private:
  struct Slot {
    std::string digest;
    uint64_t charged = 0;
    std::mutex filling;  // Guards the rest.
    bool filled = false;
    ShrunkPicture result;
  };
  using Slots = std::list<std::shared_ptr<Slot>>;

  std::shared_ptr<Slot> SlotFor(const std::string& digest);
  void Charge(Slot& slot);
  ShrunkPicture Encode(std::string_view bytes);

  const uint64_t most_bytes_;
  mutable std::mutex mutex_;
  Slots slots_;  // The latest first.
  absl::flat_hash_map<std::string, Slots::iterator> by_digest_;
  uint64_t bytes_ = 0;
  uint64_t misses_ = 0;
  uint64_t pixels_at_work_ = 0;
  std::condition_variable work_ended_;
};

}  // namespace certiblock
