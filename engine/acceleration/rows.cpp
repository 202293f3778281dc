#include "engine/acceleration/rows.h"

#include <algorithm>

#include "engine/error.h"

namespace ltlrace {
namespace {

/// A witness of up to this many states is written out, and so meets the plain evaluator.
constexpr std::size_t most_plain_states = 2'000;

[[noreturn]] void refuse_length() {
  throw Unsupported(
      "the model that was found has more than " + std::to_string(max_witness_states) + " states",
      UnknownCause::Incomplete);
}

}  // namespace

void append_rows(const std::vector<TransitionRow>& rows, const std::function<Number(Term)>& value,
                 WitnessBuilder& witness) {
  std::vector<std::pair<Term, std::size_t>> open;  // Each loop's counter, and its last row.
  const auto closed_form = [&](const Polynomial& polynomial) {
    ClosedForm sum;
    for (const auto& [monomial, factor] : polynomial.terms()) {
      ClosedForm product = factor;
      for (Term unknown : monomial) {
        const auto found = std::ranges::find(open, unknown, &std::pair<Term, std::size_t>::first);
        product =
            product * (found == open.end()
                           ? value(unknown)
                           : ClosedForm::counter(static_cast<std::size_t>(found - open.begin())));
      }
      sum = sum + product;
    }
    return sum;
  };
  for (std::size_t at = 0; at < rows.size(); ++at) {
    const TransitionRow& row = rows[at];
    if (row.counter) {
      const std::optional<std::int64_t> count = closed_form(row.count).at_origin().to_int64();
      if (!count) refuse_length();
      witness.open_loop(static_cast<std::uint64_t>(*count));
      open.emplace_back(row.counter, at + row.body);
      continue;
    }
    std::map<Symbol, ClosedForm> values;
    for (const auto& [output, form] : row.values) {
      if (output.role() == Role::Variable) values[output] = closed_form(form);
    }
    witness.add_state(values);
    for (; !open.empty() && open.back().second == at; open.pop_back()) witness.close_loop();
  }
}

Witness finished_witness(WitnessBuilder& builder, std::map<Symbol, Value> constants) {
  std::optional<Witness> witness = builder.finish();
  if (!witness) refuse_length();
  witness->constants = std::move(constants);
  return witness->length <= most_plain_states ? expanded(*std::move(witness)) : *std::move(witness);
}

}  // namespace ltlrace
