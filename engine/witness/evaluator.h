// The truth of formulas in the states of a witness.
//
// Evaluation is on demand, and stops as soon as the value is known: a subformula costs nothing in
// the states where nobody asks for it. So `X X ... p` and `F(a & X F(b & ...))` take time in
// proportion to their size, not to their size times the length of the word.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <unordered_map>
#include <vector>

#include "engine/witness/check.h"
#include "engine/witness/sentence.h"
#include "engine/witness/structure.h"
#include "engine/witness/truth.h"

namespace ltlrace::witness {

/// The positions in which a search has found nothing, as maximal runs.
class PassedStates {
 public:
  /// The first position from this one on that is not among them.
  std::size_t first_from(std::size_t position) const;
  /// It must not be among them yet.
  void add(std::size_t position);

 private:
  std::map<std::size_t, std::size_t> runs_;  // From the first of each to the one after its last.
};

class Evaluator {
 public:
  Evaluator(Problem& problem, Structure& structure, const SentenceOracle& oracle);

  /// Of a subformula of the problem that stands outside all quantifiers.
  Truth evaluate(Term formula, std::size_t state);

 private:
  struct Plan {
    /// For a run of one of X, wX, Y and Z: the formula below it, and its length.
    Term target;
    std::uint32_t distance = 0;
    /// Up to 2. With more than one, its value may be asked for twice, and is kept.
    std::uint8_t parents = 0;
  };

  /// A formula that waits for the value of an operand.
  struct Frame {
    Term formula;
    std::size_t state = 0;
    std::size_t step = 0;    // How many operands it has asked for, or where it is in a round.
    std::size_t cursor = 0;  // The state that a scan has reached; a quantifier's number of cases.
    std::size_t end = 0;     // Where a search in a window stops.
    Truth held = Truth::True;
    Truth guard = Truth::True;
  };

  void plan(Term root);
  std::optional<Truth> recall(Term formula, std::size_t state);
  void keep(Term formula, std::size_t state, Truth value);
  /// Leaves the value in `result_`, at once or when the frames that it adds have ended.
  void ask(Term formula, std::size_t state);
  void finish(Truth value);

  void resume(Frame& frame);
  void resume_junction(Frame& frame);
  void resume_choice(Frame& frame);
  void resume_neighbour(Frame& frame);
  void resume_window(Frame& frame);
  void resume_scan(Frame& frame);
  void finish_scan(Truth value);
  void resume_quantifier(Frame& frame);
  std::optional<std::size_t> count_cases(Term quantifier) const;
  Truth consult_oracle(Term formula, std::size_t state);

  Structure& structure_;
  const SentenceOracle& oracle_;
  Sentences sentences_;
  std::size_t length_;
  TermTable<Plan> plans_;
  TruthMemo memo_;
  /// Values that hold only until a bound variable changes.
  std::map<std::pair<Term, std::size_t>, Truth> case_memo_;
  /// For each bounded operator, those of its two searches in each of its two rounds.
  std::unordered_map<Term, std::array<PassedStates, 4>> passed_;
  bool met_unknown_ = false;
  std::unordered_map<Term, Truth> answers_;
  std::vector<Frame> frames_;
  Truth result_ = Truth::Unknown;
  /// The quantifiers being enumerated: how many, and the product of their numbers of cases.
  std::size_t open_quantifiers_ = 0;
  std::size_t open_cases_ = 1;
};

}  // namespace ltlrace::witness
