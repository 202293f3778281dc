# Whole questions, each one call, which answer in the types of the installed headers.
ltlrace_layer(soundness USES interface PRIVATE nlohmann_json::nlohmann_json)
ltlrace_layer(requirements USES interface)
ltlrace_layer(conformance USES soundness requirements)
ltlrace_layer(monitoring USES conformance)
ltlrace_optimise_lightly(ltlrace_soundness)
ltlrace_optimise_lightly(ltlrace_requirements)
ltlrace_optimise_lightly(ltlrace_monitoring)

ltlrace_tests(analysis LIBRARIES ltlrace_monitoring)
if(TARGET analysis_tests)
  add_dependencies(analysis_tests ltlrace)
endif()
