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
  std::vector<Segment>& segments = witness.segments;
  std::vector<std::size_t> open;
  for (std::size_t row = 0, rows = 1 + dice.roll(5); row < rows; ++row) {
    while (open.size() < 3 && dice.roll(2 + open.size()) == 0) {
      segments.push_back({.count = 1 + dice.roll(open.empty() ? 14 : 4)});
      open.push_back(segments.size() - 1);
    }
    Segment state;
    for (const auto& [variable, values] : witness.variables) {
      ClosedForm& form = state.values[variable] = values[row].number();
      for (std::size_t depth = 0; depth < open.size() && variable.sort().is_numeric(); ++depth) {
        const ClosedForm factor =
            dice.roll(5) == 0 ? ClosedForm::counter(dice.roll(open.size())) + small() : small();
        // Values are small in one iteration, so comparisons change there, which may be midway.
        const auto middle = static_cast<std::int64_t>(dice.roll(segments[open[depth]].count));
        form = form + factor * (ClosedForm::counter(depth) - ClosedForm(Number(middle)));
      }
    }
    segments.push_back(std::move(state));
    for (; !open.empty() && (row + 1 == rows || dice.roll(2) == 0); open.pop_back())
      segments[open.back()].body = segments.size() - open.back() - 1;
  }
  witness.variables.clear();
  witness.length = count_states(segments).value();
  return witness;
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
