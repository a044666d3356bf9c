file(GLOB families CONFIGURE_DEPENDS families/*.cc)
add_library(certiblock_optimizer STATIC
  json_writer.cc
  recorder.cc
  wording.cc
  diff/block_words.cc
  diff/describe.cc
  diff/line_diff.cc
  diff/listing.cc
  diff/script_text.cc
  diff/spelling_gap.cc
  diff/things.cc
  explain/alignment.cc
  explain/comparison.cc
  explain/explain.cc
  explain/meeting.cc
  explain/outline.cc
  explain/pairing.cc
  explain/wishes.cc
  pictures/filters.cc
  pictures/layouts.cc
  pictures/parallel.cc
  pictures/picture_cache.cc
  pictures/png_encoder.cc
  pictures/shrink.cc
  search/candidates.cc
  search/fit.cc
  search/needs.cc
  search/optimize.cc
  search/plan.cc
  search/search.cc
  search/size_report.cc
  ${families})
target_link_libraries(certiblock_optimizer
  PUBLIC certiblock_checker certiblock_inventory
  PRIVATE simdjson::simdjson PkgConfig::LIBDEFLATE Threads::Threads)
# GCC's -O2 leaves these loops over rows unvectorized.
set_source_files_properties(pictures/filters.cc PROPERTIES
  SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)
