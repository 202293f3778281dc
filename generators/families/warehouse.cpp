// N sites in a row each keep a table of stock, over any number of items. Goods arrive at the first,
// and move on only if they are there. No stock goes negative, but the item that moves is chosen
// anew in each step, so an invariant must speak of all items, or foresee the one that is asked for.
#include "generators/text.h"

namespace ltlrace::family {
namespace {

std::string warehouse_formula(std::size_t n) {
  const auto site = [&](std::size_t i) {
    return fmt::format(
        "& (stock{0} = [else 0])\n"
        "& G(site = {0} -> (stock{0}[item] >= amount))\n"
        "& G(wnext(stock{0}) = (if site = {1} then stock{0}[item := stock{0}[item] + amount]\n"
        "    else if site = {0} then stock{0}[item := stock{0}[item] - amount] else stock{0}))\n",
        i, i - 1);
  };
  return fmt::format(
      "sort Item;\nvar item, asked : Item;\nvar {} : Array[Item, Int];\n"
      "G(amount > 0)\n{}& F({})",
      join(", ", 1, n, [](std::size_t i) { return fmt::format("stock{}", i); }),
      join("", 1, n, site),
      join(" | ", 1, n, [](std::size_t i) { return fmt::format("(stock{}[asked] < 0)", i); }));
}

}  // namespace

Family warehouse() {
  return {
      .name = "warehouse",
      .summary = "goods move through N tables of stock, and none goes negative",
      .verdict = Verdict::Unsat,
      .growth = [](double n) { return n * (260 + 14 * digits(n)); },
      .formula = warehouse_formula,
      .yields_name = true,
  };
}

}  // namespace ltlrace::family
