# All the code that sees the signing key. The optimizer's and the oracle's programs link none of it.
add_library(certiblock_checker_service STATIC
  answers.cc checker_service.cc conformance.cc private_key.cc signing_key.cc)
certiblock_glue(certiblock_checker_service)
target_link_libraries(certiblock_checker_service
  PUBLIC certiblock_server_runtime
  PRIVATE OpenSSL::Crypto)
pkg_check_modules(SODIUM QUIET IMPORTED_TARGET GLOBAL libsodium)
if(SODIUM_FOUND)
  target_link_libraries(certiblock_checker_service PRIVATE PkgConfig::SODIUM)
  target_compile_definitions(certiblock_checker_service PRIVATE CERTIBLOCK_SODIUM)
endif()

add_executable(certiblock-server main.cc)
# A check makes many small allocations, which tcmalloc serves faster than glibc.
find_library(TCMALLOC libtcmalloc_minimal.a)
if(TCMALLOC AND NOT CERTIBLOCK_SANITIZE)
  target_link_libraries(certiblock-server PRIVATE "$<LINK_LIBRARY:WHOLE_ARCHIVE,${TCMALLOC}>")
  target_compile_definitions(certiblock-server PRIVATE CERTIBLOCK_TCMALLOC)
endif()
certiblock_link_with_static_rpc(certiblock-server certiblock_checker_service certiblock_server_program)
