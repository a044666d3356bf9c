// Holds the C++ dead-store families to the verdicts of the procedure that Lean proves sound.
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <fstream>
#include <iostream>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "absl/strings/str_split.h"
#include "checker/check.h"
#include "tests/lean/alphabet.h"

namespace certiblock::bridge {
namespace {

// Whether Lean lets the first block of each word go. lean/Verdicts.lean describes the file.
std::map<std::string, bool> ReadVerdicts() {
  std::ifstream file(CERTIBLOCK_SOURCE_DIR "/lean/verdicts.txt");
  std::string line;
  if (!std::getline(file, line)) throw std::runtime_error("cannot read lean/verdicts.txt");
  std::vector<std::string> alphabet = absl::StrSplit(line, ' ');
  alphabet.erase(alphabet.begin());

  std::map<std::string, bool> verdicts;
  for (std::string pattern, bits; file >> pattern >> bits;) {
    const size_t hole = pattern.find('_');
    if (bits.size() != (hole == std::string::npos ? 1 : alphabet.size())) {
      throw std::runtime_error("wrong number of verdicts for " + pattern);
    }
    for (size_t i = 0; i < bits.size(); ++i) {
      std::string word = pattern;
      if (hole != std::string::npos) word.replace(hole, 1, alphabet[i]);
      verdicts[word] = bits[i] == '1';
    }
  }
  return verdicts;
}

std::optional<Rejection> CheckWord(std::string_view word) {
  const Rewrite rewrite = RewriteFor(word);
  const ProgramView before{rewrite.before, Assets()};
  const ProgramView after{rewrite.after, Assets()};
  return Check(before, after,
               {"player", ProgramDigest(before), ProgramDigest(after), {rewrite.step}})
      .rejection();
}

// A reason for which the checker refuses what the model proves safe.
struct Strictness {
  std::string_view reason;
  std::string_view obligation;
  std::string_view first;   // Letters that the word can start with.
  std::string_view blamed;  // Letters that the rejection can point at.
};

constexpr auto kStricter = std::to_array<Strictness>({
    {"changing a variable by its own value counts as reading it", "not_observed", "gG", "Gj"},
    {"a relative move counts as reading the position", "not_observed", "pPx", "x"},
    {"a turn counts as reading the direction", "not_observed", "dt", "t"},
    {"touch tests and bubbles count as reading graphic effects", "not_observed", "e", "2Y"},
    {"a bubble anywhere in the sprite rules out visual edits", "no_bubble", "pdtzceyH", "Y"},
    {"only the nearest overwriter is tried, and it is off the stage", "unfenced", "pPx", "P"},
    {"only the nearest overwriter is tried, and it is a hide", "redraw_kept", "SH", "SpPxdtzcey"},
});

const Strictness* FindStrictness(std::string_view word, const Rejection& rejection) {
  for (const Strictness& known : kStricter) {
    if (known.obligation == rejection.obligation &&
        known.first.find(word.front()) != std::string_view::npos &&
        known.blamed.find(LetterOf(word, rejection.block)) != std::string_view::npos) {
      return &known;
    }
  }
  return nullptr;
}

// A word refused for anything else is a broken project, and would test nothing.
bool IsAboutTheEdit(const Rejection& rejection) {
  constexpr auto kObligations = std::to_array<std::string_view>(
      {"locator", "overwritten", "no_yield", "no_exit", "not_observed", "redraw_kept",
       "effect_free", "no_bubble", "no_outline", "unfenced"});
  return std::count(kObligations.begin(), kObligations.end(), rejection.obligation) > 0;
}

// Keeps a failure readable when thousands of words share it.
class Faults {
 public:
  void Add(const std::string& fault, const std::string& word) { words_[fault].push_back(word); }

  void Report() {
    for (auto& [fault, words] : words_) {
      const auto shorter = [](const auto& a, const auto& b) { return a.size() < b.size(); };
      ADD_FAILURE() << fault << ": " << words.size() << " words, such as "
                    << *std::min_element(words.begin(), words.end(), shorter);
    }
  }

 private:
  std::map<std::string, std::vector<std::string>> words_;
};

TEST(LeanBridge, CheckerAcceptsOnlyWhatLeanDoesAndIsStricterOnlyForKnownReasons) {
  size_t accepted = 0;
  size_t refused = 0;
  std::map<const Strictness*, size_t> stricter;
  Faults faults;
  for (const auto& [word, safe] : ReadVerdicts()) {
    const std::optional<Rejection> rejection = CheckWord(word);
    if (!rejection) {
      ++accepted;
      if (!safe) faults.Add("the checker accepts what Lean refuses", word);
    } else if (!IsAboutTheEdit(*rejection)) {
      faults.Add("broken project: " + rejection->obligation + ", " + rejection->reason, word);
    } else if (!safe) {
      ++refused;
    } else if (const Strictness* known = FindStrictness(word, *rejection)) {
      ++stricter[known];
    } else {
      faults.Add("stricter for no known reason: " + rejection->obligation + ", first " +
                     word.front() + ", blamed " + LetterOf(word, rejection->block),
                 word);
    }
  }
  faults.Report();

  EXPECT_GE(accepted, 4000U);
  EXPECT_GE(refused, 6000U);
  std::cout << accepted << " accepted by both\n" << refused << " refused by both\n";
  for (const Strictness& known : kStricter) {
    EXPECT_GT(stricter[&known], 0U) << "no longer stricter: " << known.reason;
    std::cout << stricter[&known] << " refused by the checker alone: " << known.reason << "\n";
  }
}

}  // namespace
}  // namespace certiblock::bridge
