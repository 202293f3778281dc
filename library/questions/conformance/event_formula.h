// A formula over the events of a case: where its symbols get their values, and what it means where
// one is missing.
#pragma once

#include "engine/logic/traverse.h"
#include "library/questions/conformance/judge.h"
#include "library/questions/conformance/queries.h"

namespace ltlrace::conformance {

struct Binding {
  enum class Origin : std::uint8_t {
    Field,
    Given,     // Whether the event has the field.
    Activity,  // Whether it has that one of the schema's activities.
    Elapsed,   // The seconds since the first event.
    Code,      // The index itself.
  };

  Symbol symbol;
  Origin origin = Origin::Field;
  std::size_t index = 0;
};

/// Adds a field to the schema for each symbol of the formula. Throws InputError for a function.
std::vector<Binding> bind_formula(const Problem& problem, const std::string& name,
                                  logs::Schema& schema);

/// Adds a binding that says whether it is given, for each field that is no proposition. Returns the
/// propositions, by the leaves of the fields.
TermMap add_given(TermStore& store, std::vector<Binding>& bindings);

/// The formula in which an atom is false if it reads a value that is not given.
Term guard_atoms(TermStore& store, Term formula, const TermMap& given);

/// Evaluates some formulas on each case, and counts the results.
class FormulaCounter {
 public:
  struct Part {
    ConstraintCounts counts;
    Term formula;
  };

  /// Takes over the problem's formula.
  FormulaCounter(Problem& problem, std::vector<Binding> bindings, std::vector<Part> parts);

  void judge(const logs::Case& record, Findings& findings);
  void append_counts(std::vector<ConstraintCounts>& counts) const;

 private:
  Witness witness_of(const logs::Case& record) const;
  /// A better reason, if the given one names a field that is missing at `state` or near it.
  std::optional<std::string> name_missing_value(Term formula, const logs::Case& record,
                                                std::size_t state, const std::string& reason) const;

  Problem& problem_;
  std::vector<Binding> bindings_;
  std::vector<Part> parts_;
  /// For each part: its formula without the guards.
  std::vector<Term> written_;
  /// For each part. Null if it is never vacuous.
  std::vector<Term> triggers_;
  std::set<Sort> indexing_sorts_;
  Queries queries_;
};

}  // namespace ltlrace::conformance
