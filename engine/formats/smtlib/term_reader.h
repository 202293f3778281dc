// From S-expressions to terms: names, `let`, quantifiers and annotations.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "engine/formats/smtlib/builder.h"
#include "support/s_expression.h"

namespace ltlrace::smtlib {

/// What a declared or defined name stands for: `body`, with its arguments for the parameters.
struct Definition {
  std::vector<Term> parameters;
  Term body;
  Offset offset = 0;
};

/// An attribute, as in `(! term :next name)`.
struct Annotation {
  Term term;
  std::string_view keyword;
  /// The text of its value, if any.
  std::string_view value;
  Offset offset = 0;
};

/// `let` and definitions without parameters share their terms. Nothing recurses.
class TermReader {
 public:
  explicit TermReader(TermBuilder& builder) : builder_(builder), source_(builder.source()) {}

  Sort read_sort(const SExpression& text) const;
  void define_sort(const SExpression& name, Sort sort);
  void define(const SExpression& name, Definition definition);
  /// Reads `((x Int) (y Real))` and then, in their scope, a body of this sort.
  Definition read_definition(const SExpression& parameters, const SExpression& body, Sort sort);
  Term read(const SExpression& text, Sort sort);

  /// All so far, but for `:named` and hints to solvers.
  const std::vector<Annotation>& annotations() const { return annotations_; }

 private:
  enum class Form : std::uint8_t { Call, Let, Quantifier, Annotated };

  struct Frame {
    const SExpression* text;
    Form form;
    std::size_t first_value;
    std::size_t entered = 0;
  };

  struct Binding {
    Term term;
    const SExpression* list;
  };

  Sort named_sort(const SExpression& text) const;
  void enter(const SExpression& text);
  Form form_of(const SExpression& list) const;
  const SExpression* next_operand(Frame& frame);
  Term finish(const Frame& frame, std::span<Term> values);

  Term read_atom(const SExpression& text);
  Term call(const SExpression& text, std::span<Term> arguments);
  Term divisible(const SExpression& text, std::span<Term> arguments);
  void annotate(const SExpression& text, Term term);
  [[noreturn]] void fail_as_unknown(const SExpression& name) const;

  void check_pairs(const SExpression& list, std::string_view example) const;
  std::vector<Term> declare_bound(const SExpression& list);
  void bind(const SExpression& list, std::span<const Term> terms);
  void unbind(const SExpression& list);

  TermBuilder& builder_;
  const Source& source_;
  std::unordered_map<std::string_view, Sort> sorts_ = {
      {"Bool", Sort::boolean()}, {"Int", Sort::integer()}, {"Real", Sort::real()}};
  std::unordered_map<std::string_view, Definition> definitions_;
  std::unordered_map<std::string_view, std::vector<Binding>> bindings_;  // Innermost last.
  std::size_t open_binders_ = 0;
  std::vector<Annotation> annotations_;
  std::vector<Frame> frames_;
  std::vector<Term> values_;
};

}  // namespace ltlrace::smtlib
