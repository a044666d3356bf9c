// One attempt to edit two programs, each under the checker's own rules, until they are equal.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "checker/check.h"
#include "optimizer/explain/wishes.h"
#include "optimizer/recorder.h"

namespace certiblock {

struct Approach {
  Lens lens = Lens::kPlayer;
  const Family* only = nullptr;  // With the edits that tidy up after it.
  bool normalize = false;        // Brings both into one spelling first.
  Guess guess = Guess::kByLikeness;
  // Refuses an edit that the lens forbids, instead of leaving that to the checker.
  bool within_lens = false;
  // Opens with the removals that Optimize would make. Where one removal shuts out another, or two
  // blocks look alike, the difference alone does not tell which went, or when.
  bool retrace = false;
};

// An edit that the difference calls for and that does not hold.
struct Unmet {
  Side side;
  const Family* family;
  Edit edit;
  Obligation obligation;
  size_t after_steps;  // Of its side: where it belongs in a certificate.
  std::string_view reason;
};

class Meeting;

class MeetingObserver {
 public:
  virtual ~MeetingObserver() = default;
  // Before the first family that normalizes, with null, and then after each.
  virtual void Normalized(Meeting& meeting, const Family* family) = 0;
  // What differs now will stay, but for ids and order. Both programs still have their own ids.
  virtual void Finishing(Meeting& meeting, const Pairing& pairing) = 0;
};

class Meeting {
 public:
  Meeting(Program before, Program after, const Approach& approach, Cancelled cancelled);
  Meeting(const Meeting&) = delete;
  Meeting& operator=(const Meeting&) = delete;

  // Whether the two programs have met. Those edits of `opening` that hold are made in the first.
  bool Run(std::vector<Step> opening, MeetingObserver* observer = nullptr);

  // The steps that hold, the first program's before the second's.
  [[nodiscard]] std::vector<Step> Steps();
  // The same up to the most telling edit that does not, which lets the checker say what is wrong.
  [[nodiscard]] std::vector<Step> StepsToRefusal();
  [[nodiscard]] const std::vector<Unmet>& unmet() const { return unmet_; }
  // The files whose content the edits needed or lacked.
  [[nodiscard]] std::vector<std::string> WantedFiles() const;

  // For a family that is preparing or finishing.
  Recorder& recorder(Side side) { return recorders_[static_cast<size_t>(side)]; }
  void BeginStep(const Family& family);
  bool Try(Side side, Edit edit);
  [[nodiscard]] bool cancelled() const { return cancelled_ && cancelled_(); }

 private:
  [[nodiscard]] bool Allows(const Family& family) const;
  [[nodiscard]] bool Suits(const Family& family, const Wish& wish) const;
  Outcome Attempt(Side side, Edit& edit);
  void Normalize(const Family& family);
  [[nodiscard]] Wishes WishesOf(Side side, const Pairing& pairing);
  void Prepare(const Pairing& pairing);
  void GrantAll(const Pairing& pairing);
  // Orders the wishes so that each holds in its turn, and leaves those that never do.
  void Grant(Side side, std::vector<Wish>& wishes);
  void NoteUnmet(Side side, std::vector<Wish>& wishes);
  void Finish(const Pairing& pairing, MeetingObserver* observer);
  [[nodiscard]] size_t StepCount();
  [[nodiscard]] bool Met();

  Program before_;
  Program after_;
  std::array<Recorder, 2> recorders_;
  Approach approach_;
  Cancelled cancelled_;
  std::vector<Unmet> unmet_;
  std::optional<Unmet> flaw_;  // That kept a program from being normalized.
};

}  // namespace certiblock
