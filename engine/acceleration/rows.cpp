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
                 Witness& witness) {
  std::vector<Segment>& segments = witness.segments;
  std::vector<std::pair<Term, std::size_t>> open;  // Each loop's counter, and its last segment.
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
  for (const TransitionRow& row : rows) {
    while (!open.empty() && open.back().second < segments.size()) open.pop_back();
    Segment segment{.body = row.body};
    if (row.counter) {
      const std::optional<std::int64_t> count = closed_form(row.count).at_origin().to_int64();
      if (!count) refuse_length();
      segment.count = static_cast<std::uint64_t>(*count);
      open.emplace_back(row.counter, segments.size() + row.body);
    }
    for (const auto& [output, form] : row.values) {
      if (output.role() == Role::Variable) segment.values[output] = closed_form(form);
    }
    segments.push_back(std::move(segment));
  }
}

Witness finished_witness(Witness witness) {
  const std::optional<std::size_t> length = count_states(witness.segments);
  if (!length) refuse_length();
  witness.length = *length;
  return witness.length <= most_plain_states ? expanded(witness) : witness;
}

}  // namespace ltlrace
