// A term's value is a polynomial in the loops' counters, so a comparison is settled for all the
// iterations at once by bounds on one polynomial. Nothing is sampled.
#include "engine/witness/far/atoms.h"

#include <algorithm>
#include <numeric>

#include "engine/logic/bits.h"

namespace ltlrace::witness {
namespace {

/// A quotient that takes more values than this is not told apart by splitting.
constexpr std::int64_t most_quotients = 4096;

std::int64_t shift_of(Term term) {
  if (term.is(Kind::Next) || term.is(Kind::WeakNext)) return 1;
  return term.is(Kind::Prev) || term.is(Kind::WeakPrev) ? -1 : 0;
}

Number as_number(std::uint64_t count) { return static_cast<std::int64_t>(count); }

std::optional<std::size_t> outermost(std::optional<std::size_t> a, std::optional<std::size_t> b) {
  return a && b ? std::min(a, b) : a ? a : b;
}

}  // namespace

FarAtoms::FarAtoms(const Problem& problem, const Witness& witness, const std::vector<Term>& atoms,
                   Term position)
    : problem_(problem),
      witness_(witness),
      structure_(problem, witness),
      position_(position),
      loops_(enclosing_loops(witness.segments)),
      positions_(segment_positions(witness.segments)) {
  std::map<std::pair<Term, std::int64_t>, std::size_t> index;
  for (Term atom : atoms) roots_.push_back(add_nodes(atom, index));
}

std::size_t FarAtoms::add_nodes(Term atom,
                                std::map<std::pair<Term, std::int64_t>, std::size_t>& index) {
  for (std::vector<Node> stack{{atom}}; !stack.empty();) {
    Node& top = stack.back();
    if (top.term.has(Trait::Quantifier) || top.operands.size() == top.term.size()) {
      if (index.emplace(std::pair(top.term, top.offset), nodes_.size()).second)
        nodes_.push_back(top);
      stack.pop_back();
      continue;
    }
    const std::pair operand(top.term[top.operands.size()], top.offset + shift_of(top.term));
    if (index.contains(operand)) {
      top.operands.push_back(index.at(operand));
    } else {
      stack.push_back({operand.first, operand.second});
    }
  }
  return index.at({atom, 0});
}

FarAtoms::Place FarAtoms::neighbour(Place place, bool forward) const {
  if (place.outside || place.split) return place;
  const std::vector<Segment>& segments = witness_.segments;
  const auto edge_of = [&](std::size_t loop) {
    return forward ? loop + segments[loop].body : loop + 1;
  };
  // Leaves each loop that ends here, until one goes on to another iteration.
  std::size_t at = place.segment;
  std::optional<std::size_t> target;
  for (const std::vector<std::size_t>& open = loops_[at]; !place.counters.empty() && !target;) {
    const std::size_t loop = open[place.counters.size() - 1];
    if (at != edge_of(loop)) break;
    const auto [low, high] = place.counters.back().range(widths_);
    const Number end = forward ? as_number(segments[loop].count) - 1 : 0;
    if (low == end && high == end) {
      place.counters.pop_back();
      if (!forward) at = loop;
    } else if (low == end || high == end) {
      return {.split = place.counters.size() - 1};
    } else {
      place.counters.back() = place.counters.back() + Number(forward ? 1 : -1);
      target = forward ? loop + 1 : loop + segments[loop].body;
    }
  }
  if (!target && at == (forward ? segments.size() - 1 : 0)) return {.outside = true};
  place.segment = target.value_or(forward ? at + 1 : at - 1);
  while (segments[place.segment].is_loop()) ++place.segment;
  // Enters the loops that begin there.
  for (const std::vector<std::size_t>& open = loops_[place.segment];
       place.counters.size() < open.size();) {
    place.counters.emplace_back(
        forward ? 0 : as_number(segments[open[place.counters.size()]].count) - 1);
  }
  return place;
}

std::vector<AtomTruth> FarAtoms::evaluate(std::size_t segment,
                                          const std::vector<Iterations>& iterations) {
  std::map<std::int64_t, Place> places;
  Place& here = places[0] = {.segment = segment};
  widths_.clear();
  for (const auto& [first, last] : iterations) {
    here.counters.push_back((first == last ? ClosedForm() : ClosedForm::counter(widths_.size())) +
                            as_number(first));
    widths_.push_back(as_number(last - first));
  }
  std::vector<NodeValue> values;
  for (const Node& node : nodes_) {
    for (auto last = places.rbegin()->first; last < node.offset; ++last)
      places[last + 1] = neighbour(places[last], true);
    for (auto first = places.begin()->first; first > node.offset; --first)
      places[first - 1] = neighbour(places[first], false);
    std::optional<ClosedForm>& form = values.emplace_back(value_of(node, values, places)).form;
    if (node.term.sort().is_bits() && form && form->constant())
      form = wrapped(form->at_origin(), node.term.sort());
  }
  std::vector<AtomTruth> truths;
  for (const std::size_t root : roots_) {
    const NodeValue& value = values[root];
    if (value.placed && value.reach != Reach::Inside) {
      truths.push_back({truth(value.reach == Reach::WeakOutside)});
    } else if (value.placed && value.form) {
      truths.push_back({truth(!value.form->at_origin().is_zero())});
    } else {
      truths.push_back({Truth::Unknown, value.split});
    }
  }
  return truths;
}

FarAtoms::NodeValue FarAtoms::value_of(const Node& node, const std::vector<NodeValue>& values,
                                       const std::map<std::int64_t, Place>& places) {
  const Term term = node.term;
  const Place& place = places.at(node.offset);
  if (place.outside || place.split || term.has(Trait::Quantifier))
    return {.placed = false, .split = place.split};
  if (const std::int64_t shift = shift_of(term); shift != 0) {
    if (!places.at(node.offset + shift).outside) return values[node.operands[0]];
    return {term.is(Kind::Next) || term.is(Kind::Prev) ? Reach::StrongOutside : Reach::WeakOutside};
  }
  if (term.is(Kind::Variable)) return {.form = variable_at(term, place)};
  if (term.size() == 0) return {.form = structure_.read(term, 0).value.number()};
  NodeValue result;
  std::vector<ClosedForm> operands;
  for (const std::size_t index : node.operands) {
    const NodeValue& operand = values[index];
    result.reach = std::max(result.reach, operand.reach);
    result.placed &= operand.placed;
    result.split = outermost(result.split, operand.split);
    if (operand.form) operands.push_back(*operand.form);
  }
  if (!result.placed || result.reach != Reach::Inside) return result;
  if (const auto& condition = values[node.operands[0]].form; term.is(Kind::Ite) && condition) {
    return values[node.operands[condition->at_origin().is_zero() ? 2 : 1]];
  }
  if (term.is(Kind::And) || term.is(Kind::Or)) {
    const ClosedForm absorbing(term.is(Kind::Or) ? 1 : 0);
    if (std::ranges::find(operands, absorbing) != operands.end()) return {.form = absorbing};
  }
  return operands.size() == term.size() ? operate(term, operands) : result;
}

ClosedForm FarAtoms::variable_at(Term variable, const Place& place) const {
  if (variable == position_) return positions_[place.segment].composed(place.counters);
  const auto found = witness_.variables.find(variable.symbol());
  if (found == witness_.variables.end()) return {};
  return found->second.form(witness_.segments[place.segment].row).composed(place.counters);
}

FarAtoms::NodeValue FarAtoms::operate(Term term, const std::vector<ClosedForm>& operands) {
  const Kind kind = term.kind();
  std::vector<Value> numbers;
  for (const ClosedForm& operand : operands) {
    if (const auto number = operand.constant()) numbers.emplace_back(*number);
  }
  const bool by_zero = is_division(kind) && operands.back() == ClosedForm();
  if (kind == Kind::Apply || by_zero) {
    if (numbers.size() < operands.size() || (problem_.flexible && !by_zero)) return {};
    if (by_zero) numbers.pop_back();
    return {.form =
                structure_.call(by_zero ? problem_.store->by_zero(kind) : term.symbol(), numbers)
                    .number()};
  }
  if (numbers.size() == operands.size()) return {.form = compute(term, numbers, witness_).number()};
  const ClosedForm& a = operands.front();
  const ClosedForm& b = operands.back();
  if (term[0].sort().is_bits() || kind == Kind::IntToBv) return operate_on_bits(term, a, b);
  if (category(kind) == Category::Comparison) return compare(kind, a - b);
  if (is_division(kind)) {
    const Number divisor = b.constant().value_or(0);
    if (divisor.is_zero()) return {};
    if (kind == Kind::Divide) return {.form = a * (1 / divisor)};
    NodeValue quotient = floor_of(a * (1 / divisor.abs()));
    if (!quotient.form) return quotient;
    return {.form = kind == Kind::Modulo ? a - *quotient.form * divisor.abs()
                                         : *quotient.form * Number(divisor.sign())};
  }
  switch (kind) {
    case Kind::Negate: return {.form = ClosedForm() - a};
    case Kind::Add:
      return {.form = std::accumulate(operands.begin(), operands.end(), ClosedForm())};
    case Kind::Subtract: return {.form = a - b};
    case Kind::Multiply:
      return a.degree() + b.degree() > ClosedForm::max_degree ? NodeValue()
                                                              : NodeValue{.form = a * b};
    case Kind::ToReal: return {.form = a};
    case Kind::ToInt: return floor_of(a);
    case Kind::Divide:
    case Kind::IntDivide:
    case Kind::Modulo:
    case LTLRACE_LEAF_KINDS:
    case Kind::Apply:
    case LTLRACE_SHIFT_KINDS:
    case Kind::Ite:
    case LTLRACE_BIT_KINDS:
    case LTLRACE_ARRAY_KINDS:
    case LTLRACE_COMPARISON_KINDS:
    case LTLRACE_FORMULA_KINDS: break;
  }
  return {};
}

FarAtoms::NodeValue FarAtoms::compare(Kind kind, const ClosedForm& difference) const {
  const auto [low, high] = difference.range(widths_);
  const auto holds = [&](std::int64_t sign) {
    return compute(kind, std::array<Value, 2>{sign, 0}).number();
  };
  for (int sign = low.sign(); sign < high.sign(); ++sign) {
    if (holds(sign) != holds(sign + 1)) return unsettled(difference);
  }
  return {.form = holds(low.sign())};
}

FarAtoms::NodeValue FarAtoms::floor_of(const ClosedForm& form) const {
  const ClosedForm whole = form - (form.at_origin() - form.at_origin().floor());
  if (whole.is_integer_valued()) return {.form = whole};
  const auto [low, high] = form.range(widths_);
  if (low.floor() == high.floor()) return {.form = low.floor()};
  return high - low > most_quotients ? NodeValue() : unsettled(form);
}

FarAtoms::NodeValue FarAtoms::unsettled(const ClosedForm& form) const {
  std::size_t depth = 0;
  while (!form.depends_on(depth)) ++depth;
  return {.split = depth};
}

}  // namespace ltlrace::witness
