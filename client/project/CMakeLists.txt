# Free of gRPC, so that fuzzers and benchmarks can link it alone.
find_package(PkgConfig REQUIRED)
pkg_check_modules(LIBZIP REQUIRED IMPORTED_TARGET GLOBAL libzip)
pkg_check_modules(LIBDEFLATE REQUIRED IMPORTED_TARGET GLOBAL libdeflate)
find_package(ZLIB REQUIRED)

add_library(certiblock_project STATIC
  digest_cache.cc encoding.cc files.cc folder.cc manifest.cc project.cc zip_archive.cc
  zip_headers.cc zip_names.cc zip_writer.cc)
add_library(CertiBlock::project ALIAS certiblock_project)
target_link_libraries(certiblock_project
  PUBLIC certiblock_checker
  PRIVATE PkgConfig::LIBDEFLATE PkgConfig::LIBZIP simdjson::simdjson ZLIB::ZLIB)
certiblock_glue(certiblock_project)
