cmake_minimum_required(VERSION 3.25)
project(CertiBlock VERSION 0.1.0 LANGUAGES C CXX)

option(CERTIBLOCK_TESTS "Build the tests and benchmarks" ON)
option(CERTIBLOCK_SERVICES "Build the services, the client and the command" ON)
option(CERTIBLOCK_SANITIZE "Build with ASan and UBSan" OFF)

include(cmake/Settings.cmake)

# In dependency order: a folder links only those above it.
add_subdirectory(checker)
if(CERTIBLOCK_SERVICES)
  find_package(Protobuf REQUIRED)
  find_package(gRPC CONFIG REQUIRED)
  include(cmake/StaticRpc.cmake)
  add_subdirectory(proto)
  add_subdirectory(wire)
  add_subdirectory(server)
endif()
add_subdirectory(client)
add_subdirectory(optimizer)
if(CERTIBLOCK_SERVICES)
  add_subdirectory(cli)  # Links the next two, but would compile alone if it came last.
  add_subdirectory(optimizer/service)
  add_subdirectory(oracle)
endif()

if(CERTIBLOCK_SERVICES)
  include(cmake/Install.cmake)
endif()

if(CERTIBLOCK_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
