ltlrace_component(support PUBLIC fmt::fmt
  PRIVATE ltlrace_dep::csv ltlrace_dep::utf8proc tomlplusplus::tomlplusplus)
# toml++ takes long to optimise, and runs once.
set_source_files_properties(toml_value.cpp PROPERTIES COMPILE_OPTIONS -O0)

ltlrace_tests(support LIBRARIES ltlrace_support)
