// What the optimizer knows of a family: where to try it, how to recognize its work in someone
// else's project, and what to call it. None of this has to be right, since the checker decides.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace certiblock {

class Comparison;
class Meeting;
class Pairing;
class Search;
class Wishes;

enum class Phase : uint8_t {
  kRemoval,     // May make any other edit possible, so these go round until none finds more.
  kRespelling,  // Runs afterwards.
};

struct Proposer {
  std::string_view family;
  std::string_view title;  // A heading for its changes, in a Scratch user's words.
  // Why an edit could be made, unless the proposal gives its own reason.
  std::string_view reason;
  Phase phase = Phase::kRemoval;
  bool tidying = false;  // It only writes the same project more briefly.

  // Each of these may be left out.
  void (*propose)(Search&) = nullptr;
  // For edits that leave the pairing good, and that other edits count on. Called once, before them.
  void (*prepare)(const Pairing&, Meeting&) = nullptr;
  // Called for each of the two programs, with that one as `before`.
  void (*explain)(const Comparison&, Wishes&) = nullptr;
  // Its edits of the whole project bring any two spellings into one form.
  bool normalizes = false;
  // For edits that change the ids which other edits go by. Called once, after all of those.
  void (*finish)(const Comparison&, Meeting&) = nullptr;
};

// Ordered so that each tends to clear the way for the next.
const std::vector<Proposer>& Proposers();
const Proposer& ProposerOf(std::string_view family);

}  // namespace certiblock
