find_package(GTest REQUIRED)

# One CTest entry for each executable: starting a process for every case would cost more than most
# cases do.
function(certiblock_test name)
  cmake_parse_arguments(ARG "" "" "SOURCES;LIBRARIES" ${ARGN})
  add_executable(${name} ${ARG_SOURCES})
  target_link_libraries(${name} PRIVATE ${ARG_LIBRARIES} GTest::gmock GTest::gtest_main)
  target_compile_definitions(${name} PRIVATE
    CERTIBLOCK_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
    CERTIBLOCK_BIN_DIR="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")
  # Test bodies run once; optimizing them takes longer than running them.
  target_compile_options(${name} PRIVATE -O0)
  add_test(NAME ${name} COMMAND ${name})
endfunction()

# Runs the *.test.js of a folder, given relative to the caller, against the built programs.
function(certiblock_node_test name folder)
  add_test(NAME ${name} COMMAND sh -c "exec node --test --test-concurrency=1 *.test.js"
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/${folder})
  set_tests_properties(${name} PROPERTIES
    ENVIRONMENT CERTIBLOCK_BIN=${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
endfunction()

add_subdirectory(benchmarks)
add_subdirectory(campaign)
add_subdirectory(checker)
add_subdirectory(client)
add_subdirectory(fuzz)
add_subdirectory(lean)
if(CERTIBLOCK_SERVICES)
  add_subdirectory(archives)
  certiblock_node_test(cli cli)
  add_subdirectory(cli/batch)
  certiblock_node_test(deploy deploy)
  certiblock_node_test(e2e e2e)
  certiblock_node_test(outside outside)
  certiblock_node_test(released released)
  certiblock_node_test(wasm wasm)
  certiblock_node_test(web web)
  add_subdirectory(oracle)
  add_subdirectory(server)
endif()
