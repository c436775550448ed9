include(CMakePackageConfigHelpers)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/batten)
install(TARGETS batten EXPORT batten-targets)
install(DIRECTORY include/batten TYPE INCLUDE)
install(EXPORT batten-targets NAMESPACE batten:: DESTINATION ${package_folder})
configure_file(cmake/batten-config.cmake.in batten-config.cmake @ONLY)
# A later release runs the programs of every earlier one.
write_basic_package_version_file(batten-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/batten-config.cmake ${PROJECT_BINARY_DIR}/batten-config-version.cmake
        DESTINATION ${package_folder})
if(TARGET batten_main)
  install(TARGETS batten_main)
endif()
