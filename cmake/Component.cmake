# Each component is one library, made of the sources in its folders, with its tests in tests/.

function(ltlrace_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wconversion)
  if(LTLRACE_WERROR)
    target_compile_options(${target} PRIVATE -Werror)
  endif()
endfunction()

# Most of a source's time goes to the standard library's headers and templates. A unity build pays
# that once for many sources, whose file-local names must then differ. ltlrace_unity(TARGET
# [UNIT...]) makes a unit of the top-level folders that each UNIT names, as in "logic|syntax", and
# one of all other sources.
function(ltlrace_unity target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${LTLRACE_UNITY} UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  set_source_files_properties(${sources} PROPERTIES UNITY_GROUP rest)
  foreach(unit IN LISTS ARGN)
    string(MAKE_C_IDENTIFIER ${unit} group)
    foreach(source IN LISTS sources)
      file(RELATIVE_PATH path ${CMAKE_CURRENT_SOURCE_DIR} ${source})
      if(path MATCHES "^(${unit})/")
        set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
      endif()
    endforeach()
  endforeach()
endfunction()

# For code in which a run spends next to no time. -O1 compiles a third faster than -O2.
function(ltlrace_optimise_lightly target)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
endfunction()

# ltlrace_component(NAME [FOLDERS sub...] [UNITS unit...] [PUBLIC libs...] [PRIVATE libs...])
# defines ltlrace_NAME.
function(ltlrace_component name)
  cmake_parse_arguments(arg "" "" "FOLDERS;UNITS;PUBLIC;PRIVATE" ${ARGN})
  list(TRANSFORM arg_FOLDERS APPEND /*.cpp)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp ${arg_FOLDERS})
  add_library(ltlrace_${name} STATIC ${sources})
  target_include_directories(ltlrace_${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  target_link_libraries(ltlrace_${name} PUBLIC ${arg_PUBLIC} PRIVATE ${arg_PRIVATE})
  # The shared library is linked from the same objects as the program, and exports none of them.
  set_target_properties(ltlrace_${name} PROPERTIES
    POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
  ltlrace_warnings(ltlrace_${name})
  ltlrace_unity(ltlrace_${name} ${arg_UNITS})
endfunction()

# ltlrace_tests(NAME [FOLDER tests] [LIBRARIES libs...]) defines the GoogleTest program NAME_tests.
# Tests find the checkout and the built program through tests/paths.h.
function(ltlrace_tests name)
  if(NOT LTLRACE_TESTS)
    return()
  endif()
  cmake_parse_arguments(arg "" "FOLDER" "LIBRARIES" ${ARGN})
  if(NOT arg_FOLDER)
    set(arg_FOLDER tests)
  endif()
  file(GLOB sources CONFIGURE_DEPENDS ${arg_FOLDER}/*.cpp)
  if(NOT sources)
    return()
  endif()
  add_executable(${name}_tests ${sources})
  target_link_libraries(${name}_tests PRIVATE ${arg_LIBRARIES} ltlrace_test_paths
                        GTest::gmock GTest::gtest_main)
  # Optimising test code costs more time than it saves.
  target_compile_options(${name}_tests PRIVATE -O0)
  gtest_discover_tests(${name}_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
                       PROPERTIES TIMEOUT 600 LABELS ${name})
endfunction()

if(LTLRACE_TESTS)
  include(GoogleTest)
  add_library(ltlrace_test_paths STATIC ${PROJECT_SOURCE_DIR}/tests/paths.cpp)
  target_include_directories(ltlrace_test_paths PUBLIC ${PROJECT_SOURCE_DIR})
  target_compile_definitions(ltlrace_test_paths PRIVATE
    LTLRACE_SOURCE_DIR="${PROJECT_SOURCE_DIR}" LTLRACE_BINARY_DIR="${PROJECT_BINARY_DIR}")
endif()
