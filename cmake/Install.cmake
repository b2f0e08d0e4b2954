# Installs a prefix that may be moved: every file finds the others by a relative path.

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

if(import_library)
  # Windows looks for a library where it looks for programs.
  set(runtime "${CMAKE_INSTALL_BINDIR}")
  install(FILES "${imports}" DESTINATION "${CMAKE_INSTALL_LIBDIR}")
else()
  set(runtime "${CMAKE_INSTALL_LIBDIR}")
  file(CREATE_LINK ${soname} "${PROJECT_BINARY_DIR}/lib/${built_library}" SYMBOLIC)
  install(FILES "${PROJECT_BINARY_DIR}/lib/${built_library}" DESTINATION "${CMAKE_INSTALL_LIBDIR}")
endif()

set(package "${CMAKE_INSTALL_LIBDIR}/cmake/Eliminant")
configure_package_config_file(cmake/EliminantConfig.cmake.in EliminantConfig.cmake
  INSTALL_DESTINATION "${package}" PATH_VARS runtime CMAKE_INSTALL_LIBDIR CMAKE_INSTALL_INCLUDEDIR)
write_basic_package_version_file(EliminantConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
file(RELATIVE_PATH includes_from_libraries "${CMAKE_INSTALL_FULL_LIBDIR}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
configure_file(cmake/eliminant.pc.in eliminant.pc @ONLY)

install(PROGRAMS "${library}" DESTINATION "${runtime}")
install(DIRECTORY include/ bindings/cpp/include/ DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(FILES "${PROJECT_BINARY_DIR}/EliminantConfig.cmake" "${PROJECT_BINARY_DIR}/EliminantConfigVersion.cmake"
  cmake/Targets.cmake DESTINATION "${package}")
install(FILES "${PROJECT_BINARY_DIR}/eliminant.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
if(ELIMINANT_COMMAND)
  install(PROGRAMS "${built}/${command}" DESTINATION "${CMAKE_INSTALL_BINDIR}")
endif()

set(data "${CMAKE_INSTALL_DATADIR}/eliminant")
install(DIRECTORY bindings/julia DESTINATION "${data}" PATTERN Manifest.toml EXCLUDE)
file(GLOB maple bindings/maple/*.mpl)
install(FILES ${maple} DESTINATION "${data}/maple")

set(manual "${CMAKE_INSTALL_DATADIR}/doc/eliminant")
install(FILES README.md LICENSE-MIT LICENSE-APACHE DESTINATION "${manual}")
install(DIRECTORY docs DESTINATION "${manual}")
include("${CMAKE_CURRENT_LIST_DIR}/Licenses.cmake")
eliminant_install_licenses("${manual}")
