include(known_faults.cmake)

add_library(certiblock_wire STATIC
  address.cc call.cc checker_version.cc convert.cc ed25519.cc envelope.cc public_key.cc
  receipt.cc refusal.cc secret_file.cc text.cc tls_files.cc)
add_library(CertiBlock::wire ALIAS certiblock_wire)
target_link_libraries(certiblock_wire
  PUBLIC certiblock_checker certiblock_proto
  PRIVATE simdjson::simdjson OpenSSL::Crypto)
