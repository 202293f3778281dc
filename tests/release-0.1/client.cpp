// Parses, solves, generates and races; then sums up the result files that are named.
#include <ltlrace/ltlrace.h>

#include <iostream>

namespace {

void solve_in_this_thread() {
  const ltlrace::Formula formula = ltlrace::parse("x = 1 & G(wnext(x) = 2 * x) & F(x > 10)");
  const ltlrace::Answer answer = ltlrace::solve(formula, "unravel/z3");
  std::cout << "x:";
  for (const std::string& value : answer.model.value().values.at("x")) std::cout << ' ' << value;
  std::cout << '\n';
}

void race_with_a_limit() {
  ltlrace::RaceOptions options;
  options.time_limit = std::chrono::seconds(60);
  const ltlrace::Answer answer = ltlrace::race(ltlrace::generate("counter", 20), options);
  if (answer.verdict == ltlrace::Verdict::Sat) {
    std::cout << "counter 20: sat, says " << answer.config << '\n';
  } else {
    std::cout << "counter 20: " << answer.detail << '\n';
  }
}

void sum_up(const std::string& path) {
  std::map<std::string, int> counts;
  for (const ltlrace::Run& run : ltlrace::read_results(path)) ++counts[run.status];
  for (const auto& [status, count] : counts) std::cout << status << ": " << count << '\n';
}

}  // namespace

int main(int argc, char** argv) {
  try {
    solve_in_this_thread();
    race_with_a_limit();
    for (int i = 1; i < argc; ++i) sum_up(argv[i]);
  } catch (const ltlrace::Error& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
