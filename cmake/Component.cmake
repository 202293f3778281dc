# Each component is one library, made of the sources in its folders, with its tests in tests/.

function(ltlrace_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wconversion)
  if(LTLRACE_WERROR)
    target_compile_options(${target} PRIVATE -Werror)
  endif()
endfunction()

# Most of a source's time goes to the standard library's headers and templates. A unity build pays
# that once for each folder, so names that are local to a file must differ within its folder.
function(ltlrace_unity target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${LTLRACE_UNITY} UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()

# ltlrace_component(NAME [FOLDERS sub...] [PUBLIC libs...] [PRIVATE libs...]) defines ltlrace_NAME.
function(ltlrace_component name)
  cmake_parse_arguments(arg "" "" "FOLDERS;PUBLIC;PRIVATE" ${ARGN})
  list(TRANSFORM arg_FOLDERS APPEND /*.cpp)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp ${arg_FOLDERS})
  add_library(ltlrace_${name} STATIC ${sources})
  target_include_directories(ltlrace_${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  target_link_libraries(ltlrace_${name} PUBLIC ${arg_PUBLIC} PRIVATE ${arg_PRIVATE})
  # The shared library is linked from the same objects as the program, and exports none of them.
  set_target_properties(ltlrace_${name} PROPERTIES
    POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
  ltlrace_warnings(ltlrace_${name})
  ltlrace_unity(ltlrace_${name})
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
