#include "optimizer/pictures/shrink.h"

#include <algorithm>
#include <atomic>

#include "absl/strings/escaping.h"
#include "checker/limits.h"
#include "checker/pictures/svg.h"
#include "optimizer/pictures/parallel.h"

namespace certiblock {
namespace {

// A PNG by itself, or the base64 text of one inside an SVG.
struct PicturePart {
  size_t file;
  std::string_view text;
  bool embedded;
  ShrunkPicture result;
};

std::vector<PicturePart> PartsOf(std::span<const Asset* const> files,
                                 std::vector<ShrunkPicture>& results) {
  std::vector<PicturePart> parts;
  for (size_t i = 0; i < files.size(); ++i) {
    const std::string_view content = files[i]->content.value_or("");
    if (!files[i]->name.ends_with(".svg")) {
      parts.push_back({i, content, false});
    } else if (content.find(kPngUrl) == std::string_view::npos) {
      continue;
    } else if (const auto texts = EmbeddedPngs(content)) {
      for (const std::string_view text : *texts) parts.push_back({i, text, true});
    } else {
      results[i].refusal = kUnplainSvg;
    }
  }
  return parts;
}

void ShrinkPart(PicturePart& part, PictureCache& cache) {
  if (!part.embedded) {
    part.result = cache.Shrink(part.text);
  } else if (const std::optional<std::string> png = DecodeEmbedded(part.text)) {
    part.result = cache.Shrink(*png);
  }
}

ShrunkPicture Reassembled(std::string_view rest, std::span<const PicturePart> parts) {
  ShrunkPicture svg;
  for (const PicturePart& part : parts) {
    const auto& [png, pixels, refusal] = part.result;
    if (refusal) svg.refusal = refusal;
    if (png.empty() || svg.pixels + pixels > kMaxEmbeddedPixels) continue;
    svg.pixels += pixels;
    svg.bytes += TakeBefore(rest, part.text);
    svg.bytes += absl::Base64Escape(png);
  }
  if (!svg.bytes.empty()) svg.bytes += rest;
  return svg;
}

}  // namespace

std::vector<ShrunkPicture> ShrinkPictures(std::span<const Asset* const> files, PictureCache& cache,
                                          const OptimizeOptions& options) {
  std::vector<ShrunkPicture> results(files.size());
  std::vector<PicturePart> parts = PartsOf(files, results);
  if (parts.empty()) return results;
  // The largest first, so that no core is left alone with one at the end.
  std::vector<PicturePart*> queue;
  uint64_t total = 0;
  for (PicturePart& part : parts) {
    queue.push_back(&part);
    total += part.text.size();
  }
  std::ranges::sort(queue, std::greater(), [](const PicturePart* it) { return it->text.size(); });

  std::atomic<uint64_t> done = 0;
  const auto report = [&] {
    if (options.progress) options.progress(done, total);
    return !options.cancelled || !options.cancelled();
  };
  const auto work = [&](size_t i) {
    ShrinkPart(*queue[i], cache);
    done += queue[i]->text.size();
  };
  if (report()) ForEachInParallel(queue.size(), work, report);
  report();

  for (auto first = parts.begin(); first != parts.end();) {
    const auto end = std::find_if(first, parts.end(),
                                  [&](const PicturePart& it) { return it.file != first->file; });
    const std::span<const PicturePart> own(&*first, end - first);
    results[first->file] = first->embedded
                               ? Reassembled(files[first->file]->content.value_or(""), own)
                               : std::move(first->result);
    first = end;
  }
  return results;
}

}  // namespace certiblock
