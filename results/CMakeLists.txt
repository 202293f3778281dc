ltlrace_component(results FOLDERS file analysis figures report
  PUBLIC ltlrace_support PRIVATE nlohmann_json::nlohmann_json)
ltlrace_optimise_lightly(ltlrace_results)

# Reads the files, one after another, into a variable, and again whenever one of them changes.
function(ltlrace_read variable)
  set(all "")
  foreach(path IN LISTS ARGN)
    file(READ ${path} text)
    string(APPEND all "${text}")
  endforeach()
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${ARGN})
  set(${variable} "${all}" PARENT_SCOPE)
endfunction()

# The report's page is compiled in, with its style, its scripts and Chart.js.
set(scripts dom model svg figure description charts tables baseline phases seeds history runs main)
list(TRANSFORM scripts REPLACE ".+" "report/page/\\0.js")
ltlrace_read(SCRIPTS ${scripts})
ltlrace_read(CHART_JS ${LTLRACE_CHART_JS})
ltlrace_read(STYLE report/page/page.css)
ltlrace_read(PAGE report/page/page.html)
string(CONFIGURE "${PAGE}" PAGE @ONLY)
configure_file(report/page.cpp.in report_page.cpp @ONLY)
target_sources(ltlrace_results PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/report_page.cpp)

ltlrace_tests(results LIBRARIES ltlrace_results)
