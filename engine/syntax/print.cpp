#include "engine/syntax/print.h"

#include <algorithm>
#include <optional>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "engine/logic/bits.h"
#include "engine/logic/traverse.h"
#include "engine/syntax/sharing.h"
#include "engine/syntax/theory_spelling.h"
#include "engine/syntax/tokens/lexer.h"
#include "engine/syntax/tokens/precedence.h"

namespace ltlrace {
namespace {

using syntax::Level;
using syntax::level_of;

/// The most nodes of a shared subterm that is written out each time in a message.
constexpr std::size_t most_repeated_in_term = 1'000;

/// Before a bracket or a minus sign, a bare `if` could be taken for the start of a conditional.
std::string print_operand_name(std::string_view name) {
  return name == "if" ? "{if}" : print_name(name);
}

/// `0.25` for 1/4. Nothing for 1/3.
std::optional<std::string> as_decimal(const Number& value) {
  if (value.is_integer()) return value.str() + ".0";
  // A denominator 2^a 5^b of d digits divides 10^(4d).
  const std::size_t places = 4 * value.denominator().str().size();
  const Number scaled = value.abs() * Number::power(10, places);
  if (!scaled.is_integer()) return std::nullopt;
  std::string digits = scaled.str();
  digits.insert(0, places + 1 - std::min(places + 1, digits.size()), '0');
  digits.insert(digits.size() - places, ".");
  digits.erase(digits.find_last_not_of('0') + 1);
  return (value.sign() < 0 ? "-" : "") + digits;
}

std::string print_leaf(Term term) {
  switch (term.kind()) {
    case Kind::True:
    case Kind::False: return std::string(info(term.kind()).text);
    case Kind::Numeral:
      if (!term.sort().is_real()) return term.number().str();
      if (auto decimal = as_decimal(term.number())) return *std::move(decimal);
      return "(" + term.number().numerator().str() + ".0 / " + term.number().denominator().str() +
             ".0)";
    case Kind::Element: return print_operand_name(element_name(term.sort(), term.index()));
    case Kind::Stepped:
      return print_name(term.symbol().name()) + "@" + std::to_string(term.index());
    case Kind::Variable:
    case Kind::Constant:
    case Kind::Bound: return print_operand_name(term.symbol().name());
    case Kind::Apply:
    case LTLRACE_SHIFT_KINDS:
    case LTLRACE_ARITHMETIC_KINDS:
    case Kind::Ite:
    case LTLRACE_BIT_KINDS:
    case LTLRACE_ARRAY_KINDS:
    case LTLRACE_COMPARISON_KINDS:
    case LTLRACE_FORMULA_KINDS: break;
  }
  unexpected_operator(term.kind());
}

/// `F`, `F[0,3]` or `X[2]`.
std::string print_operator(Term term) {
  if (!is_bounded(term.kind())) return std::string(info(syntax::written_kind(term)).text);
  const TimeWindow window = window_of(term);
  const std::string high = std::to_string(window.high) + "]";
  if (!fixed_step_of(term)) {
    return std::string(info(term.kind()).text) + "[" + std::to_string(window.low) + "," + high;
  }
  if (window.past) return (window.universal ? "Z[" : "Y[") + high;
  return (window.universal ? "wX[" : "X[") + high;
}

/// Of the children that are written as operands: not bound variables, and not bounds.
std::size_t first_operand(Term term) {
  if (category(term.kind()) == Category::Quantifier) return term.size() - 1;
  return is_bounded(term.kind()) ? 2 : 0;
}

class Printer {
 public:
  /// Keeps defines and bound variables from taking this name.
  void reserve(const std::string& name) { taken_.insert(name); }

  std::string with_defines(Term root, std::size_t most_repeated, std::string_view separator) {
    const std::vector<Term> terms = subterms(root);
    for (Term term : terms) {
      if (term.is(Kind::Element)) reserve(element_name(term.sort(), term.index()));
      if (term.symbol() && !term.is(Kind::Bound)) reserve(term.symbol().name());
      declares_bits_ |= term.symbol() && term.sort().mentions(SortKind::Bits);
    }
    const std::vector<syntax::SharedTerm> shared = syntax::shared_terms(terms, most_repeated);
    std::vector<std::string> names;
    names.reserve(shared.size());
    while (names.size() < shared.size()) names.push_back(take_name("shared", true));
    for (std::size_t i = 0; i < shared.size(); ++i) {
      const Use use{std::move(names[i]), shared[i].parameters};
      for (Term parameter : use.parameters) bind(parameter);
      text_ += "define ";
      write_use(use);
      text_ += " := ";
      write(shared[i].term);
      text_.append(";").append(separator);
      for (Term parameter : use.parameters) unbind(parameter);
      defined_.emplace(shared[i].term, use);
    }
    write(root);
    return std::move(text_);
  }

  std::string as_definition(Term root) {
    ite_as_call_ = declares_bits_ = true;
    for (Term term : subterms(root)) {
      if (term.symbol()) reserve(term.symbol().name());
    }
    write(root);
    return std::move(text_);
  }

 private:
  struct Frame {
    Term term;
    std::size_t next;
    bool bracketed;
    bool sort_known;  // What stands round it tells its sort.
  };
  struct Use {
    std::string name;
    std::span<const Term> parameters;
  };

  void write(Term root) {
    open(root, false, false);
    while (!stack_.empty()) {
      Frame& top = stack_.back();
      if (top.next < top.term.size()) {
        const std::size_t position = top.next++;
        separate(top.term, position);
        open(top.term[position], needs_brackets(top.term, position),
             syntax::sort_follows(top.term, position, top.sort_known));
        continue;
      }
      if (level(top.term) == Level::Primary)
        text_ += category(top.term.kind()) == Category::Array ? ']' : ')';
      if (needs_annotation(top.term, top.sort_known)) annotate(top.term);
      if (top.bracketed) text_ += ')';
      for (Term bound : binders(top.term)) unbind(bound);
      stack_.pop_back();
    }
  }

  Level level(Term term) const {
    const bool call = defined_.contains(term) || (ite_as_call_ && term.is(Kind::Ite));
    return call ? Level::Primary : level_of(syntax::written_kind(term));
  }

  static bool needs_annotation(Term term, bool sort_known) {
    return !sort_known && syntax::takes_sort_from_context(term);
  }

  void annotate(Term term) { text_.append(" : ").append(print_sort(term.sort())).append(")"); }

  bool needs_brackets(Term parent, std::size_t position) const {
    const Term child = parent[position];
    const Level outer = level(parent);
    const Level inner = level(child);
    const bool indexed = position == 0 && is_array_access(parent);
    if (outer == Level::Primary) return indexed && inner != Level::Primary;
    if (outer == Level::Choice) {
      return position == 2 ? inner == Level::And || inner == Level::Or : inner == Level::Choice;
    }
    if (inner == Level::Choice) return true;
    if (outer == Level::Minus) return inner != Level::Primary || child.is(Kind::Numeral);
    if (outer == Level::Unary) return syntax::is_infix(inner);
    if (inner == Level::Unary && category(child.kind()) == Category::Quantifier) return true;
    // Tools differ on the order of the binary operators of formulas, so none is left to it.
    if (outer < Level::Unary) return inner < Level::Unary;
    const bool chains = position == 0 && outer != Level::Comparison;
    return inner < outer || (inner == outer && !chains);
  }

  /// Writes all that comes before the first operand.
  void open(Term term, bool bracketed, bool sort_known) {
    if (const auto use = defined_.find(term); use != defined_.end()) return write_use(use->second);
    if (bracketed) text_ += '(';
    if (needs_annotation(term, sort_known)) text_ += '(';
    if (term.size() == 0) {
      text_ += leaf_text(term);
      if (needs_annotation(term, sort_known)) annotate(term);
      if (bracketed) text_ += ')';
      return;
    }
    if (level(term) == Level::Primary) {
      open_call(term);
    } else if (level(term) != Level::Choice && !syntax::is_infix(level(term))) {
      text_ += print_operator(term);
    }
    for (Term bound : binders(term)) {
      bind(bound);
      text_ += " " + leaf_text(bound) + " : " + print_sort(bound.sort());
    }
    if (!binders(term).empty()) text_ += " . ";
    stack_.push_back({term, first_operand(term), bracketed, sort_known});
  }

  void open_call(Term term) {
    if (term.is(Kind::ConstArray)) text_ += "[else ";
    if (category(term.kind()) == Category::Array) return;
    const std::string name =
        term.is(Kind::Apply) ? print_operand_name(term.symbol().name()) : print_operator(term);
    const bool of_bits = category(term.kind()) == Category::Bits || is_bit_order(term.kind());
    if (of_bits && (!declares_bits_ || taken_.contains(name))) text_ += "Bits.";
    text_.append(name).append("(");
    for (const std::uint32_t index : indices_of(term))
      text_.append(std::to_string(index)).append(", ");
  }

  void separate(Term term, std::size_t position) {
    const Level own = level(term);
    const bool first = position == first_operand(term);
    if (own == Level::Choice) text_ += first ? "if " : position == 1 ? " then " : " else ";
    if (own == Level::Primary && !first) {
      text_ += category(term.kind()) != Category::Array ? ", " : position == 1 ? "[" : " := ";
    }
    if (syntax::is_infix(own) && !first) text_.append(" ").append(print_operator(term)).append(" ");
    const bool letter = own == Level::Unary && is_temporal(term.kind());
    if (letter && !needs_brackets(term, position)) text_ += ' ';
  }

  void write_use(const Use& use) {
    text_ += use.name;
    for (const Term& parameter : use.parameters) {
      text_.append(&parameter == use.parameters.data() ? "(" : ", ").append(leaf_text(parameter));
    }
    if (!use.parameters.empty()) text_ += ')';
  }

  static std::span<const Term> binders(Term term) {
    const bool quantifier = category(term.kind()) == Category::Quantifier;
    return term.children().first(quantifier ? term.size() - 1 : 0);
  }

  std::string leaf_text(Term leaf) const {
    const auto found = bound_names_.find(leaf);
    if (found == bound_names_.end() || found->second.empty()) return print_leaf(leaf);
    return print_operand_name(found->second.back());
  }

  void bind(Term bound) { bound_names_[bound].push_back(take_name(bound.symbol().name(), false)); }

  void unbind(Term bound) {
    taken_.erase(bound_names_[bound].back());
    bound_names_[bound].pop_back();
  }

  std::string take_name(const std::string& stem, bool numbered) {
    if (!numbered && taken_.insert(stem).second) return stem;
    while (true) {
      std::string name = stem + "_" + std::to_string(++suffixes_[stem]);
      if (taken_.insert(name).second) return name;
    }
  }

  bool ite_as_call_ = false;
  /// Without that, the name of an operator on bit-vectors could be read as a function's.
  bool declares_bits_ = false;
  std::string text_;
  std::vector<Frame> stack_;
  std::unordered_map<Term, Use> defined_;
  std::unordered_map<Term, std::vector<std::string>> bound_names_;
  std::unordered_set<std::string> taken_;
  std::unordered_map<std::string, std::size_t> suffixes_;
};

template <class Items, class Name>
std::string join(const Items& items, Name&& name) {
  std::string text;
  for (const auto& item : items) text += (text.empty() ? "" : ", ") + name(item);
  return text;
}

std::string declaration(Sort sort) {
  if (sort.kind() == SortKind::Uninterpreted) return "sort " + print_name(sort.name());
  return "enum " + print_name(sort.name()) + " { " + join(sort.values(), print_name) + " }";
}

std::string declaration(Symbol symbol) {
  const std::string name = print_name(symbol.name());
  const std::string result = " : " + print_sort(symbol.sort());
  if (symbol.role() == Role::Variable) return "var " + name + result;
  if (symbol.role() == Role::Constant) return "const " + name + result;
  const std::string head = name + "(" + join(symbol.parameters(), print_sort) + ")";
  return symbol.sort().is_bool() ? "pred " + head : "fun " + head + result;
}

}  // namespace

std::string print(Term term) { return Printer().with_defines(term, most_repeated_in_term, " "); }

std::string print_definition(Term body) { return Printer().as_definition(body); }

std::string print(const Problem& problem) {
  std::string text;
  if (problem.expected) {
    text = problem.expected == Verdict::Sat ? "# expect: sat\n" : "# expect: unsat\n";
  }
  Printer printer;
  for (Sort sort : problem.sorts) {
    text += declaration(sort) + ";\n";
    for (const std::string& value : sort.values()) printer.reserve(value);
  }
  for (Symbol symbol : problem.symbols) {
    text += declaration(symbol) + ";\n";
    printer.reserve(symbol.name());
  }
  return text + printer.with_defines(problem.formula, syntax::small_term_nodes, "\n") + "\n";
}

std::string print_name(std::string_view name) {
  if (syntax::is_plain_name(name)) return std::string(name);
  std::string braced = "{";
  for (const char byte : name) {
    if (byte == '}' || byte == '\\') braced += '\\';
    braced += byte;
  }
  return braced + "}";
}

std::string print_sort(Sort sort) {
  const auto scalar = [](Sort one) { return one.is_bits() ? one.name() : print_name(one.name()); };
  const std::string closing(sort.array_depth(), ']');
  std::string text;
  for (; sort.is_array(); sort = sort.element()) text += "Array[" + scalar(sort.index()) + ", ";
  return text + scalar(sort) + closing;
}

std::string element_name(Sort sort, std::size_t index) {
  if (sort.kind() == SortKind::Enumeration) return sort.values().at(index);
  return sort.name() + "#" + std::to_string(index);
}

}  // namespace ltlrace
