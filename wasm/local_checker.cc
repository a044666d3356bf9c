#include "wasm/local_checker.h"

#include <utility>

#include "server/checker/answers.h"
#include "wire/methods.h"

namespace certiblock {

Service MakeLocalChecker(std::function<absl::StatusOr<std::string>(const std::string&)> seal,
                         const std::string& public_key_pem, const std::string& key_id) {
  const auto check = [seal = std::move(seal)](const v1::CheckRequest& request,
                                              const CallContext& context) {
    return AnswerCheck(request, context,
                       [&](const std::string& statement, const Verdict&, const Certificate&) {
                         return seal(statement);
                       });
  };
  const auto describe = [=](const v1::GetCapabilitiesRequest&, const CallContext&) {
    v1::GetCapabilitiesResponse response = DescribeChecker();
    response.set_public_key_pem(public_key_pem);
    response.set_key_id(key_id);
    return response;
  };
  Service service;
  service.Add(rpc::kCheck, check);
  service.Add(rpc::kGetCapabilities, describe);
  return service;
}

}  // namespace certiblock
