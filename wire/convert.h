// Between the checker's structs and their messages.
#pragma once

#include <string_view>
#include <vector>

#include "certiblock/v1/types.pb.h"
#include "checker/certificate.h"
#include "checker/check.h"

namespace certiblock {

// Points into a message, which must outlive it.
class BorrowedProgram {
 public:
  explicit BorrowedProgram(const v1::Program& message);
  explicit BorrowedProgram(v1::Program&&) = delete;

  [[nodiscard]] ProgramView view() const { return {json_, assets_}; }

 private:
  std::string_view json_;
  std::vector<Asset> assets_;
};

// An asset's content is copied where it is attached.
v1::Asset ToProto(const Asset& asset);
v1::Program ToProto(const ProgramView& program);
v1::Certificate ToProto(const Certificate& certificate);
v1::Rejection ToProto(const Rejection& rejection);

Certificate FromProto(const v1::Certificate& message);
Rejection FromProto(const v1::Rejection& message);

}  // namespace certiblock
