// Unsatisfiable by a conserved sum: what leaves one tank enters the next.
#include "generators/text.h"

namespace ltlrace::family {
namespace {

std::string conservation_formula(std::size_t n) {
  const auto tank = [n](std::size_t i) {
    return fmt::format("(x{0} = 1) & G((x{0} >= 0) & (wnext(x{0}) = (x{0} - m{0}) + m{1}))", i,
                       i == 0 ? n : i - 1);
  };
  return fmt::format("{}\n& F(x0 > {})", join("\n& ", 0, n, tank), n + 1);
}

}  // namespace

Family conservation() {
  return {
      .name = "conservation",
      .summary = "N + 1 tanks in a ring never hold more than they began with",
      .verdict = Verdict::Unsat,
      .growth = [](double n) { return n * (56 + 6 * digits(n)); },
      .formula = conservation_formula,
  };
}

}  // namespace ltlrace::family
