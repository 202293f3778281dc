// A witness as a first-order structure: the values of terms and atoms in its states.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/logic/problem.h"
#include "engine/witness/witness.h"

namespace ltlrace::witness {

/// How many values the sort has. Nothing for Int, Real, arrays, and more than 32 bits.
std::optional<std::size_t> size_of(Sort sort, const Witness& witness);
/// As `numbered`, but also within the sort of an array.
Sort wholly_numbered(TermStore& store, Sort sort);
/// The term for a value, in that sort.
Term literal(TermStore& store, const Value& value, Sort sort);
/// Nothing unless the term is a truth value, a numeral or an element.
std::optional<Value> literal_value(Term term);
/// `true`, `-1/2`, `Open`, `Job#0`, or for an array `[0 := 5, 3 := 7, else 0]`.
std::string value_text(const Value& value, Sort sort);
/// Whether a function's interpretation takes the state's position first.
bool takes_state(const Problem& problem, Symbol function);
/// The sorts that its interpretation takes.
std::vector<Sort> argument_sorts(const Problem& problem, Symbol function);
inline constexpr std::array divisions = {Kind::Divide, Kind::IntDivide, Kind::Modulo};
bool is_division(Kind kind);
/// Whether the value lies in the sort.
bool fits(const Value& value, Sort sort, const Witness& witness);

/// An arithmetic operator, a connective, Ite, or a comparison that is not of bit-vectors or arrays,
/// on values. Division by zero gives 0.
Value compute(Kind kind, std::span<const Value> operands);
/// The same for any operator that `is_computed`. The witness gives the sizes of sorts.
Value compute(Term term, std::span<const Value> operands, const Witness& witness);
/// Why the witness is no structure for the problem's symbols. Nothing if it is one.
std::optional<std::string> find_defect(const Problem& problem, const Witness& witness);

/// Whether the shifts of a term stay in the word. The worst of them counts.
enum class Reach : std::uint8_t { Inside, WeakOutside, StrongOutside };

struct Reading {
  Reach reach = Reach::Inside;
  Value value;  // Meaningless unless inside.

  bool holds() const {
    return reach == Reach::Inside ? value.is_true() : reach == Reach::WeakOutside;
  }
};

/// The witness must have no defect. What it leaves out is 0, and so is the result of a definition
/// that falls outside a finite sort.
class Structure {
 public:
  Structure(const Problem& problem, const Witness& witness);

  const Witness& witness() const { return witness_; }
  /// Of a term or an atom. If it holds a quantifier, only the reach has a meaning.
  Reading read(Term term, std::size_t state);
  /// `arguments` are those of the interpretation.
  Value call(Symbol function, const std::vector<Value>& arguments);
  /// Sets the value that `read` takes for a bound variable.
  void bind(Symbol variable, Value value);

 private:
  struct Frame {
    Term term;
    std::size_t state;
    std::size_t next;
    Reach outer;  // The reach so far of the terms round it.
  };
  using Readings = std::map<std::pair<Term, std::size_t>, Reading>;

  void find_shared_terms();
  /// Where the term's readings are kept. Null if they are not.
  Readings* memo_of(Term term);
  void enter(Term term, std::size_t state, Reach& reach);
  Value leaf(Term term, std::size_t state);
  Value combine(Term term, std::size_t state, std::span<const Value> operands);
  Value define(Symbol function, const Interpretation& meaning, const std::vector<Value>& arguments);

  const Problem& problem_;
  const Witness& witness_;
  std::vector<const std::vector<Value>*> columns_;  // By symbol.
  std::vector<Value> bound_;                        // By symbol.
  std::vector<bool> shared_;                        // By term.
  Readings closed_readings_;
  Readings open_readings_;  // They hold until a bound variable changes.
  std::vector<Frame> frames_;
  std::vector<Value> values_;
  std::vector<Value> arguments_;
  std::map<Symbol, std::vector<Term>> definitions_;  // Their subterms, ascending.
};

}  // namespace ltlrace::witness
