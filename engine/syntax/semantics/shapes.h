// The state of sort inference, and its messages: what each name and operand is known to be.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/syntax/grammar/syntax.h"

namespace ltlrace::syntax {

/// A sort, where Int stands for any number.
using Shape = Sort;

inline Shape shape_of(Sort sort) { return sort.is_real() ? Sort::integer() : sort; }
std::string describe(Shape shape);

/// The type variable of a name, or of a parameter of a function: a cell of a union-find structure.
struct Cell {
  std::uint32_t parent = 0;
  std::optional<Shape> shape;
  Offset evidence = 0;  // The declaration or use that gave the shape.
  bool declared = false;
};

inline constexpr std::uint32_t no_cell = UINT32_MAX;

struct Inferred {
  Node* node = nullptr;
  std::uint32_t cell = no_cell;  // The entity's, if it is a name or a call, perhaps shifted.
  Shape shape = {};              // Where there is no cell.
  const Number* numeral = nullptr;
  bool called_comparison = false;  // Such as bvslt(a, b).
};

class Shapes {
 public:
  Shapes(const Source& source, Syntax& syntax);

  const Source& source() const { return source_; }
  const Syntax& syntax() const { return syntax_; }

  std::optional<Shape> shape(const Inferred& operand);
  bool unify(const Inferred& a, const Inferred& b);
  static bool is_formula(const Inferred& operand);

  // These fail unless the operand is, or can be made, what they ask.
  void require(const Inferred& operand, Shape wanted);
  void require_term(const Inferred& operand, std::string_view advice) const;
  void require_int(const Inferred& operand, const std::string& what) const;

  /// `'x' is a number`, say. The operand must have a shape.
  std::string state(const Inferred& operand);
  /// A note on the declaration or use that gave the operand its shape.
  std::string evidence(const Inferred& operand) const;

 protected:
  void add_cell(bool known, Sort sort, Offset offset);
  Cell& root(std::uint32_t cell);

  const Source& source_;
  Syntax& syntax_;
  std::vector<Cell> cells_;  // One for each entity, then those of parameters.

 private:
  std::string real_evidence(const Inferred& operand) const;
};

}  // namespace ltlrace::syntax
