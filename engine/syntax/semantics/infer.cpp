// Sort inference. Unification settles whether each undeclared name is a proposition or a number,
// and remembers the use that settled it. Int or Real needs no search: such a number has the default
// sort, and an operation is Real if an operand is.
#include <algorithm>
#include <utility>

#include "engine/syntax/grammar/advice.h"
#include "engine/syntax/semantics/passes.h"
#include "engine/syntax/tokens/precedence.h"
#include "support/suggestion.h"
#include "support/text.h"

namespace ltlrace::syntax {
namespace {

/// A sort, where Int stands for any number.
using Shape = Sort;

Shape shape_of(Sort sort) { return sort.is_real() ? Sort::integer() : sort; }

std::string describe(Shape shape) {
  if (shape.is_bool()) return "a proposition";
  return shape.is_int() ? "a number" : "a value of sort " + abridge(shape.name());
}

std::string count_arguments(std::size_t count) {
  if (count == 0) return "no arguments";
  return std::to_string(count) + (count == 1 ? " argument" : " arguments");
}

/// The type variable of a name, or of a parameter of a function: a cell of a union-find structure.
struct Cell {
  std::uint32_t parent = 0;
  std::optional<Shape> shape;
  Offset evidence = 0;  // The declaration or use that gave the shape.
  bool declared = false;
};

constexpr std::uint32_t no_cell = UINT32_MAX;

struct Inferred {
  Node* node = nullptr;
  std::uint32_t cell = no_cell;  // The entity's, if it is a name or a call, perhaps shifted.
  Shape shape = {};              // Where there is no cell.
};

class Inference {
 public:
  Inference(const Source& source, Syntax& syntax)
      : source_(source), syntax_(syntax), first_parameter_(syntax.entities.size(), no_cell) {
    for (Entity& entity : syntax.entities) {
      if (!entity.declared) entity.sort = syntax.default_sort;
      add_cell(entity.declared || entity.role == Role::Bound, entity.sort, entity.offset);
    }
  }

  void run(Sort result) {
    std::vector<Inferred> stack;
    Slots<Inferred> slots;
    for (Node& node : syntax_.nodes) {
      if (slots.follow(node, stack)) {
        // Whether it stands as a formula, and where it stands, belong to each use of its own.
        if (node.link == Link::Load) node.real = std::exchange(stack.back().node, &node)->real;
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
        return {&node, no_cell, node.kind == Kind::Numeral ? Sort::integer() : Sort::boolean()};
      case Category::Application: return visit_name(node, operands);
      case Category::Shift:
        require_term(operands[0], "; for a formula, write X, wX, Y or Z");
        node.real = operands[0].node->real;
        return {&node, operands[0].cell, operands[0].shape};
      case Category::Arithmetic: return visit_arithmetic(node, operands);
      case Category::Bits:
      case Category::Array: unexpected_operator(node.kind);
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

  Inferred visit_arithmetic(Node& node, std::span<const Inferred> operands) {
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
    for (const Inferred& side : {left, right}) {
      require_term(side, side.node->kind == Kind::Not ? "; write p != q for p = !q"
                                                      : "; to compare formulas, write '<->'");
      if (node.kind != Kind::Equal && node.kind != Kind::Distinct) require(side, Sort::integer());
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

  static bool is_formula(const Inferred& operand) {
    return operand.node->kind != Kind::Ite && level_of(operand.node->kind) <= Level::Comparison;
  }

  void require_term(const Inferred& operand, std::string_view advice) const {
    if (!is_formula(operand) || syntax_.definition) return;
    source_.fail(operand.node->begin,
                 "expected a term, but this is a formula" + std::string(advice));
  }

  void require_int(const Inferred& operand, const std::string& what) const {
    if (!operand.node->real) return;
    const bool by_default = syntax_.default_sort.is_real();
    source_.fail(operand.node->begin,
                 what + " must be an Int, but this is a Real: write to_int(...)" +
                     (by_default ? ", or declare its variables, as in var n : Int;" : ""),
                 real_evidence(operand));
  }

  std::string real_evidence(const Inferred& operand) const {
    if (operand.cell != no_cell && syntax_.entities[operand.cell].declared)
      return evidence(operand);
    if (!syntax_.default_sort.is_real() || !syntax_.first_real) return "";
    return source_.note(*syntax_.first_real, "without -d, this makes undeclared variables Real");
  }

  void require(const Inferred& operand, Shape wanted) {
    if (unify(operand, {operand.node, no_cell, wanted})) return;
    if (operand.cell != no_cell) {
      source_.fail(operand.node->begin,
                   quote(syntax_.entities[operand.cell].name) + " is used both as " +
                       describe(wanted) + " and as " + describe(*shape(operand)) + ": here it is " +
                       describe(wanted),
                   evidence(operand));
    }
    const bool formula = wanted.is_bool();
    source_.fail(operand.node->begin,
                 formula ? "expected a formula, but this is a number: compare it, as in x > 0, or "
                           "write True or False"
                         : "expected " + describe(wanted) + ", but " + state(operand));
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
    if (!entity.sort.is_bool() && !entity.sort.is_numeric())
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

  void add_cell(bool known, Sort sort, Offset offset) {
    const auto self = static_cast<std::uint32_t>(cells_.size());
    cells_.push_back({self, known ? std::optional(shape_of(sort)) : std::nullopt, offset, known});
  }

  Cell& root(std::uint32_t cell) {
    while (cells_[cell].parent != cell)
      cell = cells_[cell].parent = cells_[cells_[cell].parent].parent;
    return cells_[cell];
  }

  std::optional<Shape> shape(const Inferred& operand) {
    return operand.cell == no_cell ? operand.shape : root(operand.cell).shape;
  }

  bool unify(const Inferred& a, const Inferred& b) {
    const std::optional<Shape> of_a = shape(a);
    const std::optional<Shape> of_b = shape(b);
    if (of_a && of_b) return of_a == of_b;
    const Inferred& open = of_a ? b : a;
    const Inferred& other = of_a ? a : b;
    Cell& cell = root(open.cell);
    if (of_a || of_b) {
      cell.shape = of_a ? of_a : of_b;
      // A declared sort can only come from the other operand.
      const bool own_use = cell.shape->is_bool() || cell.shape->is_int();
      cell.evidence = (own_use ? open : other).node->begin;
    } else {
      cell.parent = root(other.cell).parent;
    }
    return true;
  }

  /// `'x' is a number`, say.
  std::string state(const Inferred& operand) {
    if (operand.cell != no_cell) {
      return quote(syntax_.entities[operand.cell].name) + " is " + describe(*shape(operand));
    }
    return operand.shape.is_bool() ? "found a formula" : "found a number";
  }

  /// A note on the declaration or use that gave the operand its shape.
  std::string evidence(const Inferred& operand) const {
    if (operand.cell == no_cell) return "";
    const Cell* cell = &cells_[operand.cell];
    while (&cells_[cell->parent] != cell) cell = &cells_[cell->parent];
    const bool named = operand.cell < syntax_.entities.size();
    if (named && syntax_.entities[operand.cell].inherited) return "";
    const std::string what = named ? quote(syntax_.entities[operand.cell].name) : "the argument";
    return source_.note(cell->evidence, what + " is " + describe(*cell->shape) + " by this " +
                                            (cell->declared ? "declaration" : "use"));
  }

  const Source& source_;
  Syntax& syntax_;
  std::vector<Cell> cells_;  // One for each entity, then those of parameters.
  std::vector<std::uint32_t> first_parameter_;
};

}  // namespace

void infer_sorts(const Source& source, Syntax& syntax, Sort result) {
  Inference(source, syntax).run(result);
}

}  // namespace ltlrace::syntax
