ltlrace_component(benchmarks FOLDERS suite run cluster track reduce tune
  PUBLIC ltlrace_portfolio ltlrace_generators ltlrace_results)
ltlrace_optimise_lightly(ltlrace_benchmarks)

# The suites are compiled in, so that an installed program needs no files.
file(GLOB suites CONFIGURE_DEPENDS suites/*.toml)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${suites})
set(SUITES "")
foreach(path IN LISTS suites)
  cmake_path(GET path STEM name)
  file(READ ${path} text)
  string(APPEND SUITES "BuiltinSuite{\"${name}\", R\"toml(${text})toml\"},\n")
endforeach()
configure_file(suite/builtin_suites.cpp.in builtin_suites.cpp @ONLY)
target_sources(ltlrace_benchmarks PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/builtin_suites.cpp)

ltlrace_tests(benchmarks LIBRARIES ltlrace_benchmarks)
if(LTLRACE_TESTS AND EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/micro/CMakeLists.txt)
  add_subdirectory(micro)
endif()
