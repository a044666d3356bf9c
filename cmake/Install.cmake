include(CMakePackageConfigHelpers)

set(programs certiblock certiblock-server certiblock-optimizer)
install(TARGETS ${programs})
# Built by npm, apart from CMake; docs/building.md says how.
install(DIRECTORY client/web/dist/page DESTINATION ${CMAKE_INSTALL_DATADIR}/certiblock OPTIONAL)
# `serve` looks for it relative to the program, so the build folder has it in the same place.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/certiblock)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/client/web/dist/page
     ${PROJECT_BINARY_DIR}/share/certiblock/page SYMBOLIC)
set(doc_dir ${CMAKE_INSTALL_DATADIR}/doc/certiblock)
install(DIRECTORY docs DESTINATION ${doc_dir})
# By name, since trying the example leaves results beside it.
install(FILES examples/README.md examples/star-catcher.sb3 DESTINATION ${doc_dir}/examples)
install(DIRECTORY examples/star-catcher DESTINATION ${doc_dir}/examples
        FILES_MATCHING REGEX "/(project\\.json|[0-9a-f]+\\.(svg|wav))$")

# Headers include one another from the checkout's root, so they get a folder of their own.
set(include_dir ${CMAKE_INSTALL_INCLUDEDIR}/certiblock)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/CertiBlock)
foreach(name checker inventory project proto stubs wire client_wire client)
  set_target_properties(certiblock_${name} PROPERTIES EXPORT_NAME ${name})
  target_compile_features(certiblock_${name} INTERFACE cxx_std_20)
  install(TARGETS certiblock_${name} EXPORT CertiBlockTargets INCLUDES DESTINATION ${include_dir})
endforeach()
# Once installed, CertiBlock::proto holds both, and comes with the libraries that use messages.
set_target_properties(certiblock_proto PROPERTIES EXPORT_NAME messages)
set_target_properties(certiblock_stubs PROPERTIES EXPORT_NAME proto)
target_link_libraries(certiblock_wire INTERFACE $<INSTALL_INTERFACE:CertiBlock::proto>)
install(DIRECTORY checker client wire cmake/released/checker ${PROJECT_BINARY_DIR}/generated/certiblock
        DESTINATION ${include_dir} FILES_MATCHING PATTERN "*.h" PATTERN web EXCLUDE)
install(DIRECTORY proto/certiblock DESTINATION ${include_dir})

install(EXPORT CertiBlockTargets NAMESPACE CertiBlock:: DESTINATION ${package_dir})
write_basic_package_version_file(CertiBlockConfigVersion.cmake COMPATIBILITY SameMinorVersion)
install(FILES cmake/CertiBlockConfig.cmake ${PROJECT_BINARY_DIR}/CertiBlockConfigVersion.cmake
        DESTINATION ${package_dir})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME certiblock)
set(CPACK_PACKAGE_CONTACT "CertiBlock maintainers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Shrinks Scratch projects and proves that they play the same")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "The certiblock command, its services and its C++ libraries.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# For `conform`: Node runs the Scratch VM, and npm fetches it.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "nodejs (>= 18), npm, ca-certificates")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS
    "libabsl-dev, libdeflate-dev, libgrpc++-dev, libprotobuf-dev, libsimdjson-dev, libspng-dev, libssl-dev, libzip-dev, pkgconf")
include(CPack)
