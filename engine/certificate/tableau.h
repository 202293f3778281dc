// A formula's meaning on a few consecutive positions of a word, as first-order formulas.
//
// Offsets count from one position, which exists. At each there is a constant for every variable,
// one that says whether the word has that position, and one for the truth of every temporal
// subformula. Any word gives all of them values under which everything that is built here means
// what it says. Outside the word, variables have any value of their sort.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "engine/certificate/sorts.h"
#include "engine/logic/problem.h"

namespace ltlrace::certificate {

/// No offset lies farther from 0.
inline constexpr std::int64_t max_offset = 20'000;

/// Sorts are encoded as in sorts.h, and a flexible function takes the position first. Any call
/// throws Unsupported past `max_offset`.
class Tableau {
 public:
  explicit Tableau(Problem& problem);

  Problem& problem() const { return problem_; }

  Term exists(std::int64_t offset);
  Term position(std::int64_t offset) { return cell(position_, offset); }
  /// Of one of the problem's variables or constants.
  Term value(Symbol symbol, std::int64_t offset);
  /// For one of the problem's functions, or one of `TermStore::by_zero`.
  Symbol function(Symbol original);
  /// Of one of the problem's sorts of constant arrays.
  Term constant_array(Sort sort, Term element) { return sorts_.constant_array(sort, element); }
  /// True if the formula holds at the offset, where that exists. Throws Unsupported if it has an
  /// operator such as F or S that is not one of the problem's subformulas.
  Term truth(Term formula, std::int64_t offset);
  /// The same for a term of constants that stand at an offset, moved on by `distance`.
  Term shifted(Term term, std::int64_t distance);

  /// What every word makes true of the constants in `query`, and of those that they depend on.
  std::vector<Term> facts(Term query);

  /// Whether the term is one of the constants that stand at an offset.
  bool is_cell(Term term) const { return cells_.contains(term); }
  /// Such a constant by its name. Null if there is none.
  Term cell_named(const std::string& name);
  /// The subformula whose truth the constant is. Null if it is another.
  Term subformula_of(Term cell) const { return columns_[cells_.at(cell).first].formula; }
  /// The problem's constants and functions, as they are called here.
  std::vector<Symbol> rigid_symbols();

 private:
  /// What has a value at each offset.
  struct Column {
    std::string name;
    Sort sort;
    Term formula = {};
  };
  /// A term at an offset, and whether it stands inside an atom.
  using Place = std::tuple<Term, std::int64_t, bool>;
  /// Inside an atom: the value, and when a strong or a weak shift leaves the word.
  struct Meaning {
    Term value;
    Term strong_exit;
    Term weak_exit;
  };

  std::size_t add_column(Column column);
  Term cell(std::size_t column, std::int64_t offset);
  Term leaf(Term term, std::int64_t offset);
  std::vector<Place> operands_of(const Place& place) const;
  Meaning in_atom(Term term, std::int64_t offset, const std::vector<Meaning>& operands);
  Term operation(Term term, std::int64_t offset, std::vector<Term> operands);
  Term of_formula(Term formula, std::int64_t offset, const std::vector<Meaning>& operands);
  Term over_window(Term formula, std::int64_t offset, std::span<const Term> operands);
  Term expansion(Term formula, std::int64_t offset);

  Problem& problem_;
  TermStore& store_;
  SortEncoding sorts_;
  std::vector<Column> columns_;
  std::map<std::string, std::size_t> column_named_;
  std::map<Term, std::size_t> column_of_;  // For variables and subformulas.
  std::size_t exists_;
  std::size_t position_;
  std::map<std::pair<std::size_t, std::int64_t>, Term> cell_at_;
  std::map<Term, std::pair<std::size_t, std::int64_t>> cells_;
  std::map<Symbol, Symbol> renamed_;
  std::map<Symbol, Sort> result_sorts_;  // Of the renamed symbols, as the problem has them.
  std::map<Place, Meaning> meanings_;
};

/// A simple symbol of SMT-LIB, without `.` or `@`, and a different one for each name.
std::string escaped(const std::string& name);

}  // namespace ltlrace::certificate
