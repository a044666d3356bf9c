add_library(campaign_driver_main OBJECT driver/driver.cc)
target_link_libraries(campaign_driver_main
  PUBLIC certiblock_optimizer certiblock_project simdjson::simdjson)
certiblock_glue(campaign_driver_main)

add_executable(campaign_driver)
target_link_libraries(campaign_driver PRIVATE campaign_driver_main)

# The checker compiled again, so that an obligation can be waived. The linker then takes
# nothing from the real checker's library.
get_target_property(sources certiblock_checker SOURCES)
list(TRANSFORM sources PREPEND ${PROJECT_SOURCE_DIR}/checker/)
add_executable(campaign_weakened_driver EXCLUDE_FROM_ALL ${sources})
target_compile_definitions(campaign_weakened_driver PRIVATE CERTIBLOCK_WEAKENED)
target_compile_options(campaign_weakened_driver
  PRIVATE -O0 -include ${CMAKE_CURRENT_SOURCE_DIR}/driver/waiver.h)
target_link_libraries(campaign_weakened_driver PRIVATE campaign_driver_main OpenSSL::Crypto)
set_target_properties(campaign_weakened_driver PROPERTIES EXPORT_COMPILE_COMMANDS OFF)

# The sanitizer build has no services and leaves the VM out.
if(CERTIBLOCK_SERVICES)
  certiblock_node_test(campaign .)
endif()
