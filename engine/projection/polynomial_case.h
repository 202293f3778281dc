// The case that a model takes, as polynomial constraints.
#pragma once

#include <unordered_map>

#include "engine/logic/partial_evaluation.h"
#include "engine/projection/conjunction.h"

namespace ltlrace {

/// Over the kept leaves and new parameters. One stands for each other numeric leaf, and one for
/// each rounded value. Any other proposition is replaced by its value.
class PolynomialCase {
 public:
  /// As for `implicant`. The values must outlive it.
  PolynomialCase(TermStore& store, std::span<const Term> kept, const TermMap& values);

  /// Of a literal from `implicant`.
  void require(Term literal);
  /// The value of a numeric term or a proposition. The literals must settle its Ites.
  Polynomial form(Term root);
  bool has_read(Term leaf) const { return forms_.contains(leaf); }
  /// Whether some term divided by a variable, or had too high a degree. The rest is then useless.
  bool failed() const { return failed_; }

  const Conjunction& constraints() const { return constraints_; }
  const std::vector<Term>& parameters() const { return parameters_; }
  /// The model's values of the kept leaves and the parameters.
  const Point& point() const { return point_; }

 private:
  std::span<const Term> operands_read(Term term);
  Polynomial parameter(Sort sort, const Number& value);
  Polynomial floor_of(const Polynomial& value);
  Polynomial combine(Term term, const std::vector<Polynomial>& operands);

  TermStore& store_;
  const TermMap& values_;
  PartialEvaluator evaluate_;
  std::unordered_map<Term, Polynomial> forms_;
  Conjunction constraints_;
  std::vector<Term> parameters_;
  Point point_;
  bool failed_ = false;
};

}  // namespace ltlrace
