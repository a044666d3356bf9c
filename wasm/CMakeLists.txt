# The WebAssembly build, a project of its own that scripts/package configures with emscripten. It
# makes engine.wasm for the SDK's local engine, and command.wasm for the npm command.
cmake_minimum_required(VERSION 3.25)
project(CertiBlockWasm LANGUAGES C CXX)

cmake_path(GET PROJECT_SOURCE_DIR PARENT_PATH root)
set(CMAKE_C_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG -fwasm-exceptions")
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXECUTABLE_SUFFIX .wasm)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_UNITY_BUILD ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
# Every browser that has WebAssembly's exceptions has these.
add_compile_options(-msign-ext -mnontrapping-fptoint)

include(cmake/Libraries.cmake)
include(cmake/Compat.cmake)
include_directories(${root})

# These folders keep their own lists of sources, and find the libraries above already there.
macro(find_package)
endmacro()
macro(pkg_check_modules)
endmacro()
function(certiblock_hot target)
  target_compile_options(${target} PRIVATE -Wno-pass-failed)
endfunction()
function(certiblock_glue target)
  target_compile_options(${target} PRIVATE -O1)
endfunction()
foreach(folder checker client/inventory client/project optimizer)
  add_subdirectory(${root}/${folder} ${folder})
endforeach()
include(${root}/wire/known_faults.cmake)

# What both modules have.
set(shared_sources
  optimizer/service/optimizer_service.cc server/checker/answers.cc server/runtime/service.cc
  wasm/local_checker.cc wire/call.cc wire/checker_version.cc wire/convert.cc wire/envelope.cc
  wire/public_key.cc wire/receipt.cc wire/refusal.cc wire/secret_file.cc wire/text.cc)
list(TRANSFORM shared_sources PREPEND ${root}/)
add_library(services STATIC ${shared_sources})
target_link_libraries(services PUBLIC certiblock_optimizer messages)
certiblock_glue(services)

# The stack lies below all data, so that overflowing it traps. With at most 2 GiB of memory, no
# address or size is negative to JavaScript, and no sum of two sizes wraps.
function(add_module name)
  add_executable(${name} ${ARGN} runtime.cc)
  target_link_libraries(${name} PRIVATE services)
  target_link_options(${name} PRIVATE
    --no-entry -Wl,--stack-first,--wrap=emscripten_resize_heap
    -sSTANDALONE_WASM -sTOTAL_STACK=8MB -sINITIAL_MEMORY=16MB
    -sALLOW_MEMORY_GROWTH -sMAXIMUM_MEMORY=2GB
    # Emscripten does not know the host's functions. client/web/npm-package.js looks for others.
    -sERROR_ON_UNDEFINED_SYMBOLS=0 -sWARN_ON_UNDEFINED_SYMBOLS=0
    # Binaryen would take longer than all else, and gain little.
    -O1 -Wl,--strip-all)
  certiblock_glue(${name})
endfunction()

add_module(engine engine.cc)

set(command_sources
  certificate_file.cc check_command.cc conform/conformance_report.cc
  conform/conformance_settings.cc diff_command.cc diff_report.cc embed/default_key.cc
  embed/services.cc families_command.cc judging.cc keygen_command.cc optimize_command.cc
  optimize_report.cc output.cc progress_bar.cc receipt_report.cc shared_flags.cc verify_command.cc
  ../client/channel_flags.cc ../client/choices.cc ../client/client.cc ../client/differences.cc
  ../client/verify.cc ../server/checker/signing_key.cc command_line.cc)
list(TRANSFORM command_sources PREPEND ${root}/cli/)
add_module(command ${command_sources}
  command/calendar.cc command/certificate_json.cc command/files.cc command/keys.cc command/main.cc
  command/native_only.cc)
set_source_files_properties(${root}/cli/command_line.cc command/files.cc runtime.cc
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_link_libraries(command PRIVATE certiblock_project)
