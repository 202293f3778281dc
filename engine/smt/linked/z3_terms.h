// Our terms in Z3, and Z3's in ours. Only engine/smt includes this.
#pragma once

#include <z3++.h>

#include <cstdint>
#include <functional>
#include <map>
#include <span>
#include <unordered_map>

#include "engine/logic/traverse.h"
#include "engine/smt/models.h"

namespace ltlrace {

/// One Z3 context, with the translations made in it. Z3's own errors are z3::exception.
class Z3Terms {
 public:
  explicit Z3Terms(TermStore& store);

  z3::context& context() { return context_; }
  TermStore& store() { return store_; }
  Applications& applications() { return applications_; }

  z3::sort sort(Sort sort);
  /// The other way. Throws Unsupported for a sort that we lack.
  Sort import(const z3::sort& sort);
  z3::func_decl function(Symbol function);
  /// Each leaf, and each `Next(variable)`, becomes a constant of its own.
  z3::expr translate(Term root);

  /// Gives the term for a de Bruijn variable or for an uninterpreted application, from its
  /// imported arguments. A constant that `translate` made never gets here.
  using Foreign = std::function<Term(const z3::expr&, std::span<const Term>)>;
  /// Throws Unsupported for a quantifier, an irrational number or an operator that we lack.
  Term import(const z3::expr& root, const Foreign& foreign);

  /// The resource units that the context has used since the last call.
  std::uint64_t take_units(const z3::stats& statistics);

 private:
  z3::expr build(Term term);
  z3::expr quantifier(Term term, std::span<const Z3_ast> children);
  Term import_node(const z3::expr& expr, std::vector<Term> children, const Foreign& foreign);
  Term import_bit_operator(const z3::func_decl& function, std::span<const Term> operands);

  TermStore& store_;
  z3::context context_;
  z3::expr_vector alive_;  // Holds a reference to everything in `cache_`.
  TermTable<Z3_ast> cache_;
  std::unordered_map<unsigned, Term> leaves_;
  std::map<std::string, Sort> sorts_;
  std::map<Symbol, z3::func_decl> functions_;
  Applications applications_;
  std::uint32_t counted_units_ = 0;
};

}  // namespace ltlrace
