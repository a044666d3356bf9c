add_library(certiblock_optimizer STATIC
  alignment.cc
  difference.cc
  explain.cc
  json_writer.cc
  optimize.cc
  propose_assets.cc
  propose_blocks.cc
  propose_ids.cc
  proposers.cc
  recorder.cc
  search.cc
  size_report.cc
  wording.cc)
target_link_libraries(certiblock_optimizer
  PUBLIC certiblock_checker
  PRIVATE absl::btree simdjson::simdjson)
