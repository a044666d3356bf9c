certiblock_test(lean_bridge_test SOURCES alphabet.cc bridge_test.cc LIBRARIES CertiBlock::checker)

add_test(NAME lean_proofs COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/proofs_test.sh)
set_tests_properties(lean_proofs PROPERTIES SKIP_RETURN_CODE 77)

add_test(NAME lean_staleness COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/staleness_test.sh)

# The sanitizer build has no services and leaves the VM out.
if(CERTIBLOCK_SERVICES)
  certiblock_node_test(lean_model .)
endif()
