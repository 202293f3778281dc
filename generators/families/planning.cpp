// Data-aware planning: the actions query a database, and the witness is the plan. A tank lasts from
// one depot to the next and no further, so a shortest plan refuels once at each.
#include <array>

#include "generators/text.h"

namespace ltlrace::family {
namespace {

std::string planning_formula(std::size_t n) {
  const auto row = [](std::size_t i) {
    constexpr std::array<std::string_view, 3> burn = {"1.5", "2.5", "2.0"};
    return fmt::format("& {0}depot({1}) & (burn({1}) = {2})", i % 3 == 0 ? "" : "!", i,
                       burn.at(i % 3));
  };
  return fmt::format(R"(enum Action {{ Drive, Refuel, Stop }};
var action : Action;
var place : Int;
var fuel : Real;
pred depot(Int);       # The database: where fuel is sold,
fun burn(Int) : Real;  # and what the leg from each place takes.

# The truck starts empty.
(place = 0) & (fuel = 0.0)

# The rows of the database.
{}

# Each action, with its precondition and its effect.
& G((action = Drive) -> ((fuel >= burn(place))
      & (next(place) = place + 1) & (next(fuel) = fuel - burn(place))))
& G((action = Refuel) -> (depot(place) & (next(place) = place) & (next(fuel) = 6.5)))
& G((action = Stop) -> wX False)

# The goal.
& F((place = {}) & (action = Stop)))",
                     join("\n", 0, n - 1, row), n);
}

}  // namespace

Family planning() {
  return {
      .name = "planning",
      .summary = "a truck drives N legs, refuelling where the database has a depot",
      .verdict = Verdict::Sat,
      .shortest = [](std::size_t n) { return n + (n + 2) / 3 + 1; },
      .growth = [](double n) { return n * (28 + 2 * digits(n)); },
      .formula = planning_formula,
  };
}

}  // namespace ltlrace::family
