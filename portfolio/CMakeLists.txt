ltlrace_component(portfolio FOLDERS process worker outside race
  PUBLIC ltlrace_engine TBB::tbb PRIVATE Threads::Threads nlohmann_json::nlohmann_json)
set_source_files_properties(worker/protocol.cpp
  PROPERTIES COMPILE_DEFINITIONS LTLRACE_VERSION="${PROJECT_VERSION}")

ltlrace_tests(portfolio LIBRARIES ltlrace_portfolio)
