#include "engine/pddl/validator/state.h"

#include <algorithm>

#include "engine/logic/decimal.h"
#include "support/text.h"

namespace ltlrace::pddl {
namespace {

constexpr std::size_t most_shown_values = 8;
constexpr std::size_t longest_shown_text = 240;

Reading apply_operator(Op op, const Number& a, const Number& b) {
  if (op == Op::Add) return a + b;
  if (op == Op::Subtract) return a - b;
  if (op == Op::Multiply) return a * b;
  if (op == Op::Divide) return b.is_zero() ? Reading() : a / b;
  if (op == Op::Equal) return a == b;
  if (op == Op::Less) return a < b;
  if (op == Op::LessEqual) return a <= b;
  return op == Op::Greater ? a > b : a >= b;
}

bool is_quantifier(const Node& node) { return node.op == Op::Exists || node.op == Op::Forall; }

/// The value that settles a connective or a quantifier. Nothing for other nodes.
std::optional<bool> settling_value(const Node& node) {
  if (node.op == Op::And || node.op == Op::Forall) return false;
  if (node.op == Op::Or || node.op == Op::Exists || node.op == Op::Imply) return true;
  return std::nullopt;
}

}  // namespace

LiftedState::LiftedState(const Model& model)
    : binding(model.variables.size()), cells(model.relations.size()), model_(model) {
  for (const Fact& fact : model.init) {
    Id cell = fact.relation;
    for (const Id object : fact.objects) cell = child_cell(cell, object);
    cells[cell].value = fact.value;
  }
}

Id LiftedState::child_cell(Id parent, Id object) {
  const auto [known, is_new] =
      children_.try_emplace(std::uint64_t{parent} << 32 | object, static_cast<Id>(cells.size()));
  if (is_new) cells.emplace_back();
  return known->second;
}

Id LiftedState::cell_of(const Node& application) {
  Id cell = application.relation;
  for (const Argument argument : application.arguments)
    cell = child_cell(cell, argument.is_variable ? binding[argument.id] : argument.id);
  return cell;
}

bool LiftedState::choose(std::span<const Id> variables, std::uint64_t combination) {
  for (std::size_t i = variables.size(); i-- > 0;) {
    const Type& type = model_.types[model_.variables[variables[i]].type];
    if (type.objects.empty()) return false;
    binding[variables[i]] = type.objects[combination % type.objects.size()];
    combination /= type.objects.size();
  }
  return combination == 0;
}

Reading LiftedState::leaf(const Node& node) {
  if (node.op == Op::Numeral) return node.number;
  if (node.op == Op::TotalTime) return static_cast<std::int64_t>(steps);
  if (node.op == Op::SameObject) {
    const auto object = [&](Argument a) { return a.is_variable ? binding[a.id] : a.id; };
    return object(node.arguments[0]) == object(node.arguments[1]);
  }
  if (node.op != Op::Atom && node.op != Op::Fluent) return node.op == Op::And;
  const Id cell = cell_of(node);
  if (reads != nullptr) reads->push_back(cell);
  return node.op == Op::Atom ? cells[cell].value.has_value() : cells[cell].value;
}

bool LiftedState::take_operand(const Node& node, Visit& visit, Reading operand) {
  const bool first = visit.done == 1;
  if (operand && (node.op == Op::Not || (node.op == Op::Imply && first)))
    operand = operand->is_zero();
  if (const std::optional<bool> settling = settling_value(node)) {
    const bool settled = operand == Number(*settling);
    if (settled || !operand) visit.so_far = std::move(operand);
    return settled;
  }
  if (!operand || (first && (node.op != Op::Subtract || node.children.size() > 1))) {
    visit.so_far = std::move(operand);
  } else {
    visit.so_far = apply_operator(node.op, visit.so_far.value_or(0), *operand);
  }
  return !visit.so_far;
}

Reading LiftedState::read(Id root) {
  if (model_.nodes[root].children.empty()) return leaf(model_.nodes[root]);
  Reading result;
  for (visits_.assign(1, {root}); !visits_.empty();) {
    Visit& visit = visits_.back();
    const Node& node = model_.nodes[visit.node];
    if (const auto settling = settling_value(node); settling && visit.done == 0)
      visit.so_far = !*settling;
    const bool settled = visit.done > 0 && take_operand(node, visit, std::exchange(result, {}));
    if (settled || (is_quantifier(node) ? !choose(node.variables, visit.done)
                                        : visit.done == node.children.size())) {
      result = std::move(visit.so_far);
      visits_.pop_back();
      continue;
    }
    const Id child = node.children[is_quantifier(node) ? 0 : visit.done];
    ++visit.done;
    if (model_.nodes[child].children.empty()) {
      result = leaf(model_.nodes[child]);
    } else {
      visits_.push_back({child});
    }
  }
  return result;
}

std::string LiftedState::instance(std::string_view text, std::span<const Id> bound) const {
  std::string shown;
  for (std::size_t at = 0; (at = text.find_first_not_of(" \t\r\n", at)) < text.size();) {
    if (text[at] == ';') {
      at = text.find_first_of("\r\n", at);
      continue;
    }
    if (shown.size() > longest_shown_text) return one_line(shown) + " ...";
    const std::size_t end = std::max(text.find_first_of(" \t\r\n();", at), at + 1);
    std::string word = lower_case(text.substr(at, end - at));
    const auto named = [&](Id variable) { return model_.variables[variable].name == word; };
    const auto variable = std::find_if(bound.rbegin(), bound.rend(), named);
    if (variable != bound.rend()) word = model_.objects[binding[*variable]];
    if (!shown.empty() && !shown.ends_with('(') && word != ")") shown += ' ';
    shown += word;
    at = end;
  }
  return one_line(shown);
}

std::string LiftedState::values_in(Id root, std::span<const Id> bound) {
  const auto is_ground = [&](Argument argument) {
    return !argument.is_variable || std::ranges::count(bound, argument.id) > 0;
  };
  std::vector<std::string> values;
  for (Id id = root; id < model_.nodes[root].end && values.size() <= most_shown_values; ++id) {
    const Node& node = model_.nodes[id];
    if (node.op != Op::Fluent || !std::ranges::all_of(node.arguments, is_ground)) continue;
    const Reading value = leaf(node);
    std::string text =
        instance(node.text, bound) + (value ? " = " + decimal_text(*value) : " has no value");
    if (std::ranges::count(values, text) == 0) values.push_back(std::move(text));
  }
  return values.empty() ? "" : ", where " + short_list(values, most_shown_values);
}

std::string LiftedState::explain(Id condition, std::vector<Id> bound) {
  for (;;) {
    const Node& node = model_.nodes[condition];
    if (node.op == Op::And) {
      condition = *std::ranges::find_if(node.children, [&](Id child) { return !holds(child); });
    } else if (node.op == Op::Forall) {
      condition = node.children[0];
      for (std::uint64_t i = 0; choose(node.variables, i) && holds(condition);) ++i;
      bound.insert(bound.end(), node.variables.begin(), node.variables.end());
    } else {
      return instance(node.text, bound) + (read(condition) ? " is false" : " is undefined") +
             values_in(condition, bound);
    }
  }
}

}  // namespace ltlrace::pddl
