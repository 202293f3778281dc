ltlrace_component(results
  PRIVATE fmt::fmt ltlrace_dep::csv ltlrace_dep::utf8proc nlohmann_json::nlohmann_json)

ltlrace_tests(results LIBRARIES ltlrace_results nlohmann_json::nlohmann_json)
