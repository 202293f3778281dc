ltlrace_component(generators FOLDERS families PUBLIC ltlrace_engine)

ltlrace_tests(generators LIBRARIES ltlrace_generators)
