#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "checker/families/short_ids.h"
#include "checker/name_table.h"

namespace certiblock {

// Hands out the ids that a project does not use, shortest first.
class IdPool {
 public:
  explicit IdPool(const NameSet& taken) : taken_(&taken) { Advance(); }

  [[nodiscard]] const std::string& next() const { return next_; }

  void Advance() {
    // The characters of Scratch's own ids, which every editor copes with.
    constexpr std::string_view kAlphabet =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789!#%()*+,-./:;=?@[]^_`{|}~";
    do {
      next_.clear();
      for (size_t rest = ++count_; rest > 0; rest = (rest - 1) / kAlphabet.size()) {
        next_ += kAlphabet[(rest - 1) % kAlphabet.size()];
      }
    } while (!IsNewId(next_) || taken_->contains(next_));
  }

 private:
  const NameSet* taken_;
  size_t count_ = 0;
  std::string next_;
};

}  // namespace certiblock
