ltlrace_component(support PUBLIC fmt::fmt PRIVATE ltlrace_dep::csv ltlrace_dep::utf8proc)

ltlrace_tests(support LIBRARIES ltlrace_support)
