// Unsatisfiable by an invariant that differs in each location of a program.
#include "generators/text.h"

namespace ltlrace::family {
namespace {

std::string program_formula(std::size_t n) {
  const auto statement = [&](std::size_t i) {
    const std::string sum =
        i == n ? "(wnext(x) = 0) & (wnext(y) = y + x)" : "(wnext(x) = x + d) & (wnext(y) = y - d)";
    return fmt::format("((pc = {}) -> ((wnext(pc) = {}) & {}))", i, i % n + 1, sum);
  };
  return fmt::format(
      "(pc = 1) & (x = 0) & (y = {0})\n& G((d > 0) & {1})\n& F((pc = 1) & (y < {0}))", n,
      join("\n  & ", 1, n, statement));
}

}  // namespace

Family program() {
  return {
      .name = "program",
      .summary = "a loop of N statements moves amounts out of y, and puts them back",
      .verdict = Verdict::Unsat,
      .growth = [](double n) { return n * (80 + 2 * digits(n)); },
      .formula = program_formula,
  };
}

}  // namespace ltlrace::family
