ltlrace_component(portfolio FOLDERS process worker outside race
  PUBLIC ltlrace_engine TBB::tbb PRIVATE Threads::Threads nlohmann_json::nlohmann_json)
target_compile_definitions(ltlrace_portfolio PRIVATE LTLRACE_VERSION="${PROJECT_VERSION}")
ltlrace_optimise_lightly(ltlrace_portfolio)

# The default portfolio is compiled in, so that an installed program needs no files.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS race/portfolio.toml)
file(READ race/portfolio.toml PORTFOLIO)
configure_file(race/portfolio_text.cpp.in portfolio_text.cpp @ONLY)
target_sources(ltlrace_portfolio PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/portfolio_text.cpp)

ltlrace_tests(portfolio LIBRARIES ltlrace_portfolio)
if(LTLRACE_TESTS)
  # Only this component can start a solver's program, which must pass the tests of the linked ones.
  target_sources(portfolio_tests PRIVATE ../engine/tests/solver_contract.cpp ../engine/tests/cases.cpp)
endif()
