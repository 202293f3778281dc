file(GLOB sources CONFIGURE_DEPENDS *.cpp framework/*.cpp common/*.cpp commands/*.cpp)
add_executable(ltlrace ${sources})
set_target_properties(ltlrace PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_compile_definitions(ltlrace PRIVATE LTLRACE_VERSION="${PROJECT_VERSION}")
target_link_libraries(ltlrace PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json
  ltlrace_calls)
ltlrace_expose(ltlrace ${CMAKE_CURRENT_SOURCE_DIR})
ltlrace_warnings(ltlrace)
ltlrace_unity(ltlrace)
ltlrace_optimise_lightly(ltlrace)

add_custom_command(TARGET ltlrace POST_BUILD
  COMMAND ltlrace --bash-completion > ltlrace.bash
  COMMAND ltlrace --man-page > ltlrace.1
  COMMAND gzip -9nf ltlrace.1
  BYPRODUCTS ltlrace.bash ltlrace.1.gz VERBATIM)

ltlrace_tests(cli LIBRARIES ltlrace_results fmt::fmt nlohmann_json::nlohmann_json)
if(TARGET cli_tests)
  add_dependencies(cli_tests ltlrace)
endif()
