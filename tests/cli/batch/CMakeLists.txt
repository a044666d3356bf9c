certiblock_test(batch_test
  SOURCES certifier_test.cc display_test.cc scan_test.cc
  LIBRARIES certiblock_cli)
certiblock_node_test(batch .)
