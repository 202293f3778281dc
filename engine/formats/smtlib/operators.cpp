#include "engine/formats/smtlib/operators.h"

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include "support/text.h"

namespace ltlrace::smtlib {
namespace {

enum class Operands : std::uint8_t { Bool, Int, Real, Numbers, Alike, Choice };

/// How an operator takes more operands than its Kind does, or what it abbreviates.
enum class Rule : std::uint8_t { Direct, Left, Right, Chain, Pairs, Minus, Abs, IsInt };

constexpr std::size_t any_number = SIZE_MAX;

struct Operator {
  std::string_view name;
  Kind kind;
  Operands operands;
  Rule rule;
  std::size_t least;
  std::size_t most = any_number;
};

constexpr std::array operators = {
    Operator{"=", Kind::Equal, Operands::Alike, Rule::Chain, 2},
    Operator{"not", Kind::Not, Operands::Bool, Rule::Direct, 1, 1},
    Operator{"and", Kind::And, Operands::Bool, Rule::Direct, 0},
    Operator{"or", Kind::Or, Operands::Bool, Rule::Direct, 0},
    Operator{"ite", Kind::Ite, Operands::Choice, Rule::Direct, 3, 3},
    Operator{"+", Kind::Add, Operands::Numbers, Rule::Direct, 1},
    Operator{"-", Kind::Subtract, Operands::Numbers, Rule::Minus, 1},
    Operator{"*", Kind::Multiply, Operands::Numbers, Rule::Left, 1},
    Operator{"<=", Kind::LessEqual, Operands::Numbers, Rule::Chain, 2},
    Operator{"<", Kind::Less, Operands::Numbers, Rule::Chain, 2},
    Operator{">=", Kind::GreaterEqual, Operands::Numbers, Rule::Chain, 2},
    Operator{">", Kind::Greater, Operands::Numbers, Rule::Chain, 2},
    Operator{"=>", Kind::Implies, Operands::Bool, Rule::Right, 2},
    Operator{"implies", Kind::Implies, Operands::Bool, Rule::Right, 2},
    Operator{"iff", Kind::Iff, Operands::Bool, Rule::Direct, 2, 2},
    Operator{"xor", Kind::Distinct, Operands::Bool, Rule::Left, 2},
    Operator{"distinct", Kind::Distinct, Operands::Alike, Rule::Pairs, 2},
    Operator{"/", Kind::Divide, Operands::Real, Rule::Left, 2},
    Operator{"div", Kind::IntDivide, Operands::Int, Rule::Left, 2},
    Operator{"mod", Kind::Modulo, Operands::Int, Rule::Direct, 2, 2},
    Operator{"abs", Kind::Ite, Operands::Numbers, Rule::Abs, 1, 1},
    Operator{"to_real", Kind::ToReal, Operands::Real, Rule::Left, 1, 1},  // Coercion does it.
    Operator{"to_int", Kind::ToInt, Operands::Real, Rule::Direct, 1, 1},
    Operator{"is_int", Kind::ToInt, Operands::Real, Rule::IsInt, 1, 1},
    // Those of VMT-LIB's temporal properties. `ltl.N` is the weak next of pyvmt.
    Operator{"ltl.X", Kind::Tomorrow, Operands::Bool, Rule::Direct, 1, 1},
    Operator{"ltl.N", Kind::WeakTomorrow, Operands::Bool, Rule::Direct, 1, 1},
    Operator{"ltl.F", Kind::Eventually, Operands::Bool, Rule::Direct, 1, 1},
    Operator{"ltl.G", Kind::Always, Operands::Bool, Rule::Direct, 1, 1},
    Operator{"ltl.U", Kind::Until, Operands::Bool, Rule::Direct, 2, 2},
    Operator{"ltl.R", Kind::Release, Operands::Bool, Rule::Direct, 2, 2},
    Operator{"ltl.V", Kind::Release, Operands::Bool, Rule::Direct, 2, 2},
    Operator{"ltl.W", Kind::WeakUntil, Operands::Bool, Rule::Direct, 2, 2},
    Operator{"ltl.Y", Kind::Yesterday, Operands::Bool, Rule::Direct, 1, 1},
    Operator{"ltl.Z", Kind::WeakYesterday, Operands::Bool, Rule::Direct, 1, 1},
    Operator{"ltl.O", Kind::Once, Operands::Bool, Rule::Direct, 1, 1},
    Operator{"ltl.H", Kind::Historically, Operands::Bool, Rule::Direct, 1, 1},
    Operator{"ltl.S", Kind::Since, Operands::Bool, Rule::Direct, 2, 2},
    Operator{"ltl.T", Kind::Triggered, Operands::Bool, Rule::Direct, 2, 2},
};

struct Theory {
  std::string_view name;
  /// Each between spaces. One that ends in `*` stands for all that start so.
  std::string_view words;
};

constexpr std::array other_theories = {
    Theory{"arrays that are defined by functions", " lambda as-array map "},
    Theory{"floating-point numbers", " Float* RoundingMode fp* to_fp* "},
    Theory{"strings and sequences", " String RegLan Seq str.* re.* seq.* "},
    Theory{"datatypes", " declare-datatype* declare-codatatypes match is "},
    Theory{"recursive functions", " define-fun-rec define-funs-rec "},
    Theory{"incremental scripts", " push pop reset* check-sat-assuming "},
};

bool lists_word(std::string_view words, std::string_view name) {
  for (words.remove_prefix(1); !words.empty(); words.remove_prefix(words.find(' ') + 1)) {
    const std::string_view word = words.substr(0, words.find(' '));
    if (word.ends_with('*') ? name.starts_with(word.substr(0, word.size() - 1)) : name == word) {
      return true;
    }
  }
  return false;
}

Sort operand_sort(Operands rule, std::span<const Term> operands) {
  if (rule == Operands::Bool) return Sort::boolean();
  if (rule == Operands::Int) return Sort::integer();
  if (rule == Operands::Real) return Sort::real();
  if (rule != Operands::Numbers && !operands[0].sort().is_numeric()) return operands[0].sort();
  const bool real = std::ranges::any_of(operands, [](Term term) { return term.sort().is_real(); });
  return real ? Sort::real() : Sort::integer();
}

void check_operands(TermBuilder& builder, const Operator& about, const SExpression& call,
                    std::span<Term> operands) {
  if (operands.size() < about.least || operands.size() > about.most) {
    builder.source().fail(call.begin, quote(about.name) + " takes " +
                                          (about.most == any_number ? "at least " : "") +
                                          counted(about.least, "argument"));
  }
  const std::size_t conditions = about.operands == Operands::Choice ? 1 : 0;
  const Sort sort = operand_sort(about.operands, operands.subspan(conditions));
  for (std::size_t i = 0; i < operands.size(); ++i) {
    operands[i] =
        coerce(builder, operands[i], i < conditions ? Sort::boolean() : sort, call[i + 1]);
  }
}

/// Compares each operand with the next, or with all later ones.
Term compare_operands(TermBuilder& builder, const Operator& about, std::span<const Term> operands,
                      Offset at) {
  const bool all = about.rule == Rule::Pairs;
  if (all) builder.spend(operands.size() * operands.size(), at);
  std::vector<Term> comparisons;
  for (std::size_t i = 0; i + 1 < operands.size(); ++i) {
    for (const Term other : operands.subspan(i + 1, all ? std::dynamic_extent : 1)) {
      comparisons.push_back(builder.make(about.kind, {operands[i], other}));
    }
  }
  return builder.make(Kind::And, comparisons);
}

Term combine_operands(TermBuilder& builder, const Operator& about, std::span<const Term> operands,
                      Offset at) {
  if (about.rule == Rule::Direct) return builder.make(about.kind, operands);
  Term term = operands.front();
  switch (about.rule) {
    case Rule::Minus:
      if (operands.size() == 1) return builder.make(Kind::Negate, {term});
      [[fallthrough]];
    case Rule::Left:
      for (const Term right : operands.subspan(1)) term = builder.make(about.kind, {term, right});
      return term;
    case Rule::Right:
      term = operands.back();
      for (std::size_t i = operands.size() - 1; i-- > 0;) {
        term = builder.make(about.kind, {operands[i], term});
      }
      return term;
    case Rule::Abs:
      return builder.make(
          Kind::Ite, {builder.make(Kind::Less, {term, builder.store().numeral(0, term.sort())}),
                      builder.make(Kind::Negate, {term}), term});
    case Rule::IsInt:
      return builder.make(Kind::Equal,
                          {builder.make(Kind::ToReal, {builder.make(Kind::ToInt, {term})}), term});
    default: return compare_operands(builder, about, operands, at);
  }
}

}  // namespace

bool is_operator(std::string_view name) {
  return std::ranges::find(operators, name, &Operator::name) != operators.end();
}

Term apply_operator(TermBuilder& builder, const SExpression& call, std::span<Term> operands) {
  const Operator& about = *std::ranges::find(operators, call[0].text, &Operator::name);
  check_operands(builder, about, call, operands);
  const Term term = combine_operands(builder, about, operands, call.begin);
  if (term.is(Kind::Divide) || term.is(Kind::IntDivide) || term.is(Kind::Modulo)) {
    builder.place(term, call.begin);
  }
  return term;
}

Term coerce(TermBuilder& builder, Term term, Sort sort, const SExpression& text) {
  if (term.sort() == sort) return term;
  if (term.sort().is_int() && sort.is_real()) return builder.make(Kind::ToReal, {term});
  builder.source().fail(text.begin, "expected a term of sort " + abridge(sort.name()) +
                                        ", but this is of sort " + abridge(term.sort().name()));
}

Term read_number(TermStore& store, std::string_view text) {
  const bool negative = text.starts_with('-');
  std::string digits(text.substr(negative ? 1 : 0));
  const std::size_t point = digits.find('.');
  const bool real = point != std::string::npos;
  if (real) digits.erase(point, 1);
  if (digits.empty() || point == 0 || digits.find_first_not_of("0123456789") != std::string::npos) {
    return {};
  }
  Number value = Number::parse(digits).value();
  if (real) value = value / Number::power(10, digits.size() - point);
  return store.numeral(negative ? -value : value, real ? Sort::real() : Sort::integer());
}

void refuse_other_theory(const Source& source, const SExpression& name) {
  // An indexed or qualified name is as in `(_ FloatingPoint 8 24)`, `(as seq.empty ...)` or `(Seq
  // Int)`.
  const SExpression* word = &name;
  while (word->size() > 0) {
    const bool marked = word->size() > 1 && (word->starts_with("_") || word->starts_with("as"));
    word = &(*word)[marked ? 1 : 0];
  }
  for (const Theory& theory : other_theories) {
    const bool literal = word->type == SExpression::Type::String && lists_word(theory.words, "Seq");
    if (!literal && !(word->is_symbol() && lists_word(theory.words, word->text))) continue;
    source.fail(name.begin,
                std::string(theory.name) + " are not supported, and this is " + quote(name.text));
  }
}

}  // namespace ltlrace::smtlib
