# libzip for archives in memory, with the two files that its own build would write.
set(zip_generated ${PROJECT_BINARY_DIR}/libzip)
file(CONFIGURE OUTPUT ${zip_generated}/config.h CONTENT [[
#include "zipconf.h"
#define HAVE_FSEEKO
#define HAVE_FTELLO
#define HAVE_LOCALTIME_R
#define HAVE_SNPRINTF
#define HAVE_STDBOOL_H
#define HAVE_STRCASECMP
#define HAVE_STRDUP
#define HAVE_STRINGS_H
#define HAVE_UNISTD_H
#define SIZEOF_OFF_T 8
#define SIZEOF_SIZE_T 4
]])

file(STRINGS ${SOURCES}/libzip/lib/zip.h errors REGEX "^#define ZIP_ER_")
list(TRANSFORM errors REPLACE ".*/\\* . (.*) \\*/" "\"\\1\"" OUTPUT_VARIABLE texts)
list(TRANSFORM errors REPLACE ".*/\\* (.) .*" "\\1" OUTPUT_VARIABLE types)
list(LENGTH errors count)
list(JOIN texts , texts)
list(JOIN types , types)
file(CONFIGURE OUTPUT ${zip_generated}/errors.c CONTENT [[
#include "zipint.h"
enum { N = ZIP_ET_NONE, S = ZIP_ET_SYS, Z = ZIP_ET_ZLIB };
const char *const _zip_err_str[] = {@texts@};
const int _zip_err_type[] = {@types@};
const int _zip_nerr_str = @count@;
]] @ONLY)

file(GLOB zip_sources RELATIVE ${SOURCES}/libzip/lib ${SOURCES}/libzip/lib/*.c)
list(FILTER zip_sources EXCLUDE REGEX "aes|bzip2|crypto|fdopen|mkstemp|source_file|uwp|win32|xz")
set(zip_apart ${zip_sources})
set(clashing "algorithm|source_(buffer|compress|pkware|window)")
list(FILTER zip_sources EXCLUDE REGEX ${clashing})
list(FILTER zip_apart INCLUDE REGEX ${clashing})
add_vendored(zip libzip/lib INCLUDE . NAMES PkgConfig::LIBZIP
  SOURCES ${zip_sources} APART ${zip_apart})
target_sources(zip PRIVATE ${zip_generated}/errors.c)
target_include_directories(zip PRIVATE ${zip_generated})
target_compile_definitions(zip PRIVATE _ZIP_COMPILING_DEPRECATED)
target_compile_options(zip PRIVATE -O1)
target_link_libraries(zip PRIVATE zlib)
