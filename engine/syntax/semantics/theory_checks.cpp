#include "engine/syntax/semantics/theory_checks.h"

#include <algorithm>

#include "engine/syntax/semantics/theory_terms.h"
#include "support/text.h"

namespace ltlrace::syntax {
namespace {

std::string conversion_advice(Shape found, Sort wanted) {
  if (wanted.is_bits() && found.is_int())
    return ": convert it with int2bv(" + std::to_string(wanted.width()) + ", ...)";
  if (wanted.is_bits() && found.is_bits())
    return ": change its width with zero_extend(n, ...) or extract(high, low, ...)";
  return wanted.is_numeric() && found.is_bits() ? ": convert it with bv2nat(...)" : "";
}

void require_sort(Shapes& shapes, const Inferred& operand, Sort wanted, const std::string& what) {
  if (!shapes.unify(operand, {operand.node, no_cell, shape_of(wanted)})) {
    shapes.source().fail(operand.node->begin,
                         what + " must be " + describe(shape_of(wanted)) + ", but " +
                             shapes.state(operand) +
                             conversion_advice(*shapes.shape(operand), wanted),
                         shapes.evidence(operand));
  }
  if (wanted.is_int()) shapes.require_int(operand, what);
}

Sort array_sort(Shapes& shapes, const Inferred& operand) {
  const std::optional<Shape> shape = shapes.shape(operand);
  if (shape && shape->is_array()) return *shape;
  const std::string advice =
      shape && shape->is_bits() ? ": for some of its bits, write extract(high, low, ...)" : "";
  shapes.source().fail(operand.node->begin,
                       "expected an array before '[', but " +
                           (shape ? shapes.state(operand) + advice : "this is none: declare it"),
                       shape ? shapes.evidence(operand) : "");
}

}  // namespace

Inferred check_annotation(Shapes& shapes, Node& node, const Inferred& operand, Sort sort) {
  require_sort(shapes, operand, sort, "the term before ':'");
  return {&node, no_cell, sort};
}

Inferred check_bit_call(Shapes& shapes, Node& node, std::span<const Inferred> arguments,
                        const BitOperator& about) {
  const Source& source = shapes.source();
  const std::string name = quote(about.name);
  const std::size_t count = about.indices + about.operands;
  if (about.chains ? arguments.size() < count : arguments.size() != count) {
    source.fail(node.begin,
                name + " takes " + (about.chains ? "at least " : "") +
                    (about.indices > 0 ? counted(about.indices, "numeral") + " and " : "") +
                    counted(about.operands, "operand") +
                    "; for a function of your own, declare it");
  }
  std::vector<Number> indices;
  for (const Inferred& index : arguments.first(about.indices)) {
    if (index.numeral == nullptr || index.node->real)
      source.fail(index.node->begin,
                  "expected a whole numeral here, which " + name + " takes first");
    indices.push_back(*index.numeral);
  }
  std::vector<Sort> sorts;
  for (const Inferred& operand : arguments.subspan(about.indices)) {
    if (takes_integer(about))
      require_sort(shapes, operand, Sort::integer(), "the operand of " + name);
    const std::optional<Shape> shape = shapes.shape(operand);
    if (!takes_integer(about) && !(shape && shape->is_bits())) {
      source.fail(operand.node->begin,
                  name + " takes bit-vectors, but " +
                      (shape ? shapes.state(operand) : "nothing gives this a width") +
                      ": declare it, or give its sort, as in (5 : Bits[8])",
                  shape ? shapes.evidence(operand) : "");
    }
    sorts.push_back(*shape);
  }
  try {
    const Sort sort = result_sort(*shapes.syntax().store, about, indices, sorts);
    return {.node = &node, .shape = sort, .called_comparison = sort.is_bool()};
  } catch (const OperandError& error) {
    source.fail(node.begin, error.what());
  }
}

Inferred check_array_operator(Shapes& shapes, Node& node, std::span<const Inferred> operands) {
  const bool is_value = node.kind == Kind::ConstArray;
  const Sort table = is_value ? shapes.syntax().theory_sort(node) : array_sort(shapes, operands[0]);
  for (std::size_t i = is_value ? 0 : 1; i < operands.size(); ++i) {
    require_sort(shapes, operands[i], operand_sort(node, i, table),
                 is_index(node, i) ? "the index" : "the element");
  }
  const Sort sort = node.kind == Kind::Select ? table.element() : table;
  node.real = sort.is_real();
  return {&node, no_cell, shape_of(sort)};
}

std::optional<Sort> check_bit_operands(Shapes& shapes, const Node& node,
                                       std::span<const Inferred> operands) {
  if (!shapes.syntax().has_bits) return std::nullopt;
  const auto found = std::ranges::find_if(operands, [&](const Inferred& operand) {
    return shapes.shape(operand).value_or(Shape()).is_bits();
  });
  if (found == operands.end()) return std::nullopt;
  const std::string name = quote(info(node.kind).text);
  if (category(node.kind) == Category::Arithmetic && !wraps(node.kind)) {
    const bool converts = node.kind == Kind::ToInt || node.kind == Kind::ToReal;
    shapes.source().fail(found->node->begin,
                         name + " takes no bit-vector: write " +
                             (converts                    ? "bv2nat(w)"
                              : node.kind == Kind::Modulo ? "bvurem(a, b), bvsrem or bvsmod"
                                                          : "bvudiv(a, b) or bvsdiv"));
  }
  const Sort sort = *shapes.shape(*found);
  for (const Inferred& operand : operands)
    require_sort(shapes, operand, sort, "this operand of " + name);
  return sort;
}

}  // namespace ltlrace::syntax
