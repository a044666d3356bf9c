#include "optimizer/diff/line_diff.h"

#include <algorithm>
#include <numeric>
#include <span>
#include <utility>

#include "checker/concat.h"
#include "checker/text.h"
#include "optimizer/explain/hash.h"
#include "optimizer/explain/matching.h"

namespace certiblock {
namespace {

constexpr size_t kLargestTable = 50000;
constexpr size_t kContextLines = 3;
constexpr size_t kLongestWholeText = 16;
constexpr size_t kLongestLine = 300;

using Lines = std::span<const std::string>;
using CommonLines = std::vector<std::pair<size_t, size_t>>;  // Rising on both sides.

CommonLines LongestCommon(Lines olds, Lines news) {
  std::vector<std::vector<int>> from(olds.size() + 1, std::vector<int>(news.size() + 1));
  for (size_t i = olds.size(); i-- > 0;) {
    for (size_t j = news.size(); j-- > 0;) {
      from[i][j] =
          olds[i] == news[j] ? from[i + 1][j + 1] + 1 : std::max(from[i + 1][j], from[i][j + 1]);
    }
  }
  CommonLines common;
  for (size_t i = 0, j = 0; i < olds.size() && j < news.size();) {
    if (olds[i] == news[j]) {
      common.emplace_back(i++, j++);
    } else {
      ++(from[i + 1][j] >= from[i][j + 1] ? i : j);
    }
  }
  return common;
}

// In n log n: pairs equal lines in their order, and keeps the most pairs that do not cross.
CommonLines UncrossedCommon(Lines olds, Lines news) {
  const auto all = [](Lines lines) {
    std::vector<int> indexes(lines.size());
    std::iota(indexes.begin(), indexes.end(), 0);
    return indexes;
  };
  Matching matching(olds.size(), news.size());
  MatchBy(matching, all(olds), all(news),
          [&](bool now, int i) { return HashOfText((now ? news : olds)[i]); });
  const std::vector<int>& partner = matching.forward;
  std::vector<int> ends;
  std::vector<int> previous(olds.size(), kUnmatched);
  for (const int i : all(olds)) {
    if (partner[i] == kUnmatched || olds[i] != news[partner[i]]) continue;
    const auto place =
        std::ranges::partition_point(ends, [&](int end) { return partner[end] < partner[i]; });
    if (place != ends.begin()) previous[i] = *(place - 1);
    if (place == ends.end()) {
      ends.push_back(i);
    } else {
      *place = i;
    }
  }
  CommonLines common;
  for (int i = ends.empty() ? kUnmatched : ends.back(); i != kUnmatched; i = previous[i])
    common.emplace_back(i, partner[i]);
  std::ranges::reverse(common);
  return common;
}

std::vector<std::pair<char, std::string_view>> Interleave(Lines olds, Lines news) {
  const size_t shorter = std::min(olds.size(), news.size());
  size_t head = 0;
  while (head < shorter && olds[head] == news[head]) ++head;
  size_t tail = 0;
  while (head + tail < shorter && olds[olds.size() - 1 - tail] == news[news.size() - 1 - tail])
    ++tail;
  const Lines old_part = olds.subspan(head, olds.size() - head - tail);
  const Lines new_part = news.subspan(head, news.size() - head - tail);
  const bool small = uint64_t{old_part.size() + 1} * (new_part.size() + 1) <= kLargestTable;
  CommonLines common = (small ? LongestCommon : UncrossedCommon)(old_part, new_part);
  common.emplace_back(old_part.size(), new_part.size());

  std::vector<std::pair<char, std::string_view>> lines;
  for (const std::string& line : olds.first(head)) lines.emplace_back(' ', line);
  size_t i = 0;
  size_t j = 0;
  for (const auto& [old_end, new_end] : common) {
    for (; i < old_end; ++i) lines.emplace_back('-', old_part[i]);
    for (; j < new_end; ++j) lines.emplace_back('+', new_part[j]);
    if (i < old_part.size()) lines.emplace_back(' ', old_part[i]);
    ++i;
    ++j;
  }
  for (const std::string& line : olds.last(tail)) lines.emplace_back(' ', line);
  return lines;
}

std::string ShortLine(std::string_view text) {
  std::string_view rest = text;
  for (size_t shown = 0; shown < kLongestLine && !rest.empty(); ++shown) TakeCodePoint(rest);
  return Concat(Printable(text.substr(0, text.size() - rest.size())), rest.empty() ? "" : "...");
}

}  // namespace

std::vector<DiffLine> DiffLines(const std::vector<std::string>& olds,
                                const std::vector<std::string>& news, size_t most_lines) {
  const auto all = Interleave(olds, news);
  const auto wanted = [&](size_t at) {
    const size_t end = std::min(all.size(), at + kContextLines + 1);
    for (size_t i = at - std::min(at, kContextLines); i < end; ++i) {
      if (all[i].first != ' ') return true;
    }
    return at == 0 || all.size() <= kLongestWholeText;
  };
  std::vector<DiffLine> lines;
  bool skipping = false;
  for (size_t i = 0; i < all.size(); ++i) {
    const bool shown = lines.size() < most_lines && wanted(i);
    if (shown) lines.push_back({all[i].first, ShortLine(all[i].second)});
    if (!shown && !skipping) lines.push_back({' ', "..."});
    skipping = !shown;
  }
  return lines;
}

}  // namespace certiblock
