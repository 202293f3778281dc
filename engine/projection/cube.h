// Model-based projection of a large formula onto a cube, for variables of any sort.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "engine/logic/linear.h"

namespace ltlrace {

/// The literal `form RELATION 0`.
struct LinearLiteral {
  Linear form;
  /// Equal, Distinct, Less or LessEqual.
  Kind relation = Kind::Equal;

  /// Of a comparison of numbers or its negation. Nothing for any other formula.
  static std::optional<LinearLiteral> of(Term literal);

  bool is_bound() const { return relation == Kind::Less || relation == Kind::LessEqual; }
  /// Whether it holds where the form has this value.
  bool allows(const Number& value) const;
  /// In a normal form: literals that are multiples of each other give the same term.
  Term formula(TermStore& store) const;
};

/// Literals over the variables that are not local. They hold in the model, and imply that some
/// values of the locals satisfy the formulas. Those are quantifier-free, hold in the model, and
/// have only Variables and values for leaves. A local that no arithmetic eliminates keeps its
/// value.
std::vector<Term> project_to_cube(TermStore& store, std::vector<Term> formulas,
                                  const std::function<bool(Term)>& is_local,
                                  const std::function<Term(Term)>& value_of);

}  // namespace ltlrace
