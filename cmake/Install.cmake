# Install rules. No installed file names the prefix, so the tree can be moved.

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

install(DIRECTORY include/ TYPE INCLUDE)
install(FILES bindings/fortran/nclce.f90 TYPE INCLUDE)
install(FILES "${library_dir}/${static_file}" TYPE LIB)
if(import_file)
  install(PROGRAMS "${library_dir}/${shared_file}" TYPE BIN)
  install(FILES "${library_dir}/${import_file}" TYPE LIB)
elseif(shared_file)
  install(PROGRAMS "${library_dir}/${shared_file}" TYPE LIB)
  install(FILES "${library_dir}/${shared_soname}" "${library_dir}/${cargo_shared}" TYPE LIB)
endif()

set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/nclce")
set(package_files "${PROJECT_BINARY_DIR}/package")
configure_package_config_file(cmake/nclceConfig.cmake.in "${package_files}/nclceConfig.cmake"
  INSTALL_DESTINATION "${package_dir}"
  PATH_VARS CMAKE_INSTALL_INCLUDEDIR CMAKE_INSTALL_LIBDIR CMAKE_INSTALL_BINDIR
  NO_SET_AND_CHECK_MACRO)
write_basic_package_version_file("${package_files}/nclceConfigVersion.cmake" COMPATIBILITY SameMajorVersion)
install(FILES
  "${package_files}/nclceConfig.cmake"
  "${package_files}/nclceConfigVersion.cmake"
  "${PROJECT_BINARY_DIR}/nclceTargets.cmake"
  DESTINATION "${package_dir}")

file(RELATIVE_PATH pc_prefix "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_PREFIX}")
string(REGEX REPLACE "/$" "" pc_prefix "${pc_prefix}")
file(RELATIVE_PATH pc_libdir "${CMAKE_INSTALL_PREFIX}" "${CMAKE_INSTALL_FULL_LIBDIR}")
file(RELATIVE_PATH pc_includedir "${CMAKE_INSTALL_PREFIX}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
list(TRANSFORM system_libraries PREPEND -l OUTPUT_VARIABLE pc_system_libraries)
list(JOIN pc_system_libraries " " pc_system_libraries)
configure_file(cmake/nclce.pc.in "${package_files}/nclce.pc" @ONLY)
install(FILES "${package_files}/nclce.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")

configure_file(docs/nclce.3.in "${package_files}/nclce.3" @ONLY)
install(FILES "${package_files}/nclce.3" DESTINATION "${CMAKE_INSTALL_MANDIR}/man3")
# Not CMAKE_INSTALL_DOCDIR, which bears the enclosing project's name when we are a subdirectory.
set(manual_dir "${CMAKE_INSTALL_DATAROOTDIR}/doc/nclce")
install(FILES LICENSE-APACHE LICENSE-MIT DESTINATION "${manual_dir}")
install(DIRECTORY docs/ DESTINATION "${manual_dir}" FILES_MATCHING PATTERN *.md PATTERN *.svg)
