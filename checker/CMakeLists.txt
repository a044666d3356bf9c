add_library(certiblock_checker STATIC certificate.cc digest.cc)
add_library(CertiBlock::checker ALIAS certiblock_checker)
target_include_directories(certiblock_checker PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
target_link_libraries(certiblock_checker
  PUBLIC absl::status absl::statusor absl::strings absl::flat_hash_map absl::flat_hash_set
  PRIVATE simdjson::simdjson OpenSSL::Crypto)
