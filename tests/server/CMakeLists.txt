find_package(nlohmann_json REQUIRED)

add_library(server_test_process STATIC process.cc)
target_link_libraries(server_test_process PUBLIC certiblock_checker)
target_compile_definitions(server_test_process PUBLIC
  CERTIBLOCK_BIN_DIR="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")
target_compile_options(server_test_process PRIVATE -O0)

certiblock_test(server_test
  SOURCES
    checker_service_test.cc checker_version_test.cc connect_test.cc docs_test.cc key_test.cc
    idle_clients_test.cc lobby_test.cc replicas_test.cc
    optimizer_service_test.cc programs_test.cc receipt_test.cc runtime_test.cc security_test.cc
    support.cc text_test.cc
  LIBRARIES certiblock_embed certiblock_optimizer certiblock_stubs server_test_process
            nlohmann_json::nlohmann_json)
add_dependencies(server_test certiblock certiblock-optimizer certiblock-oracle certiblock-server)

add_executable(load_benchmark load_benchmark.cc)
certiblock_link_with_static_rpc(load_benchmark
  certiblock_client certiblock_embed certiblock_stubs server_test_process)
certiblock_glue(load_benchmark)
add_dependencies(load_benchmark certiblock-server)
add_test(NAME load_benchmark_runs
  COMMAND load_benchmark ${PROJECT_SOURCE_DIR}/examples/star-catcher.sb3 100)
