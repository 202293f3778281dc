// The check of a witness with loops, against the definition on the same witness written out.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <sstream>

#include "engine/formats/witness/format.h"
#include "engine/formats/witness/segment_text.h"
#include "engine/tests/properties/for_all.h"
#include "engine/tests/properties/semantics.h"
#include "engine/witness/far/far_check.h"

namespace ltlrace::test {
namespace {

/// Loops that nest up to three deep, whose numbers are polynomials in the counters.
Witness random_loops(const Problem& problem, Dice& dice) {
  const auto small = [&] { return Number(static_cast<std::int64_t>(dice.roll(5)) - 2); };
  Witness witness = random_trace(problem, 8, dice);
  WitnessBuilder builder;
  std::vector<std::size_t> counts;  // Of the open loops.
  const std::size_t rows = 1 + dice.roll(5);
  const std::size_t looping_row = dice.roll(rows);  // So that there is a loop.
  for (std::size_t row = 0; row < rows; ++row) {
    while (counts.size() < 3 &&
           (dice.roll(2 + counts.size()) == 0 || (row == looping_row && counts.empty()))) {
      counts.push_back(1 + dice.roll(counts.empty() ? 14 : 4));
      builder.open_loop(counts.back());
    }
    std::map<Symbol, ClosedForm> state;
    for (const auto& [variable, values] : witness.variables) {
      ClosedForm& form = state[variable] = values[row].number();
      for (std::size_t depth = 0; depth < counts.size() && variable.sort().is_numeric(); ++depth) {
        const ClosedForm factor =
            dice.roll(5) == 0 ? ClosedForm::counter(dice.roll(counts.size())) + small() : small();
        // Values are small in one iteration, so comparisons change there, which may be midway.
        const auto middle = static_cast<std::int64_t>(dice.roll(counts[depth]));
        form = form + factor * (ClosedForm::counter(depth) - ClosedForm(Number(middle)));
      }
    }
    builder.add_state(state);
    for (; !counts.empty() && dice.roll(2) == 0; counts.pop_back()) builder.close_loop();
  }
  Witness word = builder.finish().value();
  word.constants = std::move(witness.constants);
  word.functions = std::move(witness.functions);
  word.domains = std::move(witness.domains);
  return word;
}

std::string segments_json(const Problem& problem, const Witness& witness) {
  std::ostringstream out;
  witness::write_segments_json(out, problem, witness);
  return out.str();
}

TEST(Segments, HaveTheTruthValueOfTheirStates) {
  int tried = 0;
  int settled = 0;
  const auto property = [&](const Case& input) {
    Problem problem = input.problem();
    Dice dice(input.seed);
    const Witness loops = random_loops(problem, dice);
    // Each subformula is then asked for in every state, or far from the first.
    const Kind outer = std::array{Kind::Not, Kind::Always, Kind::Eventually}[dice.roll(3)];
    problem.formula = problem.store->make(outer, {problem.formula});
    const auto truth = loops.length > 80
                           ? std::nullopt
                           : truth_by_definition(problem, expanded(loops), problem.formula);
    if (!truth) return std::string();
    ++tried;
    const CheckStatus status = witness::check_segments(problem, loops).status;
    settled += status == CheckStatus::Unchecked ? 0 : 1;
    if (status != (truth->front() ? CheckStatus::Rejected : CheckStatus::Accepted))
      return std::string();
    return fmt::format("under {}, they differ on {}", info(outer).text,
                       segments_json(problem, loops));
  };
  for_all(Shape::Any, 1500, property);
  for_all(Shape::Timed, 800, property);
  EXPECT_GT(4 * settled, 3 * tried);
}

TEST(Segments, ReadBackAsTheyWereWritten) {
  for_all(Shape::Specification, 200, [](const Case& input) {
    Problem problem = input.problem();
    Dice dice(input.seed);
    Witness loops = random_loops(problem, dice);
    const std::string plain = witness_json(problem, loops);
    const std::size_t rest = std::min(plain.find(",\n \""), plain.size() - 1);
    const std::string json = "{\"segments\": " + segments_json(problem, loops) + plain.substr(rest);
    return witness_json(problem, read_witness(json, "witness", problem)) == plain ? std::string()
                                                                                  : json;
  });
}

}  // namespace
}  // namespace ltlrace::test
