#include "optimizer/pictures/picture_cache.h"

#include <utility>

#include "absl/cleanup/cleanup.h"
#include "checker/digest.h"
#include "checker/limits.h"
#include "optimizer/pictures/png_encoder.h"

namespace certiblock {
namespace {

constexpr uint64_t kSlotBytes = 512;
// A small file can unpack to many pixels, and each takes some 25 bytes while it is encoded.
constexpr uint64_t kMostPixelsAtWork = kMaxPicturePixels;

}  // namespace

ShrunkPicture PictureCache::Shrink(std::string_view png) {
  const std::shared_ptr<Slot> slot = SlotFor(Sha256Hex(png));
  const std::lock_guard lock(slot->filling);
  if (!slot->filled) {
    slot->result = Encode(png);
    slot->filled = true;
    Charge(*slot);
  }
  return slot->result;
}

uint64_t PictureCache::misses() const {
  const std::lock_guard lock(mutex_);
  return misses_;
}

std::shared_ptr<PictureCache::Slot> PictureCache::SlotFor(const std::string& digest) {
  const std::lock_guard lock(mutex_);
  if (const auto found = by_digest_.find(digest); found != by_digest_.end()) {
    slots_.splice(slots_.begin(), slots_, found->second);
    return slots_.front();
  }
  ++misses_;
  slots_.push_front(std::make_shared<Slot>());
  slots_.front()->digest = digest;
  by_digest_.emplace(digest, slots_.begin());
  return slots_.front();
}

void PictureCache::Charge(Slot& slot) {
  const std::lock_guard lock(mutex_);
  const auto found = by_digest_.find(slot.digest);
  // It may have been forgotten while it was filled.
  if (found == by_digest_.end() || found->second->get() != &slot) return;
  slot.charged = kSlotBytes + slot.result.bytes.size();
  for (bytes_ += slot.charged; bytes_ > most_bytes_; slots_.pop_back()) {
    bytes_ -= slots_.back()->charged;
    by_digest_.erase(slots_.back()->digest);
  }
}

ShrunkPicture PictureCache::Encode(std::string_view bytes) {
  Png png;
  if (const Outcome refusal = ReadPng(bytes, png)) return {.refusal = refusal};
  {
    std::unique_lock lock(mutex_);
    work_ended_.wait(lock, [&] { return pixels_at_work_ + png.pixels() <= kMostPixelsAtWork; });
    pixels_at_work_ += png.pixels();
  }
  const absl::Cleanup leave = [&] {
    const std::lock_guard lock(mutex_);
    pixels_at_work_ -= png.pixels();
    work_ended_.notify_all();
  };
  std::optional<std::string> encoded = EncodePng(png);
  if (!encoded) return {.refusal = kDamagedPng};
  if (encoded->size() >= bytes.size()) return {};
  encoded->shrink_to_fit();
  return {*std::move(encoded), png.pixels()};
}

}  // namespace certiblock
