find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

add_subdirectory(embed)

# Everything but main, so that tests can run commands in their own process.
add_library(certiblock_cli STATIC
  certificate_file.cc
  certificate_json.cc
  check_command.cc
  command_line.cc
  conform/conform_command.cc
  conform/conformance.cc
  conform/conformance_report.cc
  conform/conformance_settings.cc
  diff_command.cc
  diff_report.cc
  families_command.cc
  judging.cc
  keygen_command.cc
  optimize_command.cc
  optimize_report.cc
  output.cc
  progress_bar.cc
  receipt_report.cc
  serve_command.cc
  shared_flags.cc
  verify_command.cc)
target_link_libraries(certiblock_cli
  PUBLIC certiblock_client certiblock_embed certiblock_oracle_service nlohmann_json::nlohmann_json
  PRIVATE CLI11::CLI11 simdjson::simdjson)
certiblock_glue(certiblock_cli)
add_subdirectory(batch)

add_executable(certiblock main.cc)
# Once the libraries that it links are all there.
cmake_language(DEFER DIRECTORY ${PROJECT_SOURCE_DIR}
  CALL certiblock_link_with_static_rpc certiblock certiblock_cli)
