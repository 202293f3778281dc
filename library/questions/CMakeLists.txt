# Whole questions, each one call. They are apart from libltlrace, which starts the program that
# links them.
ltlrace_layer(soundness USES portfolio PRIVATE nlohmann_json::nlohmann_json)
ltlrace_layer(requirements USES portfolio)
ltlrace_layer(conformance USES soundness requirements)
ltlrace_layer(monitoring USES conformance)
ltlrace_optimise_lightly(ltlrace_soundness)
ltlrace_optimise_lightly(ltlrace_requirements)
ltlrace_optimise_lightly(ltlrace_monitoring)

ltlrace_tests(analysis LIBRARIES ltlrace_monitoring)
if(TARGET analysis_tests)
  add_dependencies(analysis_tests ltlrace)
endif()
