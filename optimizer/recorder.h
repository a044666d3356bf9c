// Tries edits under the checker's own rules and writes down those that hold.
#pragma once

#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "checker/certificate.h"
#include "checker/families/registry.h"
#include "checker/rewriter.h"

namespace certiblock {

class Recorder {
 public:
  explicit Recorder(Program& program) : rewriter_(program) {}

  Rewriter& rewriter() { return rewriter_; }
  Program& program() { return rewriter_.program(); }
  [[nodiscard]] const Family& family() const { return *family_; }

  // A step in which no edit holds is left out of the certificate.
  void BeginStep(const Family& family);
  Outcome Try(Edit& edit);  // Takes the edit if it holds.
  [[nodiscard]] bool step_has_edits() const { return step_open_; }

  std::vector<Step>& steps() { return steps_; }
  // The files whose content the edits that held needed, and those that a refused one lacked.
  [[nodiscard]] const std::set<std::string>& needed_files() const { return needed_; }
  [[nodiscard]] const std::set<std::string>& lacking_files() const { return lacking_; }
  void NoteLacking(const Asset& file) { lacking_.insert(file.name); }

 private:
  Rewriter rewriter_;
  const Family* family_ = nullptr;
  bool step_open_ = false;
  std::vector<Step> steps_;
  std::set<std::string> needed_;
  std::set<std::string> lacking_;
};

}  // namespace certiblock
