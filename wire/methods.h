// Every RPC of certiblock.v1: `channel.Call(rpc::kCheck, request)`.
#pragma once

#include "certiblock/v1/checker.pb.h"
#include "certiblock/v1/optimizer.pb.h"
#include "certiblock/v1/oracle.pb.h"
#include "wire/call.h"

namespace certiblock::rpc {

inline constexpr Method<v1::CheckRequest, v1::CheckResponse> kCheck{"/certiblock.v1.Checker/Check"};
inline constexpr Method<v1::CheckStreamRequest, v1::CheckStreamResponse> kCheckStream{
    "/certiblock.v1.Checker/CheckStream"};
inline constexpr Method<v1::ReportConformanceRequest, v1::ReportConformanceResponse>
    kReportConformance{"/certiblock.v1.Checker/ReportConformance"};
inline constexpr Method<v1::GetCapabilitiesRequest, v1::GetCapabilitiesResponse> kGetCapabilities{
    "/certiblock.v1.Checker/GetCapabilities"};

inline constexpr Method<v1::OptimizeRequest, v1::OptimizeResponse> kOptimize{
    "/certiblock.v1.Optimizer/Optimize"};
inline constexpr Method<v1::ExplainRequest, v1::ExplainResponse> kExplain{
    "/certiblock.v1.Optimizer/Explain"};

inline constexpr Method<v1::CompareRequest, v1::CompareResponse> kCompare{
    "/certiblock.v1.Oracle/Compare"};

}  // namespace certiblock::rpc
