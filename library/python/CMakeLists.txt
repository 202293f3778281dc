# The module `ltlrace`, in build/python. It is written over the installed headers alone.

# Debian's own Python comes first: it has Debian's pytest, and is the one that the package is for.
find_program(LTLRACE_INTERPRETER python3 HINTS /usr/bin NO_CMAKE_PATH NO_CMAKE_ENVIRONMENT_PATH
             DOC "The Python that the module is for")
set(LTLRACE_PYTHON_DIR lib/python3/dist-packages CACHE STRING "Where the module is installed")

set(facts "")
if(LTLRACE_INTERPRETER)
  execute_process(COMMAND ${LTLRACE_INTERPRETER} -I -c "import sys, sysconfig as c
print(c.get_path('include'), c.get_config_var('EXT_SUFFIX'), sys.base_prefix, sep=';', end='')"
    OUTPUT_VARIABLE facts COMMAND_ERROR_IS_FATAL ANY)
endif()
list(POP_FRONT facts python_include suffix python_prefix)
# A conda environment may bring a pybind11 that is new enough for its Python.
find_path(LTLRACE_pybind11_INCLUDE pybind11/pybind11.h HINTS ${python_prefix}/include)
if(NOT EXISTS "${python_include}/Python.h" OR NOT LTLRACE_pybind11_INCLUDE)
  message(FATAL_ERROR "The Python module needs pybind11, and the headers of ${LTLRACE_INTERPRETER}\n"
                      "Run scripts/setup python, or: sudo apt-get install python3-dev pybind11-dev")
endif()

set(package ${PROJECT_BINARY_DIR}/python/ltlrace)
file(GLOB sources CONFIGURE_DEPENDS binding/*.cpp)
add_library(ltlrace_python MODULE ${sources})
target_include_directories(ltlrace_python SYSTEM PRIVATE ${python_include} ${LTLRACE_pybind11_INCLUDE})
target_link_libraries(ltlrace_python PRIVATE ltlrace::ltlrace Threads::Threads)
ltlrace_warnings(ltlrace_python)
ltlrace_unity(ltlrace_python)
ltlrace_optimise_lightly(ltlrace_python)
set_target_properties(ltlrace_python PROPERTIES
  OUTPUT_NAME _core PREFIX "" SUFFIX ${suffix} LIBRARY_OUTPUT_DIRECTORY ${package}
  CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)

# Links, so that an edit needs no build.
file(GLOB stale ${package}/*.py ${package}/*.pyi ${package}/py.typed)
file(GLOB modules CONFIGURE_DEPENDS ltlrace/*.py ltlrace/*.pyi ltlrace/py.typed)
file(MAKE_DIRECTORY ${package})
foreach(link IN LISTS stale)
  file(REMOVE ${link})
endforeach()
foreach(module IN LISTS modules)
  cmake_path(GET module FILENAME name)
  file(CREATE_LINK ${module} ${package}/${name} SYMBOLIC)
endforeach()

if(LTLRACE_WHEEL)
  # For backend/ltlrace_wheel.py. The library finds its worker beside itself.
  set(wheel DESTINATION ltlrace COMPONENT wheel)
  set_target_properties(ltlrace_python PROPERTIES INSTALL_RPATH $ORIGIN)
  install(TARGETS ltlrace_python ${wheel})
  install(FILES ${modules} ${wheel})
  install(FILES $<TARGET_FILE:ltlrace_library> RENAME $<TARGET_SONAME_FILE_NAME:ltlrace_library>
          ${wheel})
  install(PROGRAMS $<TARGET_FILE:ltlrace> ${wheel})
else()
  cmake_path(ABSOLUTE_PATH LTLRACE_PYTHON_DIR BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX}
             OUTPUT_VARIABLE installed)
  file(RELATIVE_PATH to_library ${installed}/ltlrace ${CMAKE_INSTALL_FULL_LIBDIR})
  set_target_properties(ltlrace_python PROPERTIES INSTALL_RPATH $ORIGIN/${to_library})
  install(TARGETS ltlrace_python DESTINATION ${LTLRACE_PYTHON_DIR}/ltlrace)
  install(FILES ${modules} DESTINATION ${LTLRACE_PYTHON_DIR}/ltlrace)
endif()

if(LTLRACE_TESTS)
  file(GLOB tests CONFIGURE_DEPENDS tests/test_*.py)
  foreach(test IN LISTS tests)
    cmake_path(GET test STEM name)
    add_test(NAME Python.${name} COMMAND ${LTLRACE_INTERPRETER} -B -m pytest -q ${test})
    set_tests_properties(Python.${name} PROPERTIES
      ENVIRONMENT PYTHONPATH=${PROJECT_BINARY_DIR}/python TIMEOUT 600 LABELS python)
  endforeach()
endif()
