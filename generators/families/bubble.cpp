// Bubble sort, one comparison a step, on N entries of an array that start in falling order. Each
// comparison then swaps, and each swap removes one of the N (N - 1) / 2 inversions. So the array is
// first sorted after that many steps, through a chain of twice as many writes.
#include "generators/text.h"

namespace ltlrace::family {
namespace {

std::string bubble_formula(std::size_t n) {
  const auto ordered = [&](const char* relation) {
    return join(" & ", 1, n - 1,
                [&](std::size_t i) { return fmt::format("(a[{}] {} a[{}])", i - 1, relation, i); });
  };
  return fmt::format(
      "var a : Array[Int, Int];\n"
      "(i = 0) & (top = {}) & {}\n"
      "& G(wnext(a) = (if a[i] > a[i + 1] then a[i := a[i + 1]][i + 1 := a[i]] else a))\n"
      "& G(if i + 1 < top then (wnext(i) = i + 1 & wnext(top) = top)\n"
      "    else (wnext(i) = 0 & wnext(top) = top - 1))\n"
      "& F({})",
      n - 1, ordered(">"), ordered("<"));
}

}  // namespace

Family bubble() {
  return {
      .name = "bubble",
      .summary = "bubble sort reverses N entries of an array",
      .least = 2,
      .verdict = Verdict::Sat,
      .shortest = [](std::size_t n) { return n * (n - 1) / 2 + 1; },
      .growth = [](double n) { return n * (28 + 4 * digits(n)); },
      .formula = bubble_formula,
      .yields_name = true,
  };
}

}  // namespace ltlrace::family
