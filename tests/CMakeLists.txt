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

add_subdirectory(lean)
