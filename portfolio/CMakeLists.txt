ltlrace_component(portfolio PUBLIC ltlrace_engine PRIVATE TBB::tbb Threads::Threads)

ltlrace_tests(portfolio LIBRARIES ltlrace_portfolio)
