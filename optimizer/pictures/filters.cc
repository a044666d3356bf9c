#include "optimizer/pictures/filters.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdlib>
#include <cstring>
#include <span>

namespace certiblock {
namespace {

enum Filter : uint8_t { kNone, kSub, kUp, kAverage, kPaeth };

int PaethOf(int left, int up, int corner) {
  const int to_left = std::abs(up - corner);
  const int to_up = std::abs(left - corner);
  const int to_corner = std::abs(left + up - 2 * corner);
  const int other = to_up <= to_corner ? up : corner;
  return to_left <= std::min(to_up, to_corner) ? left : other;
}

template <typename Predict>
void Subtract(const uint8_t* __restrict row, const uint8_t* __restrict above, size_t size,
              size_t step, uint8_t* __restrict out, Predict predict) {
  for (size_t i = 0; i < step; ++i) out[i] = row[i] - predict(0, above[i], 0);
  for (size_t i = step; i < size; ++i) {
    out[i] = row[i] - predict(row[i - step], above[i], above[i - step]);
  }
}

class RowFilter {
 public:
  explicit RowFilter(const Raster& raster) : raster_(raster), zeros_(raster.row_bytes) {}

  [[nodiscard]] size_t rows() const { return raster_.bytes.size() / raster_.row_bytes; }
  [[nodiscard]] bool Repeats(size_t y) const {
    return std::memcmp(Row(y), Above(y), raster_.row_bytes) == 0;
  }

  void Apply(uint8_t filter, size_t y, uint8_t* out) const {
    const auto with = [&](auto predict) {
      Subtract(Row(y), Above(y), raster_.row_bytes, raster_.pixel_bytes, out, predict);
    };
    switch (filter) {
      case kSub:
        return with([](int left, int /*up*/, int /*corner*/) { return left; });
      case kUp:
        return with([](int /*left*/, int up, int /*corner*/) { return up; });
      case kAverage:
        return with([](int left, int up, int /*corner*/) { return (left + up) / 2; });
      case kPaeth:
        return with([](int left, int up, int corner) { return PaethOf(left, up, corner); });
      default:
        std::memcpy(out, Row(y), raster_.row_bytes);
    }
  }

 private:
  [[nodiscard]] const uint8_t* Row(size_t y) const {
    return reinterpret_cast<const uint8_t*>(raster_.bytes.data()) + y * raster_.row_bytes;
  }
  [[nodiscard]] const uint8_t* Above(size_t y) const { return y > 0 ? Row(y - 1) : zeros_.data(); }

  const Raster& raster_;
  std::vector<uint8_t> zeros_;
};

// About 256 n log2(n), in integers so that every machine chooses alike.
int64_t NLogN(uint32_t n) {
  if (n == 0) return 0;
  const int64_t whole = 31 - std::countl_zero(n);
  return int64_t{n} * (256 * (whole - 1) + ((int64_t{n} << 8) >> whole));
}

// Two guesses at what a filtered row will cost.
class RowJudge {
 public:
  // The entropy of its bytes less a constant, and how many distinct pairs they form.
  std::array<int64_t, 2> Costs(std::span<const uint8_t> row) {
    if (++turn_ == 0) {
      std::ranges::fill(pair_turns_, 0);
      turn_ = 1;
    }
    std::array<uint32_t, 256> counts{};
    int64_t pairs = 0;
    uint16_t pair = 0;
    constexpr size_t kRun = 8;
    for (size_t i = 0; i < row.size();) {
      const size_t end = std::min(i + kRun, row.size());
      // Most of a costume is empty or flat.
      if (pair == 0 && end == i + kRun && std::memcmp(&row[i], "\0\0\0\0\0\0\0", kRun) == 0) {
        counts[0] += kRun;
        i = end;
      }
      for (; i < end; ++i) {
        ++counts[row[i]];
        pair = static_cast<uint16_t>(pair << 8 | row[i]);
        pairs += pair_turns_[pair] != turn_ ? 1 : 0;
        pair_turns_[pair] = turn_;
      }
    }
    int64_t entropy = 0;
    for (const uint32_t count : counts) entropy -= NLogN(count);
    return {entropy, pairs};
  }

 private:
  uint8_t turn_ = 0;
  std::vector<uint8_t> pair_turns_ = std::vector<uint8_t>(1 << 16);  // When each was last seen.
};

}  // namespace

std::vector<FilterPlan> FilterPlansFor(const Raster& raster) {
  const RowFilter filter(raster);
  std::array<FilterPlan, 2> guessed;
  RowJudge judge;
  std::vector<uint8_t> row(raster.row_bytes);
  for (size_t y = 0; y < filter.rows(); ++y) {
    const bool repeats = y > 1 && filter.Repeats(y) && filter.Repeats(y - 1);
    for (FilterPlan& plan : guessed) plan.push_back(repeats ? plan.back() : uint8_t{kNone});
    std::array<int64_t, 2> least = {INT64_MAX, INT64_MAX};
    for (uint8_t type = kNone; !repeats && type <= kPaeth; ++type) {
      filter.Apply(type, y, row.data());
      const std::array<int64_t, 2> costs = judge.Costs(row);
      for (size_t i = 0; i < costs.size(); ++i) {
        if (costs[i] < least[i]) guessed[i].back() = type;
        least[i] = std::min(least[i], costs[i]);
      }
    }
  }
  std::vector<FilterPlan> plans(guessed.begin(), guessed.end());
  for (const Filter type : {kNone, kSub}) plans.emplace_back(filter.rows(), type);
  std::ranges::sort(plans, std::ranges::lexicographical_compare);
  plans.erase(std::unique(plans.begin(), plans.end()), plans.end());
  return plans;
}

std::string Filtered(const Raster& raster, const FilterPlan& plan) {
  const RowFilter filter(raster);
  std::string filtered(raster.bytes.size() + plan.size(), '\0');
  auto* out = reinterpret_cast<uint8_t*>(filtered.data());
  for (size_t y = 0; y < plan.size(); ++y, out += 1 + raster.row_bytes) {
    *out = plan[y];
    filter.Apply(plan[y], y, out + 1);
  }
  return filtered;
}

}  // namespace certiblock
