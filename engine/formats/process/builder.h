// Collects the symbols, conjuncts and warnings into which a process model is translated.
#pragma once

#include <cstddef>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/formats/assemble.h"
#include "engine/logic/problem.h"
#include "support/source.h"

namespace ltlrace::process {

inline constexpr std::size_t max_model_bytes = std::size_t{64} << 20;
inline constexpr std::size_t max_model_terms = 10'000'000;

class Builder {
 public:
  /// Throws InputError if the text is beyond the limit.
  explicit Builder(const Source& source);

  const Source& source() const { return source_; }
  TermStore& store() const { return *problem_.store; }

  /// Only the first few warnings are kept, since each takes a pass over the text.
  bool takes_warnings() const;
  void warn(Offset at, std::string_view message);
  /// Says how something that the file leaves open was read. It is never left out.
  void note(Offset at, std::string_view message);

  /// A new symbol, whose name is `wanted` unless that is taken.
  Symbol declare(Role role, std::string_view wanted, Sort sort, std::vector<Sort> parameters = {});
  Term variable(std::string_view wanted, Sort sort);
  Term constant(std::string_view wanted, Sort sort);
  /// The same for a symbol that only the translation needs. See Problem::helpers.
  Symbol declare_helper(Role role, std::string_view wanted, Sort sort,
                        std::vector<Sort> parameters = {});
  Term helper(Role role, std::string_view wanted, Sort sort);
  /// See Problem::aliases. It does nothing if the symbol has that name.
  void add_alias(const std::string& name, Symbol symbol);
  Sort uninterpreted_sort(std::string name);
  Sort enumeration(std::string name, std::vector<std::string> wanted_values);

  /// Adds a conjunct, which stems from this place in the file.
  void require(Offset at, Term formula);
  /// The conjunction of what was required, in the order of the file.
  Problem finish();

  // These build formulas. They fold truth values away, but never an atom, whose shifts must keep
  // their strength.
  Term make(Kind kind, Term a) const;
  Term make(Kind kind, Term a, Term b) const;
  Term all(std::vector<Term> formulas) const;
  Term any(std::vector<Term> formulas) const;
  Term always(Term formula) const { return make(Kind::Always, formula); }
  /// `G(premise -> conclusion)`
  Term whenever(Term premise, Term conclusion) const;
  /// True in the last state only.
  Term last() const { return make(Kind::WeakTomorrow, store().boolean(false)); }
  /// `wnext(variable) = variable`
  Term unchanged(Term variable) const;
  /// Compares a numeric term with a number of its sort.
  Term compare(Kind kind, Term term, const Number& value) const;
  /// That no two of the propositions hold, in linear size and without a new symbol.
  Term at_most_one(std::span<const Term> propositions) const;

 private:
  const Source& source_;
  Problem problem_;
  Names names_;
  std::vector<std::string> notes_;
  std::vector<std::pair<Offset, Term>> required_;
};

/// The items with commas between them.
std::string comma_list(const std::vector<std::string>& items);

}  // namespace ltlrace::process
