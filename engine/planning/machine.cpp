#include "engine/planning/machine.h"

#include <limits>

#include "engine/error.h"

namespace ltlrace::planning {
namespace {

/// Repeated squaring would fill the memory within a few steps.
constexpr std::size_t most_words_of_a_value = 1000;

Number nonlinear_value(Kind operation, const Number& a, const Number& b, const Number& one) {
  if (operation == Kind::ToInt) return (a / one).floor();
  if (operation == Kind::Multiply) return a * b / one;
  if (b.is_zero()) return 0;
  if (operation == Kind::Divide) return a * one / b;
  return operation == Kind::IntDivide ? Number::div(a, b) : Number::mod(a, b);
}

}  // namespace

Machine::Machine(CompiledTask& task)
    : task_(task), circuit_(task.circuit), values_(circuit_.size()), stamps_(circuit_.size()) {
  for (GateId gate = 0; gate < circuit_.size(); ++gate) {
    values_[gate] = circuit_[gate].constant;
    if (circuit_[gate].size == 0) stamps_[gate] = std::numeric_limits<std::uint64_t>::max();
  }
  load(task.initial);
}

std::uint32_t Machine::apply(Step step) {
  const std::vector<Assignment>& assignments = task_.operators[step.op].assignments;
  results_.resize(assignments.size());
  std::uint32_t done = 0;
  for (; done < step.count && can_apply(step.op); ++done) {
    for (std::size_t i = 0; i < assignments.size(); ++i) results_[i] = value(assignments[i].value);
    for (std::size_t i = 0; i < assignments.size(); ++i)
      values_[assignments[i].variable] = results_[i];
    ++now_;
    work += assignments.size();
  }
  ++work;
  return done;
}

Word Machine::evaluate(GateId root) {
  Frame frame{root, 0};
  for (;;) {
    if (!settle(frame)) {
      frames_.push_back(frame);
      frame = {circuit_.inputs(frame.gate)[frame.next].gate, 0};
      continue;
    }
    stamps_[frame.gate] = now_;
    ++work;
    if (frames_.empty()) return values_[root];
    frame = frames_.back();
    frames_.pop_back();
  }
}

/// False if it first needs the value of the frame's next input.
inline bool Machine::settle(Frame& frame) {
  const Gate& gate = circuit_[frame.gate];
  const std::span<const GateInput> inputs = circuit_.inputs(frame.gate);
  const bool junction = gate.kind == GateKind::And || gate.kind == GateKind::Or;
  const Word decisive = gate.kind == GateKind::Or;
  for (; frame.next < inputs.size(); ++frame.next) {
    const GateId input = inputs[frame.next].gate;
    if (!is_known(input)) return false;
    if (junction && values_[input] == decisive) break;
  }
  values_[frame.gate] =
      junction ? (frame.next < inputs.size() ? decisive : 1 - decisive) : compute(gate, inputs);
  return true;
}

inline Word Machine::compute(const Gate& gate, std::span<const GateInput> inputs) {
  const Word first = values_[inputs[0].gate];
  if (gate.kind == GateKind::AtLeast && is_small(first) && is_small(gate.constant))
    return first >= gate.constant;
  if (gate.kind == GateKind::Sum) return sum(gate, inputs);
  if (gate.kind == GateKind::Not) return first == 0;
  if (gate.kind == GateKind::Ite) return values_[inputs[first != 0 ? 1 : 2].gate];
  return compute_exactly(gate, inputs);
}

inline Word Machine::sum(const Gate& gate, std::span<const GateInput> inputs) {
  Word total = gate.constant;
  bool fits = is_small(total) && is_small(gate.operand);
  for (const auto& [input, factor] : inputs) {
    Word product = 0;
    fits = fits && is_small(factor) && is_small(values_[input]) &&
           !__builtin_mul_overflow(factor, values_[input], &product) &&
           !__builtin_add_overflow(total, product, &total);
  }
  if (fits && fits_word(total)) {
    if (gate.operand == 1) return total;
    if (total % gate.operand == 0) return total / gate.operand;
  }
  return compute_exactly(gate, inputs);
}

Word Machine::compute_exactly(const Gate& gate, std::span<const GateInput> inputs) {
  Words& words = circuit_.words;
  const auto number = [&](const GateInput& input) { return words.number(values_[input.gate]); };
  const Number operand = words.number(gate.operand);
  work += 20;
  if (gate.kind == GateKind::AtLeast)
    return gate.strict ? number(inputs[0]) > operand : number(inputs[0]) >= operand;
  Number result;
  if (gate.kind == GateKind::Sum) {
    result = words.number(gate.constant);
    for (const GateInput& input : inputs) result += words.number(input.factor) * number(input);
    result = result / operand;
  } else {
    result =
        nonlinear_value(gate.operation, number(inputs.front()), number(inputs.back()), operand);
  }
  if (result.words() > most_words_of_a_value)
    throw Unsupported("the numbers of its states grow too large", UnknownCause::Incomplete);
  return words.word(result);
}

}  // namespace ltlrace::planning
