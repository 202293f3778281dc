# The functions of include/ have two definitions. calls/ does the work, and is linked into the
# program. client/ is libltlrace, which has that program do it. interface/ is what both need.
ltlrace_layer(interface USES portfolio results)
target_include_directories(ltlrace_interface PUBLIC ${CMAKE_CURRENT_SOURCE_DIR}/include)
target_compile_definitions(ltlrace_interface PRIVATE LTLRACE_VERSION="${PROJECT_VERSION}")
set_target_properties(ltlrace_interface PROPERTIES CXX_VISIBILITY_PRESET default)
ltlrace_optimise_lightly(ltlrace_interface)

add_subdirectory(questions)
ltlrace_layer(calls USES interface monitoring benchmarks)
ltlrace_optimise_lightly(ltlrace_calls)

file(GLOB sources CONFIGURE_DEPENDS client/*.cpp)
file(GLOB headers CONFIGURE_DEPENDS include/ltlrace/*.h)
add_library(ltlrace_library SHARED ${sources})
add_library(ltlrace::ltlrace ALIAS ltlrace_library)
target_sources(ltlrace_library PUBLIC FILE_SET HEADERS BASE_DIRS include FILES ${headers})
target_compile_features(ltlrace_library INTERFACE cxx_std_17)
target_link_libraries(ltlrace_library
  PRIVATE $<LINK_LIBRARY:WHOLE_ARCHIVE,ltlrace_interface> ltlrace_generators)
if(ltlrace_runtime)  # A client must link the runtime that our dependencies need.
  target_link_libraries(ltlrace_library INTERFACE ${ltlrace_runtime})
endif()
target_link_options(ltlrace_library
  PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
target_include_directories(ltlrace_library PRIVATE ${PROJECT_SOURCE_DIR})
ltlrace_warnings(ltlrace_library)
ltlrace_unity(ltlrace_library)
ltlrace_optimise_lightly(ltlrace_library)

# A minor release may add members to the structs, so it has a soname of its own.
set_target_properties(ltlrace_library PROPERTIES
  OUTPUT_NAME ltlrace EXPORT_NAME ltlrace
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR}
  LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)

# The library finds its worker from its own place: beside it when built, in bin/ when installed.
add_dependencies(ltlrace_library ltlrace)
set_target_properties(ltlrace_library PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
file(RELATIVE_PATH lib_to_bin ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_BINDIR})
set_source_files_properties(client/worker.cpp PROPERTIES
  COMPILE_DEFINITIONS LTLRACE_LIB_TO_BIN="${lib_to_bin}")

ltlrace_tests(library LIBRARIES ltlrace::ltlrace TBB::tbb)

# The programs that were written for earlier releases, and the example in the library's guide.
if(LTLRACE_TESTS)
  set(guide ${PROJECT_SOURCE_DIR}/docs/guides/library.md)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${guide})
  file(READ ${guide} page)
  string(REGEX MATCH "```cpp\n([^`]*)```" block "${page}")
  file(CONFIGURE OUTPUT guide_example.cpp CONTENT "@CMAKE_MATCH_1@" @ONLY)
  add_executable(guide_example ${CMAKE_CURRENT_BINARY_DIR}/guide_example.cpp)
  add_executable(first_release_client ../tests/release-0.1/client.cpp)
  add_executable(second_release_client ../tests/release-0.2/client.cpp)
  foreach(program guide_example first_release_client second_release_client)
    target_link_libraries(${program} PRIVATE ltlrace::ltlrace)
    set_target_properties(${program} PROPERTIES CXX_STANDARD 17)
    target_compile_options(${program} PRIVATE -O0)
    ltlrace_warnings(${program})
    add_test(NAME Library.${program} COMMAND ${program} cli/tests/release-0.1/r.csv
             WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
    set_tests_properties(Library.${program} PROPERTIES LABELS library TIMEOUT 600)
  endforeach()
  set_tests_properties(Library.guide_example PROPERTIES
    PASS_REGULAR_EXPRESSION "^1 2 4 8 16 \nvalid\n2 of 4 cases conform\nsatisfied\n$")
endif()

# scripts/test-package builds this outside the project. This tells the linter how it is compiled.
if(PROJECT_IS_TOP_LEVEL)
  add_executable(library_example EXCLUDE_FROM_ALL ../examples/library/main.cpp)
  target_link_libraries(library_example PRIVATE ltlrace::ltlrace)
endif()
