find_package(PkgConfig REQUIRED)
pkg_check_modules(SPNG REQUIRED IMPORTED_TARGET GLOBAL spng)
find_package(ZLIB REQUIRED)

file(GLOB families CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} families/*.cc)
add_library(certiblock_checker STATIC
  capabilities.cc
  certificate.cc
  check.cc
  digest.cc
  obligations.cc
  removals.cc
  rewriter.cc
  text.cc
  json/arena.cc
  json/diagnosis.cc
  json/reader.cc
  json/value.cc
  model/blocks.cc
  model/effects.cc
  model/image_size.cc
  model/monitors.cc
  model/procedures.cc
  model/program.cc
  model/references.cc
  model/schema.cc
  model/scripts.cc
  pictures/png.cc
  pictures/svg.cc
  analysis/behaviour.cc
  analysis/id_forms.cc
  analysis/liveness.cc
  analysis/names.cc
  analysis/turbowarp.cc
  analysis/usage.cc
  analysis/usage_blocks.cc
  analysis/usage_monitors.cc
  ${families})
add_library(CertiBlock::checker ALIAS certiblock_checker)
target_include_directories(certiblock_checker PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
target_link_libraries(certiblock_checker
  PUBLIC absl::status absl::statusor absl::strings absl::flat_hash_map absl::flat_hash_set
         absl::inlined_vector
  PRIVATE simdjson::simdjson OpenSSL::Crypto PkgConfig::SPNG ZLIB::ZLIB)
certiblock_hot(certiblock_checker)
