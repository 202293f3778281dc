add_subdirectory(questions)

# libltlrace: the interface in include/, with the components linked inside and hidden.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
file(GLOB headers CONFIGURE_DEPENDS include/ltlrace/*.h)
add_library(ltlrace_library SHARED ${sources})
add_library(ltlrace::ltlrace ALIAS ltlrace_library)
target_sources(ltlrace_library PUBLIC FILE_SET HEADERS BASE_DIRS include FILES ${headers})
target_compile_features(ltlrace_library INTERFACE cxx_std_17)
target_link_libraries(ltlrace_library
  PRIVATE ltlrace_portfolio ltlrace_generators ltlrace_results)
if(ltlrace_runtime)  # A client must link the runtime that our dependencies need.
  target_link_libraries(ltlrace_library INTERFACE ${ltlrace_runtime})
endif()
target_link_options(ltlrace_library
  PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
target_include_directories(ltlrace_library PRIVATE ${PROJECT_SOURCE_DIR})
ltlrace_warnings(ltlrace_library)
ltlrace_unity(ltlrace_library)

# A minor release may add members to the structs, so it has a soname of its own.
set_target_properties(ltlrace_library PROPERTIES
  OUTPUT_NAME ltlrace EXPORT_NAME ltlrace
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR}
  LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)

# The library finds its worker from its own place: beside it when built, in bin/ when installed.
add_dependencies(ltlrace_library ltlrace)
set_target_properties(ltlrace_library PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
file(RELATIVE_PATH lib_to_bin ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_BINDIR})
set_source_files_properties(worker.cpp PROPERTIES
  COMPILE_DEFINITIONS LTLRACE_LIB_TO_BIN="${lib_to_bin}")

ltlrace_tests(library LIBRARIES ltlrace::ltlrace TBB::tbb)

# scripts/test-package builds these outside the project. This tells the linter how they are compiled.
if(PROJECT_IS_TOP_LEVEL)
  add_executable(library_example EXCLUDE_FROM_ALL ../examples/library/main.cpp)
  target_link_libraries(library_example PRIVATE ltlrace::ltlrace)
  add_executable(first_release_client EXCLUDE_FROM_ALL ../tests/release-0.1/client.cpp)
  target_link_libraries(first_release_client PRIVATE ltlrace::ltlrace)
endif()
