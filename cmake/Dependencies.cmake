# Finds every dependency, then names all the missing ones at once, by their Debian packages.
set(ltlrace_missing "")

# A dependency that ships a CMake package.
macro(ltlrace_need_package name package)
  find_package(${name} CONFIG QUIET)
  if(NOT ${name}_FOUND)
    list(APPEND ltlrace_missing "${package}")
  endif()
endmacro()

# A dependency that ships only a header and a library. Defines the target ltlrace_dep::<library>.
macro(ltlrace_need_library library header package)
  find_path(LTLRACE_${library}_INCLUDE ${header})
  find_library(LTLRACE_${library}_LIBRARY ${library})
  if(LTLRACE_${library}_INCLUDE AND LTLRACE_${library}_LIBRARY)
    add_library(ltlrace_dep::${library} UNKNOWN IMPORTED GLOBAL)
    set_target_properties(ltlrace_dep::${library} PROPERTIES
      IMPORTED_LOCATION ${LTLRACE_${library}_LIBRARY}
      INTERFACE_INCLUDE_DIRECTORIES ${LTLRACE_${library}_INCLUDE})
    # A prefix such as conda's brings the newer C++ runtime that its libraries need.
    cmake_path(REPLACE_FILENAME LTLRACE_${library}_LIBRARY libstdc++.so OUTPUT_VARIABLE runtime)
    if(EXISTS ${runtime})
      target_link_libraries(ltlrace_dep::${library} INTERFACE ${runtime})
      set(ltlrace_runtime ${runtime})
    endif()
  else()
    list(APPEND ltlrace_missing "${package}")
  endif()
endmacro()

find_package(Threads REQUIRED)
ltlrace_need_library(z3 z3.h libz3-dev)
ltlrace_need_library(cvc5 cvc5/cvc5.h libcvc5-dev)
ltlrace_need_library(cadical cadical.hpp libcadical-dev)
ltlrace_need_library(gmp gmp.h libgmp-dev)
ltlrace_need_library(csv csv.h libcsv-dev)
ltlrace_need_library(utf8proc utf8proc.h libutf8proc-dev)
ltlrace_need_library(pugixml pugixml.hpp libpugixml-dev)
ltlrace_need_library(expat expat.h libexpat1-dev)
ltlrace_need_library(z zlib.h zlib1g-dev)
ltlrace_need_package(TBB libtbb-dev)
ltlrace_need_package(fmt libfmt-dev)
ltlrace_need_package(CLI11 libcli11-dev)
ltlrace_need_package(tomlplusplus libtomlplusplus-dev)
ltlrace_need_package(nlohmann_json nlohmann-json3-dev)

find_file(LTLRACE_CHART_JS chart.min.js PATHS /usr/share/javascript/chart.js)
if(NOT LTLRACE_CHART_JS)
  list(APPEND ltlrace_missing libjs-chart.js)
endif()

if(LTLRACE_TESTS)
  ltlrace_need_package(GTest "libgtest-dev libgmock-dev")
  ltlrace_need_package(rapidcheck librapidcheck-dev)
  ltlrace_need_package(benchmark libbenchmark-dev)
endif()

if(ltlrace_missing)
  list(JOIN ltlrace_missing " " ltlrace_missing)
  message(FATAL_ERROR "Missing dependencies: ${ltlrace_missing}\n"
                      "Run scripts/setup, or: sudo apt-get install ${ltlrace_missing}")
endif()

# cvc5 contains a CaDiCaL, and would call ours in its place if it could see its symbols. Those of a
# shared library cannot be hidden, so cvc5 must then do without: see cvc5_library.cpp.
cmake_path(GET LTLRACE_cadical_LIBRARY FILENAME cadical_file)
if(cadical_file MATCHES "\\.a$")
  target_link_options(ltlrace_dep::cadical INTERFACE LINKER:--exclude-libs,${cadical_file})
else()
  target_compile_definitions(ltlrace_dep::cadical INTERFACE LTLRACE_SHARED_CADICAL)
endif()
