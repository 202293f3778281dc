#include "engine/pddl/instantiation.h"

#include "engine/logic/simplify.h"

namespace ltlrace::pddl {
namespace {

constexpr std::uint64_t most_grounding_steps = 50'000'000;
constexpr std::size_t most_ground_terms = 10'000'000;
/// Products of constants could fill the memory in a few lines.
constexpr std::size_t most_numeral_words = 10'000;

bool is_junction_op(Op op) {
  return op == Op::And || op == Op::Or || op == Op::Imply || op == Op::Exists || op == Op::Forall;
}

bool is_conjunctive(Op op, bool positive) {
  return (op == Op::And || op == Op::Forall) == positive;
}

}  // namespace

void Instantiation::count_step() {
  if (++steps_ > most_grounding_steps || store_.size() > most_ground_terms) throw TooMuchWork();
}

GroundKey Instantiation::key(const Node& application) const {
  GroundKey key(1, application.relation);
  for (const Argument argument : application.arguments) key.push_back(object(argument));
  return key;
}

/// False if there are not so many cases.
bool Instantiation::bind_case(std::span<const Id> variables, std::uint64_t index) {
  for (auto variable = variables.rbegin(); variable != variables.rend(); ++variable) {
    const std::vector<Id>& objects = model_.types[model_.variables[*variable].type].objects;
    if (objects.empty()) return false;
    binding[*variable] = objects[index % objects.size()];
    index /= objects.size();
  }
  return index == 0;
}

void Instantiation::for_each_binding(std::span<const Id> variables,
                                     const std::function<void()>& visit) {
  for (std::uint64_t index = 0; bind_case(variables, index); ++index) {
    count_step();
    visit();
  }
}

Term Instantiation::numeral(const Number& value) {
  return store_.numeral(value, value.is_integer() ? Sort::integer() : Sort::real());
}

Term Instantiation::promoted(Term term, Sort sort) {
  return sort.is_real() && term.sort().is_int() ? fold(store_, Kind::ToReal, {term}) : term;
}

Term Instantiation::compare(Op op, Term a, Term b) {
  const Kind kind = op == Op::Less        ? Kind::Less
                    : op == Op::LessEqual ? Kind::LessEqual
                    : op == Op::Equal     ? Kind::Equal
                    : op == Op::Greater   ? Kind::Greater
                                          : Kind::GreaterEqual;
  return fold(store_, kind, {promoted(a, b.sort()), promoted(b, a.sort())});
}

Partial Instantiation::arithmetic(Op op, Partial a, Partial b) {
  Term defined = a.defined == b.defined ? a.defined : conjunction(store_, {a.defined, b.defined});
  if (op == Op::Divide && b.term) {
    const Term zero = compare(Op::Equal, b.term, numeral(0));
    defined = conjunction(store_, {defined, negation(store_, zero)});
  }
  const Sort sort = op == Op::Divide ? Sort::real() : Sort::integer();
  if (defined.is(Kind::False)) return {store_.numeral(0, Sort::integer()), defined};
  if (!a.term || !b.term) return {{}, defined};
  const Kind kind = op == Op::Add        ? Kind::Add
                    : op == Op::Subtract ? Kind::Subtract
                    : op == Op::Multiply ? Kind::Multiply
                                         : Kind::Divide;
  const Term left = promoted(promoted(a.term, sort), b.term.sort());
  const Term result = fold(store_, kind, {left, promoted(b.term, left.sort())});
  if (result.is(Kind::Numeral) && result.number().words() > most_numeral_words) throw TooMuchWork();
  return {result, defined};
}

Partial Instantiation::evaluate(Id root) {
  values_.clear();
  frames_.assign(1, {root, true, 0});
  while (!frames_.empty()) {
    if (ask_next(frames_.back())) continue;
    count_step();
    const Frame frame = frames_.back();
    const Partial result = combine(frame, std::span(values_).subspan(frame.first_value));
    frames_.pop_back();
    values_.resize(frame.first_value);
    values_.push_back(result);
  }
  return values_.back();
}

/// False once the node needs no more operands.
bool Instantiation::ask_next(Frame& frame) {
  const Node& node = model_.nodes[frame.node];
  if (values_.size() > frame.first_value && is_junction_op(node.op)) {
    const bool conjunctive = is_conjunctive(node.op, frame.positive);
    if (values_.back().term == store_.boolean(!conjunctive)) return false;
    if (values_.back().term == store_.boolean(conjunctive)) values_.pop_back();
  }
  const bool quantifier = node.op == Op::Exists || node.op == Op::Forall;
  if (quantifier ? !bind_case(node.variables, frame.taken) : frame.taken == node.children.size())
    return false;
  const bool flips = node.op == Op::Not || (node.op == Op::Imply && frame.taken == 0);
  const Frame next{node.children[quantifier ? 0 : frame.taken], frame.positive != flips,
                   values_.size()};
  ++frame.taken;
  frames_.push_back(next);
  return true;
}

Partial Instantiation::combine(const Frame& frame, std::span<const Partial> operands) {
  const Node& node = model_.nodes[frame.node];
  const Term yes = store_.boolean(true);
  const auto signed_as_asked = [&](Term formula) {
    return !formula ? yes : frame.positive ? formula : negation(store_, formula);
  };
  if (is_junction_op(node.op)) {
    std::vector<Term> parts;
    parts.reserve(operands.size());
    for (const Partial& operand : operands) parts.push_back(operand.term);
    return {is_conjunctive(node.op, frame.positive) ? conjunction(store_, std::move(parts))
                                                    : disjunction(store_, std::move(parts)),
            yes};
  }
  if (is_comparison(node.op)) {
    const Partial a = operands[0];
    const Partial b = operands[1];
    const Term holds =
        signed_as_asked(a.term && b.term ? compare(node.op, a.term, b.term) : Term());
    if (a.defined == yes && b.defined == yes) return {holds, yes};
    return {conjunction(store_, {a.defined, b.defined, holds}), yes};
  }
  if (node.op == Op::Not) return operands[0];
  if (node.op == Op::Atom) return {signed_as_asked(meaning(key(node)).term), yes};
  if (node.op == Op::SameObject) {
    const bool same = object(node.arguments[0]) == object(node.arguments[1]);
    return {store_.boolean(same == frame.positive), yes};
  }
  if (node.op == Op::Numeral) return {numeral(node.number), yes};
  if (node.op == Op::Fluent) return meaning(key(node));
  if (node.op == Op::TotalTime) return {total_time, yes};
  if (node.op == Op::Subtract && operands.size() == 1)
    return arithmetic(Op::Subtract, {numeral(0), yes}, operands[0]);
  Partial result = operands[0];
  for (const Partial& operand : operands.subspan(1)) result = arithmetic(node.op, result, operand);
  return result;
}

}  // namespace ltlrace::pddl
