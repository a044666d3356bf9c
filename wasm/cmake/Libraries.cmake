# The libraries of the native build, under the same target names. SOURCES holds Debian's source
# packages. Their own builds would probe the compiler for minutes and compile far more.
function(add_vendored name folder)
  cmake_parse_arguments(ARG "" "" "SOURCES;APART;INCLUDE;NAMES" ${ARGN})
  foreach(kind SOURCES APART INCLUDE)
    list(TRANSFORM ARG_${kind} PREPEND ${SOURCES}/${folder}/)
  endforeach()
  add_library(${name} STATIC ${ARG_SOURCES} ${ARG_APART})
  # These define file-local names that others define too.
  set_source_files_properties(${ARG_APART} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  target_include_directories(${name} SYSTEM PUBLIC ${ARG_INCLUDE})
  target_compile_options(${name} PRIVATE -w)
  foreach(alias IN LISTS ARG_NAMES)
    add_library(${alias} ALIAS ${name})
  endforeach()
endfunction()

# Header-only libraries, without the rest of the system's headers.
set(headers ${PROJECT_BINARY_DIR}/include)
file(MAKE_DIRECTORY ${headers})
foreach(name CLI concepts meta nlohmann range std zipconf.h)
  file(CREATE_LINK /usr/include/${name} ${headers}/${name} SYMBOLIC)
endforeach()
include_directories(SYSTEM ${headers})

set(abseil_names
  cleanup flat_hash_map flat_hash_set hash inlined_vector node_hash_map status statusor
  str_format strings)
list(TRANSFORM abseil_names PREPEND absl::)
add_vendored(abseil abseil/absl INCLUDE .. NAMES ${abseil_names}
  SOURCES
    base/internal/raw_logging.cc base/internal/spinlock.cc base/internal/spinlock_wait.cc
    base/internal/strerror.cc base/internal/throw_delegate.cc container/internal/raw_hash_set.cc
    hash/internal/city.cc hash/internal/hash.cc hash/internal/low_level_hash.cc numeric/int128.cc
    status/status.cc status/status_payload_printer.cc status/statusor.cc
    strings/ascii.cc strings/charconv.cc strings/cord.cc strings/escaping.cc strings/match.cc
    strings/numbers.cc strings/str_cat.cc strings/str_replace.cc strings/str_split.cc
    strings/string_view.cc strings/internal/charconv_bigint.cc
    strings/internal/cord_internal.cc strings/internal/cord_rep_btree.cc
    strings/internal/cord_rep_btree_navigator.cc strings/internal/cord_rep_btree_reader.cc
    strings/internal/cord_rep_consume.cc strings/internal/cord_rep_crc.cc
    strings/internal/escaping.cc strings/internal/memutil.cc strings/internal/ostringstream.cc
    strings/internal/utf8.cc strings/internal/str_format/arg.cc strings/internal/str_format/bind.cc
    strings/internal/str_format/extension.cc strings/internal/str_format/float_conversion.cc
    strings/internal/str_format/output.cc strings/internal/str_format/parser.cc
  APART strings/internal/charconv_parse.cc strings/internal/cord_rep_ring.cc)
target_sources(abseil PRIVATE ${PROJECT_SOURCE_DIR}/compat/cord_sampling.cc)

add_vendored(simdjson simdjson/singleheader INCLUDE . NAMES simdjson::simdjson SOURCES simdjson.cpp)
link_libraries(simdjson)

add_vendored(protobuf protobuf/src/google/protobuf INCLUDE ../..
  SOURCES
    arena.cc arenastring.cc generated_enum_util.cc generated_message_util.cc
    implicit_weak_message.cc io/coded_stream.cc io/zero_copy_stream.cc
    io/zero_copy_stream_impl_lite.cc message_lite.cc parse_context.cc repeated_field.cc
    repeated_ptr_field.cc stubs/common.cc stubs/stringpiece.cc stubs/stringprintf.cc
    stubs/structurally_valid.cc stubs/strutil.cc wire_format_lite.cc)
target_compile_options(protobuf PRIVATE -O1)

set(generated ${PROJECT_BINARY_DIR}/generated)
file(MAKE_DIRECTORY ${generated})
foreach(name types checker optimizer oracle)
  list(APPEND protos ${root}/proto/certiblock/v1/${name}.proto)
  list(APPEND message_sources ${generated}/certiblock/v1/${name}.pb.cc)
  list(APPEND message_headers ${generated}/certiblock/v1/${name}.pb.h)
endforeach()
add_custom_command(OUTPUT ${message_sources} ${message_headers} DEPENDS ${protos}
  COMMAND protoc -I ${root}/proto --cpp_out=lite:${generated} ${protos})
add_library(messages STATIC ${message_sources})
target_compile_options(messages PRIVATE -w -O1)
target_include_directories(messages SYSTEM PUBLIC ${generated})
target_link_libraries(messages PUBLIC protobuf)

add_vendored(zlib zlib INCLUDE . NAMES ZLIB::ZLIB
  APART adler32.c crc32.c deflate.c inffast.c inflate.c inftrees.c trees.c zutil.c)

add_vendored(spng libspng/spng INCLUDE . NAMES PkgConfig::SPNG APART spng.c)
target_compile_definitions(spng PUBLIC SPNG_STATIC PRIVATE SPNG_DISABLE_OPT)
target_link_libraries(spng PRIVATE zlib)

add_vendored(deflate libdeflate/lib INCLUDE .. NAMES PkgConfig::LIBDEFLATE
  APART adler32.c crc32.c deflate_compress.c deflate_decompress.c utils.c zlib_compress.c
        zlib_decompress.c)

include(${CMAKE_CURRENT_LIST_DIR}/Libzip.cmake)
