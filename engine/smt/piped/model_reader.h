// Values and functions, from the responses to `get-value` and `get-model`.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/smt/piped/session.h"
#include "engine/witness/witness.h"

namespace ltlrace {

/// Reads one model. Throws Unsupported for all that is ill-sorted or not one of our terms.
class ModelReader {
 public:
  /// `sorts` are the uninterpreted ones, by their names in the session.
  ModelReader(TermStore& store, std::map<std::string, Sort, std::less<>> sorts)
      : store_(store), sorts_(std::move(sorts)) {}

  /// A term that has a `closed_value`. Elements are numbered as they first appear. For an array
  /// that a function defines, the model must be loaded.
  Term value(const SExpression& text, Sort sort);

  /// Takes in the response to `get-model`.
  void load(const SExpression& model);
  bool is_loaded() const { return model_.has_value(); }
  /// What the model defines the function as, over `parameters`. Null if it has no definition.
  Term definition(std::string_view name, std::span<const Term> parameters, Sort result);

  /// How many elements of the sort have appeared.
  std::size_t elements(Sort sort) const;

 private:
  struct Definition {
    SExpression text;  // (define-fun name (parameters) sort body)
    std::vector<Term> parameters = {};
    Term body = {};  // Null until it has been read.
    bool opened = false;
  };
  /// For each name, what it is bound to, innermost last.
  using Bindings = std::map<std::string_view, std::vector<Term>>;

  Sort sort_of(const SExpression& text) const;
  Sort plain_sort_of(const SExpression& text) const;
  Term element(std::string_view name, Sort sort);
  void read_with_helpers(Definition& wanted);
  std::vector<Definition*> helpers_in(const SExpression& text);
  void read_body(Definition& definition);
  Term term(const SExpression& root, Bindings& bindings);
  Term atom(const SExpression& text, const Bindings& bindings);
  Term array_of(const SExpression& text, Term index, Term body);
  Term call(const Definition& definition, std::span<const Term> arguments);
  Term application(const SExpression& text, std::vector<Term> operands);

  TermStore& store_;
  std::map<std::string, Sort, std::less<>> sorts_;
  std::map<std::string, Term, std::less<>> elements_;
  std::map<Sort, std::size_t> sizes_;
  std::optional<Response> model_;
  std::map<std::string_view, Definition> definitions_;
};

}  // namespace ltlrace
