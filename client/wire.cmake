add_library(certiblock_client_wire STATIC
  ${CMAKE_CURRENT_LIST_DIR}/channel.cc ${CMAKE_CURRENT_LIST_DIR}/channel_flags.cc
  ${CMAKE_CURRENT_LIST_DIR}/replicas.cc ${CMAKE_CURRENT_LIST_DIR}/verify.cc)
target_link_libraries(certiblock_client_wire PUBLIC certiblock_wire PRIVATE absl::random_random)
certiblock_glue(certiblock_client_wire)
