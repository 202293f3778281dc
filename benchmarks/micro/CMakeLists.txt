add_executable(micro_benchmarks hot_paths.cpp)
target_link_libraries(micro_benchmarks PRIVATE ltlrace_portfolio ltlrace_generators
                      ltlrace_test_paths benchmark::benchmark)
add_dependencies(micro_benchmarks ltlrace)
ltlrace_warnings(micro_benchmarks)

# Only that each benchmark runs, and checks its own result. No test asserts a speed.
add_test(NAME MicroBenchmarks.Run COMMAND micro_benchmarks --benchmark_min_time=0
         "--benchmark_filter=/64$|start")
set_tests_properties(MicroBenchmarks.Run PROPERTIES FAIL_REGULAR_EXPRESSION "ERROR OCCURRED"
                     LABELS benchmarks)
