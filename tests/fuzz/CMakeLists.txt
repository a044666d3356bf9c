find_package(ZLIB REQUIRED)
set(sources archive_target.cc json_mutator.cc picture_target.cc program_targets.cc receipt_target.cc)
set(libraries certiblock_optimizer certiblock_project OpenSSL::Crypto ZLIB::ZLIB)
if(TARGET certiblock_wire)
  list(APPEND libraries certiblock_wire)
else()
  # Receipts need no protobuf, so a sanitizer build can do without the services.
  include(${PROJECT_SOURCE_DIR}/wire/known_faults.cmake)
  foreach(name checker_version ed25519 envelope public_key receipt secret_file text)
    list(APPEND sources ${PROJECT_SOURCE_DIR}/wire/${name}.cc)
  endforeach()
  list(APPEND libraries simdjson::simdjson)
endif()

certiblock_test(fuzz_replay_test SOURCES replay_test.cc ${sources} LIBRARIES ${libraries})

# scripts/fuzz configures a build with Clang's coverage hooks.
if(CMAKE_CXX_FLAGS MATCHES "fuzzer-no-link")
  add_executable(certiblock_fuzzer libfuzzer_main.cc ${sources})
  target_link_libraries(certiblock_fuzzer PRIVATE ${libraries})
  target_link_options(certiblock_fuzzer PRIVATE -fsanitize=fuzzer)
  target_compile_definitions(certiblock_fuzzer PRIVATE CERTIBLOCK_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
endif()
