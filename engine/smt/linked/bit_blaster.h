// Bit-blasting: a literal for each bit of a bit-vector, and for each atom over bit-vectors.
#pragma once

#include <functional>
#include <unordered_map>

#include "engine/logic/term.h"
#include "engine/smt/linked/circuit.h"

namespace ltlrace {

inline constexpr const char* only_finite_sorts =
    "CaDiCaL takes only propositional formulas and bit-vectors";

class BitBlaster {
 public:
  /// `proposition` gives the literal of a Bool leaf or its Next, which the condition of an Ite
  /// reads.
  BitBlaster(ClauseSink& sink, std::function<int(Term)> proposition)
      : sink_(sink), circuit_(sink), proposition_(std::move(proposition)) {}

  /// A literal that is equivalent to the atom. Throws Unsupported for any other theory.
  int literal(Term atom);
  /// The bits of a leaf or its Next. None if no atom has read it.
  std::span<const int> bits(Term leaf) const;

 private:
  using Word = ClauseCircuit::Word;

  Word blast(Term term);
  Word leaf(Term term);
  Word signed_division(Kind kind, const Word& a, const Word& b);

  ClauseSink& sink_;
  ClauseCircuit circuit_;
  std::function<int(Term)> proposition_;
  /// A formula has one bit.
  std::unordered_map<Term, Word> words_;
};

}  // namespace ltlrace
