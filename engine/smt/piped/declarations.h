// Which of our sorts and symbols a solver's program knows, and by what names.
#pragma once

#include <map>
#include <string>
#include <unordered_set>
#include <vector>

#include "engine/smt/models.h"
#include "engine/smt/piped/session.h"

namespace ltlrace {

/// Declares each thing when it is first written, and again once a `pop` has taken it away. Names
/// are made of ids, so no text of the user's reaches the solver.
class Declarations {
 public:
  Declarations(TermStore& store, Session& session) : store_(store), session_(session) {}

  /// The text of a term, after whatever declarations it needs.
  std::string write(Term term);
  /// The text of a term that needs none. A declaration would discard the solver's model.
  static std::string write_declared(Term term);
  static std::string name(Symbol function);

  void push();
  void pop();

  /// For a leaf, or a `Next(variable)`.
  bool knows(Term leaf) const { return known_leaves_.contains(leaf); }
  bool knows(Symbol function) const;
  /// Whether it knows each leaf and function of the term.
  bool knows_all_of(Term root) const;
  /// In the order of their declaration.
  const std::vector<Term>& leaves() const { return leaves_; }
  /// A constant that nothing constrains. Null if the solver does not know the sort.
  Term spare_constant(Sort sort) const;
  std::map<std::string, Sort, std::less<>> sorts() const;
  /// Of all that was ever written.
  Applications& applications() { return applications_; }

 private:
  struct Scope {
    std::size_t leaves;
    std::size_t functions;
    std::size_t spares;
  };

  void declare(Term term);
  std::string declare(Sort sort);
  void declare_leaf(Term leaf, const std::string& sort);

  TermStore& store_;
  Session& session_;
  std::vector<Scope> scopes_;
  std::vector<Term> leaves_;
  std::unordered_set<Term> known_leaves_;
  std::vector<Symbol> functions_;
  std::vector<Term> spares_;  // One for each uninterpreted sort.
  std::unordered_set<Term> applied_;
  Applications applications_;
};

}  // namespace ltlrace
