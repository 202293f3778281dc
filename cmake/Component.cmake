# Each component is one library, made of the sources in its folders, with its tests in tests/.

# A switch that misses a case is an error in every build: that is how a new sort or operator is found.
function(ltlrace_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wconversion -Werror=switch)
  if(LTLRACE_WERROR)
    target_compile_options(${target} PRIVATE -Werror)
  endif()
endfunction()

# Most of a source's time goes to the standard library's headers and templates. A unity build pays
# that once for all sources of a target, whose file-local names must then differ.
function(ltlrace_unity target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${LTLRACE_UNITY} UNITY_BUILD_BATCH_SIZE 0)
endfunction()

# For code in which a run spends next to no time. -O1 compiles a third faster than -O2.
function(ltlrace_optimise_lightly target)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
endfunction()

# Lets the target, and those that link it, include these paths of the checkout and no others. Its
# include folder holds only links to them, so an include against the layering does not compile.
function(ltlrace_expose target)
  set(view ${PROJECT_BINARY_DIR}/include/${target})
  foreach(path IN LISTS ARGN)
    file(RELATIVE_PATH name ${PROJECT_SOURCE_DIR} ${path})
    cmake_path(GET name PARENT_PATH parent)
    file(MAKE_DIRECTORY ${view}/${parent})
    if(NOT IS_SYMLINK ${view}/${name})
      file(CREATE_LINK ${path} ${view}/${name} SYMBOLIC)
    endif()
  endforeach()
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${view}>)
endfunction()

# ltlrace_library_of(TARGET SOURCE...) defines a static library with the project's settings.
function(ltlrace_library_of target)
  add_library(${target} STATIC ${ARGN})
  # The shared library is linked from the same objects as the program, and exports none of them.
  set_target_properties(${target} PROPERTIES
    POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
  ltlrace_warnings(${target})
  ltlrace_unity(${target})
endfunction()

# ltlrace_component(NAME [FOLDERS sub...] [PUBLIC libs...] [PRIVATE libs...]) defines ltlrace_NAME.
function(ltlrace_component name)
  cmake_parse_arguments(arg "" "" "FOLDERS;PUBLIC;PRIVATE" ${ARGN})
  list(TRANSFORM arg_FOLDERS APPEND /*.cpp)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp ${arg_FOLDERS})
  ltlrace_library_of(ltlrace_${name} ${sources})
  ltlrace_expose(ltlrace_${name} ${CMAKE_CURRENT_SOURCE_DIR})
  target_link_libraries(ltlrace_${name} PUBLIC ${arg_PUBLIC} PRIVATE ${arg_PRIVATE})
endfunction()

# ltlrace_layer(NAME [USES layers...] [PRIVATE libs...]) defines ltlrace_NAME from the folder NAME.
function(ltlrace_layer name)
  cmake_parse_arguments(arg "" "" "USES;PRIVATE" ${ARGN})
  list(TRANSFORM arg_USES PREPEND ltlrace_)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${name}/*.cpp)
  ltlrace_library_of(ltlrace_${name} ${sources})
  ltlrace_expose(ltlrace_${name} ${CMAKE_CURRENT_SOURCE_DIR}/${name})
  target_link_libraries(ltlrace_${name} PUBLIC ${arg_USES} PRIVATE ${arg_PRIVATE})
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
  target_link_libraries(${name}_tests PRIVATE ${arg_LIBRARIES} ltlrace_test_paths ltlrace_test_faults
                        GTest::gmock GTest::gtest_main)
  # Optimising test code costs more time than it saves.
  target_compile_options(${name}_tests PRIVATE -O0)
  if(LTLRACE_UNITY)
    target_precompile_headers(${name}_tests REUSE_FROM ltlrace_test_faults)
  endif()
  gtest_discover_tests(${name}_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
                       PROPERTIES TIMEOUT 600 LABELS ${name})
endfunction()

if(LTLRACE_TESTS)
  include(GoogleTest)
  add_library(ltlrace_test_paths STATIC ${PROJECT_SOURCE_DIR}/tests/paths.cpp)
  target_include_directories(ltlrace_test_paths PUBLIC ${PROJECT_SOURCE_DIR})
  target_compile_definitions(ltlrace_test_paths PRIVATE
    LTLRACE_SOURCE_DIR="${PROJECT_SOURCE_DIR}" LTLRACE_BINARY_DIR="${PROJECT_BINARY_DIR}")
  add_library(ltlrace_test_faults OBJECT ${PROJECT_SOURCE_DIR}/tests/fault_listener.cpp)
  target_link_libraries(ltlrace_test_faults PRIVATE ltlrace_test_paths GTest::gtest)
  # Tests reuse too many names for a unity build. These headers take a third of their time.
  target_compile_options(ltlrace_test_faults PRIVATE -O0)
  if(LTLRACE_UNITY)
    target_precompile_headers(ltlrace_test_faults PRIVATE <gmock/gmock.h> <gtest/gtest.h> <algorithm>
      <chrono> <filesystem> <fstream> <map> <memory_resource> <optional> <ranges> <set> <span>)
  endif()
endif()
