find_package(rapidcheck REQUIRED)
find_package(PNG REQUIRED)

certiblock_test(checker_test
  SOURCES check_test.cc effects_test.cc flaws_test.cc json_property_test.cc json_test.cc key_order_test.cc
          obligations_test.cc picture_property_test.cc pictures_test.cc
          schema_test.cc second_program_test.cc text_test.cc traps_test.cc
          ../optimizer/folder_test.cc ../optimizer/optimize_test.cc ../optimizer/media_test.cc
  LIBRARIES certiblock_optimizer certiblock_project PNG::PNG rapidcheck simdjson::simdjson)
