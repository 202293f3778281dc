# `cmake --install`, the CMake package, and the Debian package that `cpack` makes.
include(CMakePackageConfigHelpers)

install(TARGETS ltlrace)
install(TARGETS ltlrace_library EXPORT ltlrace FILE_SET HEADERS)

# The library's own dependencies are private, so its exported target is the whole package file.
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/ltlrace)
install(EXPORT ltlrace NAMESPACE ltlrace:: FILE ltlraceConfig.cmake DESTINATION ${package_dir})
write_basic_package_version_file(ltlraceConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/ltlraceConfigVersion.cmake DESTINATION ${package_dir})

set(generated ${PROJECT_BINARY_DIR}/cli)
install(FILES ${generated}/ltlrace.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${generated}/ltlrace.bash RENAME ltlrace
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)

set(doc_dir ${CMAKE_INSTALL_DATAROOTDIR}/doc/ltlrace)
install(FILES LICENSE DESTINATION ${doc_dir} RENAME copyright)
install(FILES README.md DESTINATION ${doc_dir} OPTIONAL)
install(DIRECTORY docs examples DESTINATION ${doc_dir} OPTIONAL)

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_SOURCE_GENERATOR "")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_PACKAGE_CONTACT "The ltlrace project" CACHE STRING "The package's maintainer")
  set(CPACK_PACKAGE_DESCRIPTION
      "Decides formulas by racing several procedures on Z3 and cvc5, and measures
those procedures. Holds the program, and the C++ library with its headers.")
  if(LTLRACE_PYTHON)
    string(APPEND CPACK_PACKAGE_DESCRIPTION "\nIt holds the Python module too.")
  endif()
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "gnuplot-nox | gnuplot, fonts-liberation")
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bash-completion, slurm-client")
  if(LTLRACE_PYTHON)  # Only the module needs them.
    string(APPEND CPACK_DEBIAN_PACKAGE_RECOMMENDS ", python3")
    string(APPEND CPACK_DEBIAN_PACKAGE_SUGGESTS ", python3-pandas")
  endif()
  # Depends is what the binaries really load, as dpkg-shlibdeps finds it.
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
  set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
  include(CPack)
endif()
