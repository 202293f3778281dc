// Sort inference. Unification settles whether each undeclared name is a proposition or a number,
// and remembers the use that settled it. Int or Real needs no search: such a number has the default
// sort, and an operation is Real if an operand is.
#include <algorithm>
#include <array>
#include <utility>

#include "engine/syntax/grammar/advice.h"
#include "engine/syntax/semantics/passes.h"
#include "engine/syntax/semantics/shapes.h"
#include "engine/syntax/semantics/theory_checks.h"
#include "support/suggestion.h"
#include "support/text.h"

namespace ltlrace::syntax {
namespace {

std::string count_arguments(std::size_t count) {
  if (count == 0) return "no arguments";
  return std::to_string(count) + (count == 1 ? " argument" : " arguments");
}

class Inference : Shapes {
 public:
  Inference(const Source& source, Syntax& syntax)
      : Shapes(source, syntax), first_parameter_(syntax.entities.size(), no_cell) {}

  void run(Sort result) {
    std::vector<Inferred> stack;
    Slots<Inferred> slots;
    for (Node& node : syntax_.nodes) {
      if (slots.follow(node, stack)) {
        // Whether it stands as a formula, and where it stands, belong to each use of its own.
        if (node.link != Link::Load) continue;
        node.real = std::exchange(stack.back().node, &node)->real;
        // Shared numerals take a width at each use.
        if (const Sort sort = syntax_.theory_sort(node); sort.is_bits()) stack.back().shape = sort;
        continue;
      }
      const Inferred operand = visit(node, std::span(stack).last(node.arity));
      stack.resize(stack.size() - node.arity);
      stack.push_back(operand);
    }
    require(stack.back(), shape_of(result));
    if (result.is_int()) require_int(stack.back(), "the result");
    stack.back().node->formula = result.is_bool();
    for (std::uint32_t i = 0; i < syntax_.entities.size(); ++i) settle(i);
  }

 private:
  Inferred visit(Node& node, std::span<const Inferred> operands) {
    switch (category(node.kind)) {
      case Category::Leaf:
        if (node.kind == Kind::Variable) return visit_name(node, operands);
        return node.kind == Kind::Numeral ? visit_numeral(node) : Inferred{&node};
      case Category::Application: {
        const Entity& callee = syntax_.entities[node.index];
        if (callee.annotation) return check_annotation(*this, node, operands[0], callee.sort);
        if (callee.bit_operator) return check_bit_call(*this, node, operands, *callee.bit_operator);
        return visit_name(node, operands);
      }
      case Category::Shift:
        require_term(operands[0], "; for a formula, write X, wX, Y or Z");
        node.real = operands[0].node->real;
        return {&node, operands[0].cell, operands[0].shape};
      case Category::Arithmetic: return visit_arithmetic(node, operands);
      case Category::Bits: unexpected_operator(node.kind);
      case Category::Array: return check_array_operator(*this, node, operands);
      case Category::Choice:
        require(operands[0], Sort::boolean());
        match(node, operands[1], operands[2], "branches");
        return {&node, operands[1].cell, operands[1].shape};
      case Category::Comparison: compare(node, operands[0], operands[1]); return {&node};
      case Category::Quantifier: operands = operands.last(1); break;
      case Category::Connective:
      case Category::Future:
      case Category::Past: break;
    }
    for (const Inferred& operand : operands) {
      require(operand, Sort::boolean());
      operand.node->formula = true;
    }
    return {&node};
  }

  Inferred visit_numeral(Node& node) const {
    const Sort sort = syntax_.theory_sort(node);
    return {.node = &node,
            .shape = sort.is_bits() ? sort : Sort::integer(),
            .numeral = &syntax_.numerals[node.index]};
  }

  Inferred visit_arithmetic(Node& node, std::span<const Inferred> operands) {
    if (const auto sort = check_bit_operands(*this, node, operands)) return {&node, no_cell, *sort};
    for (const Inferred& operand : operands) {
      require(operand, Sort::integer());
      if (node.kind == Kind::IntDivide || node.kind == Kind::Modulo) {
        require_int(operand, "an operand of " + quote(info(node.kind).text));
      }
      node.real |= operand.node->real;
    }
    if (node.kind == Kind::Divide || node.kind == Kind::ToReal) node.real = true;
    if (node.kind == Kind::ToInt) node.real = false;
    return {&node, no_cell, Sort::integer()};
  }

  Inferred visit_name(Node& node, std::span<const Inferred> arguments) {
    Entity& entity = syntax_.entities[node.index];
    if (entity.role == Role::Function && first_parameter_[node.index] == no_cell) {
      add_parameters(node);
    }
    check_arity(node, entity);
    for (std::uint32_t i = 0; i < arguments.size(); ++i) {
      pass(arguments[i], entity, i, first_parameter_[node.index] + i);
    }
    if (node.arity > 0 && entity.sort.is_array()) {
      source_.fail(node.begin, quote(entity.name) +
                                   " is used as a function that gives an array, which none can: "
                                   "add the index to its arguments");
    }
    node.real = entity.sort.is_real();
    return {&node, node.index};
  }

  void add_parameters(const Node& use) {
    Entity& function = syntax_.entities[use.index];
    if (!function.declared) {
      if (use.arity == 0) return;
      function.parameters.assign(use.arity, syntax_.default_sort);
      function.offset = use.begin;
    }
    first_parameter_[use.index] = static_cast<std::uint32_t>(cells_.size());
    for (Sort sort : function.parameters) add_cell(function.declared, sort, function.offset);
  }

  void check_arity(const Node& use, const Entity& entity) const {
    const bool function = entity.role == Role::Function;
    if (use.arity == entity.parameters.size() && function == (use.arity > 0)) return;
    const std::size_t arity = entity.parameters.size();
    const std::string other = function && arity == 0 ? "arguments" : count_arguments(arity);
    source_.fail(use.begin, quote(entity.name) + " has " + count_arguments(use.arity) + " here",
                 source_.note(entity.offset, "but " + other + " here"));
  }

  void pass(const Inferred& argument, Entity& function, std::uint32_t position,
            std::uint32_t cell) {
    if (is_formula(argument)) require_term(argument, operator_advice(function.name));
    const auto what = [&] {
      return "argument " + std::to_string(position + 1) + " of " + quote(function.name);
    };
    if (const auto found = shape(argument); found && found->is_array()) {
      source_.fail(argument.node->begin, what() +
                                             " is an array, which no function or predicate can "
                                             "take: pass its entries, or write a define");
    }
    if (const Inferred parameter{argument.node, cell}; !unify(argument, parameter)) {
      source_.fail(argument.node->begin,
                   what() + " must be " + describe(*shape(parameter)) + ", but " + state(argument),
                   evidence(argument) + evidence(parameter));
    }
    if (!argument.node->real) return;
    if (!function.declared) function.parameters[position] = Sort::real();
    if (function.parameters[position].is_int()) require_int(argument, what());
  }

  void compare(Node& node, const Inferred& left, const Inferred& right) {
    const bool ordered = node.kind != Kind::Equal && node.kind != Kind::Distinct;
    const bool bits = check_bit_operands(*this, node, std::array{left, right}).has_value();
    for (const Inferred& side : {left, right}) {
      require_term(side, side.node->kind == Kind::Not ? "; write p != q for p = !q"
                                                      : "; to compare formulas, write '<->'");
      if (ordered && !bits) require(side, Sort::integer());
    }
    match(node, left, right, "sides");
  }

  void match(Node& node, const Inferred& left, const Inferred& right, const std::string& what) {
    node.real = left.node->real || right.node->real;
    if (unify(left, right)) return;
    source_.fail(left.node->begin,
                 "the two " + what + " differ in sort: " + state(left) + ", but " + state(right),
                 evidence(left) + evidence(right));
  }

  /// Writes the inferred sorts into an undeclared entity.
  void settle(std::uint32_t index) {
    Entity& entity = syntax_.entities[index];
    if (entity.declared) return;
    const auto refine = [&](Sort& sort, std::uint32_t cell) {
      if (const auto found = root(cell).shape; found && !found->is_int()) sort = *found;
    };
    refine(entity.sort, index);
    for (std::uint32_t i = 0; i < entity.parameters.size(); ++i) {
      refine(entity.parameters[i], first_parameter_[index] + i);
    }
    if (entity.sort.is_enumeration() || entity.sort.is_uninterpreted())
      fail_as_undeclared(entity, root(index));
  }

  /// To infer a declared sort would turn a misspelt value into a variable that equals anything.
  [[noreturn]] void fail_as_undeclared(const Entity& entity, const Cell& cell) const {
    std::vector<std::string_view> candidates;
    for (const Entity& other : syntax_.entities) {
      if (other.declared && other.sort == entity.sort) candidates.push_back(other.name);
    }
    source_.fail(entity.offset,
                 quote(entity.name) + " is not declared, so its sort is " +
                     syntax_.default_sort.name() + ", but it is used as " + describe(entity.sort) +
                     ": declare it" + suggestion(entity.name, candidates),
                 source_.note(cell.evidence,
                              "the sort " + abridge(entity.sort.name()) + " comes from here"));
  }

  std::vector<std::uint32_t> first_parameter_;
};

}  // namespace

void infer_sorts(const Source& source, Syntax& syntax, Sort result) {
  if (syntax.has_theories()) infer_theory_sorts(source, syntax, result);
  Inference(source, syntax).run(result);
}

}  // namespace ltlrace::syntax
