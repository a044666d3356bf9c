# Lets the project's sources compile unchanged, without OpenSSL and with emscripten's libc++ 13.
add_library(digests INTERFACE)
add_library(OpenSSL::Crypto ALIAS digests)
add_library(Threads::Threads ALIAS digests)

# A constructor cannot be added from outside, so this copies the header with one more.
set(standard_headers ${CMAKE_CXX_IMPLICIT_INCLUDE_DIRECTORIES} ${EMSCRIPTEN_SYSROOT}/include/c++/v1)
find_file(STRING_VIEW string_view PATHS ${standard_headers} NO_DEFAULT_PATH NO_CMAKE_FIND_ROOT_PATH
          REQUIRED)
file(READ ${STRING_VIEW} text)
set(mark "basic_string_view& operator=(const basic_string_view&) _NOEXCEPT = default;")
string(REPLACE "${mark}" "${mark}
    template <class _It, class = enable_if_t<!is_convertible_v<_It, size_type>>>
    constexpr basic_string_view(type_identity_t<_It> __first, _It __last)
        : __data(std::to_address(__first)), __size(__last - __first) {}" text "${text}")
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/libcxx/string_view CONTENT "@text@" @ONLY)

# As options, these reach only the targets that follow.
add_compile_options(-I${PROJECT_BINARY_DIR}/libcxx -isystem${PROJECT_SOURCE_DIR}/compat
                    -include${PROJECT_SOURCE_DIR}/compat/cxx20.h)
