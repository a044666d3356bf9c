# What all three services share. It knows none of them, and no signing key.
find_package(CLI11 REQUIRED)
find_package(prometheus-cpp REQUIRED)
find_package(spdlog REQUIRED)
find_package(ZLIB REQUIRED)
pkg_check_modules(HTTPLIB REQUIRED IMPORTED_TARGET GLOBAL cpp-httplib)
find_library(GRPC_REFLECTION grpc++_reflection REQUIRED)

add_library(certiblock_server_runtime STATIC
  admission.cc connect.cc dispatcher.cc gateway.cc grpc_calls.cc grpc_health.cc grpc_port.cc gzip.cc
  http_connection.cc http_port.cc lobby.cc log.cc metrics.cc options.cc page.cc pollers.cc server.cc
  service.cc signals.cc)
certiblock_glue(certiblock_server_runtime)
target_link_libraries(certiblock_server_runtime
  PUBLIC certiblock_wire prometheus-cpp::core
  PRIVATE OpenSSL::SSL PkgConfig::HTTPLIB spdlog::spdlog ZLIB::ZLIB ${GRPC_REFLECTION})

# The services' own command line, which the command's build need not wait for.
add_library(certiblock_server_program STATIC program.cc)
certiblock_cold(certiblock_server_program)
target_link_libraries(certiblock_server_program PUBLIC certiblock_server_runtime PRIVATE CLI11::CLI11)
