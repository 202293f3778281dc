#include "engine/syntax/semantics/shapes.h"

#include "engine/syntax/tokens/precedence.h"
#include "support/text.h"

namespace ltlrace::syntax {

std::string describe(Shape shape) {
  if (shape.is_bool()) return "a proposition";
  return shape.is_int() ? "a number" : "a value of sort " + abridge(shape.name());
}

Shapes::Shapes(const Source& source, Syntax& syntax) : source_(source), syntax_(syntax) {
  for (Entity& entity : syntax.entities) {
    const bool settled = entity.declared || entity.inferred || entity.annotation;
    if (!settled) entity.sort = syntax.default_sort;
    add_cell(settled || entity.role == Role::Bound, entity.sort, entity.offset);
  }
}

void Shapes::add_cell(bool known, Sort sort, Offset offset) {
  const auto self = static_cast<std::uint32_t>(cells_.size());
  cells_.push_back({self, known ? std::optional(shape_of(sort)) : std::nullopt, offset, known});
}

Cell& Shapes::root(std::uint32_t cell) {
  while (cells_[cell].parent != cell)
    cell = cells_[cell].parent = cells_[cells_[cell].parent].parent;
  return cells_[cell];
}

std::optional<Shape> Shapes::shape(const Inferred& operand) {
  return operand.cell == no_cell ? operand.shape : root(operand.cell).shape;
}

bool Shapes::unify(const Inferred& a, const Inferred& b) {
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

bool Shapes::is_formula(const Inferred& operand) {
  const Kind kind = operand.node->kind;
  return operand.called_comparison || (kind != Kind::Ite && level_of(kind) <= Level::Comparison);
}

void Shapes::require(const Inferred& operand, Shape wanted) {
  if (unify(operand, {operand.node, no_cell, wanted})) return;
  if (operand.cell != no_cell) {
    source_.fail(operand.node->begin,
                 quote(syntax_.entities[operand.cell].name) + " is used both as " +
                     describe(wanted) + " and as " + describe(*shape(operand)) + ": here it is " +
                     describe(wanted),
                 evidence(operand));
  }
  source_.fail(operand.node->begin,
               wanted.is_bool() ? "expected a formula, but this is " + describe(operand.shape) +
                                      ": compare it, as in x > 0, or write True or False"
                                : "expected " + describe(wanted) + ", but " + state(operand));
}

void Shapes::require_term(const Inferred& operand, std::string_view advice) const {
  if (!is_formula(operand) || syntax_.definition) return;
  source_.fail(operand.node->begin, "expected a term, but this is a formula" + std::string(advice));
}

void Shapes::require_int(const Inferred& operand, const std::string& what) const {
  if (!operand.node->real) return;
  const bool by_default = syntax_.default_sort.is_real();
  source_.fail(operand.node->begin,
               what + " must be an Int, but this is a Real: write to_int(...)" +
                   (by_default ? ", or declare its variables, as in var n : Int;" : ""),
               real_evidence(operand));
}

std::string Shapes::real_evidence(const Inferred& operand) const {
  if (operand.cell != no_cell && syntax_.entities[operand.cell].declared) return evidence(operand);
  if (!syntax_.default_sort.is_real() || !syntax_.first_real) return "";
  return source_.note(*syntax_.first_real, "without -d, this makes undeclared variables Real");
}

std::string Shapes::state(const Inferred& operand) {
  if (operand.cell != no_cell) {
    return quote(syntax_.entities[operand.cell].name) + " is " + describe(*shape(operand));
  }
  return operand.shape.is_bool() ? "found a formula" : "found " + describe(operand.shape);
}

std::string Shapes::evidence(const Inferred& operand) const {
  if (operand.cell == no_cell) return "";
  const Cell* cell = &cells_[operand.cell];
  while (&cells_[cell->parent] != cell) cell = &cells_[cell->parent];
  const bool named = operand.cell < syntax_.entities.size();
  if (named && syntax_.entities[operand.cell].inherited) return "";
  const std::string what = named ? quote(syntax_.entities[operand.cell].name) : "the argument";
  if (named && syntax_.entities[operand.cell].inferred) {
    return source_.note(cell->evidence,
                        what + " is not declared, and its uses make it " + describe(*cell->shape));
  }
  return source_.note(cell->evidence, what + " is " + describe(*cell->shape) + " by this " +
                                          (cell->declared ? "declaration" : "use"));
}

}  // namespace ltlrace::syntax
