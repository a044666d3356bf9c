add_library(certiblock_inventory STATIC stringified.cc things.cc upload.cc upload_blocks.cc upload_entries.cc)
add_library(CertiBlock::inventory ALIAS certiblock_inventory)
target_link_libraries(certiblock_inventory PUBLIC certiblock_checker)
certiblock_hot(certiblock_inventory)
