include(GNUInstallDirs)
set(worker_dir ${CMAKE_INSTALL_DATADIR}/certiblock/oracle-worker)
file(RELATIVE_PATH worker_from_bin /${CMAKE_INSTALL_BINDIR} /${worker_dir})

add_library(certiblock_oracle_service STATIC
  locate.cc
  oracle_service.cc
  sandbox.cc
  worker_pool.cc
  worker_process.cc
  worker_protocol.cc)
target_compile_definitions(certiblock_oracle_service
  PRIVATE CERTIBLOCK_WORKER_FROM_BIN="${worker_from_bin}")
target_link_libraries(certiblock_oracle_service
  PUBLIC certiblock_server_runtime
  PRIVATE simdjson::simdjson)
certiblock_cold(certiblock_oracle_service)

add_executable(certiblock-oracle main.cc)
target_link_libraries(certiblock-oracle
  PRIVATE certiblock_oracle_service certiblock_client_wire certiblock_server_program)

# Programs look for the worker relative to themselves, so the build folder has it in the same place.
cmake_path(APPEND CMAKE_RUNTIME_OUTPUT_DIRECTORY ${worker_from_bin} OUTPUT_VARIABLE worker_link)
cmake_path(NORMAL_PATH worker_link)
cmake_path(GET worker_link PARENT_PATH worker_link_parent)
file(MAKE_DIRECTORY ${worker_link_parent})
file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/worker ${worker_link} SYMBOLIC)

# The VM is AGPL and is never shipped: `npm ci` in the installed folder fetches it.
install(DIRECTORY worker/ DESTINATION ${worker_dir} PATTERN node_modules EXCLUDE)
install(TARGETS certiblock-oracle)
