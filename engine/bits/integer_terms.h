// Terms over bit-vectors as terms over integers, with every wrap-around spelt out.
#pragma once

#include <map>
#include <set>

#include "engine/bits/integer_forms.h"
#include "engine/logic/traverse.h"

namespace ltlrace {

/// What becomes of a product, division, shift or bitwise operation of two variable bit-vectors.
enum class NonlinearBits : std::uint8_t {
  /// A new variable, except where an operand has one of a few values that the system names. Each
  /// run is still one, if it gives that variable the term's value.
  Free,
  Exact
};

/// An Int leaf that stands for a bit-vector: a leaf, or a term that is left free.
struct IntegerLeaf {
  Term bits;
  /// Whether it holds the value in two's complement, or the unsigned one.
  bool is_signed = false;

  IntegerRange range() const { return IntegerRange::of_bits(bits.sort().width(), is_signed); }
};
/// By their Int leaves.
using IntegerLeaves = std::map<Term, IntegerLeaf>;

class IntegerTranslator {
 public:
  /// The formulas that will be translated. Their operators decide which sorts are read as signed.
  IntegerTranslator(TermStore& store, std::span<const Term> formulas, NonlinearBits reading);

  /// A formula without bit-vectors that is equivalent wherever each new leaf lies in its range. It
  /// keeps negation normal form. The exact reading throws Unsupported for a division by a variable,
  /// and for a bitwise operation or shift by a variable on very many bits.
  Term operator()(Term formula);
  /// The Int leaf that stands for the bit-vector.
  Term leaf(Term bits);

  const IntegerLeaves& leaves() const { return leaves_; }
  const IntegerForms& forms() const { return forms_; }

 private:
  bool is_signed(Sort sort) const { return !unsigned_.contains(sort); }
  /// The value of a bit-vector that has been visited.
  Linear value(Term bits, bool as_signed);
  Linear value(Term bits) { return value(bits, is_signed(bits.sort())); }

  bool is_nonlinear(Term bits) const;
  Linear left_free(Term bits);
  Term other_term(Term term);
  Term same_bits(Term a, Term b);
  Linear congruent_form(Term bits);
  Linear field(const Linear& form, std::uint32_t lowest, std::uint32_t width);
  Linear bitwise_and(Term a, Term b);
  Linear shifted(Term shift);
  Linear divided(Term division);

  TermStore& store_;
  NonlinearBits reading_;
  IntegerForms forms_;
  std::set<Sort> unsigned_;
  /// The numerals that the formulas equate with each leaf, or with its Next.
  std::map<Term, std::set<Term>> named_values_;
  IntegerLeaves leaves_;
  /// For each bit-vector, a form that is congruent to it modulo 2 to its width.
  std::unordered_map<Term, Linear> congruent_;
  /// For the leaves, and all terms of other sorts.
  TermMap translated_;
  TermMap negations_;
};

}  // namespace ltlrace
