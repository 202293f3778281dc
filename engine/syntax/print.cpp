#include "engine/syntax/print.h"

#include <algorithm>
#include <optional>
#include <vector>

#include "engine/syntax/lexer.h"
#include "engine/syntax/precedence.h"

namespace ltlrace {
namespace {

using syntax::Level;
using syntax::level_of;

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
      if (term.sort().is_int()) return term.number().str();
      if (auto decimal = as_decimal(term.number())) return *std::move(decimal);
      return "(" + term.number().numerator().str() + ".0 / " + term.number().denominator().str() +
             ".0)";
    case Kind::Element: return print_name(element_name(term.sort(), term.index()));
    case Kind::Stepped:
      return print_name(term.symbol().name()) + "@" + std::to_string(term.index());
    default: return print_name(term.symbol().name());
  }
}

bool needs_brackets(Term parent, std::size_t position) {
  const Term child = parent[position];
  const Level outer = level_of(parent.kind());
  const Level inner = level_of(child.kind());
  if (outer == Level::Primary) return false;
  if (outer == Level::Minus) return inner != Level::Primary || child.is(Kind::Numeral);
  if (outer == Level::Unary) return syntax::is_infix(inner);
  if (category(child.kind()) == Category::Quantifier) return true;
  // Tools differ on the order of the binary operators of formulas, so none is left to it.
  if (outer < Level::Unary) return inner < Level::Unary;
  const bool chains = position == 0 && outer != Level::Comparison;
  return inner < outer || (inner == outer && !chains);
}

class Printer {
 public:
  std::string run(Term root) {
    open(root, false);
    while (!stack_.empty()) {
      Frame& top = stack_.back();
      if (top.next < top.term.size()) {
        const std::size_t position = top.next++;
        separate(top.term, position);
        open(top.term[position], needs_brackets(top.term, position));
      } else {
        if (level_of(top.term.kind()) == Level::Primary) text_ += ')';
        if (top.bracketed) text_ += ')';
        stack_.pop_back();
      }
    }
    return std::move(text_);
  }

 private:
  struct Frame {
    Term term;
    std::size_t next;
    bool bracketed;
  };

  /// Writes all that comes before the first operand.
  void open(Term term, bool bracketed) {
    if (bracketed) text_ += '(';
    if (term.size() == 0) {
      text_.append(print_leaf(term)).append(bracketed ? ")" : "");
      return;
    }
    const Level level = level_of(term.kind());
    if (term.is(Kind::Apply)) text_ += print_name(term.symbol().name());
    if (!syntax::is_infix(level)) text_ += info(term.kind()).text;
    if (level == Level::Primary) text_ += '(';
    const bool quantifier = category(term.kind()) == Category::Quantifier;
    if (quantifier) write_binders(term);
    stack_.push_back({term, quantifier ? term.size() - 1 : 0, bracketed});
  }

  void write_binders(Term quantifier) {
    for (Term bound : quantifier.children().first(quantifier.size() - 1)) {
      text_ += " " + print_leaf(bound) + " : " + print_name(bound.sort().name());
    }
    text_ += " . ";
  }

  void separate(Term term, std::size_t position) {
    const Level level = level_of(term.kind());
    if (level == Level::Primary && position > 0) text_ += ", ";
    if (syntax::is_infix(level) && position > 0) {
      text_.append(" ").append(info(term.kind()).text).append(" ");
    }
    const bool letter = level == Level::Unary && category(term.kind()) >= Category::Future;
    if (letter && !needs_brackets(term, 0)) text_ += ' ';
  }

  std::string text_;
  std::vector<Frame> stack_;
};

template <class Items, class Name>
std::string join(const Items& items, Name&& name) {
  std::string text;
  for (const auto& item : items) text += (text.empty() ? "" : ", ") + print_name(name(item));
  return text;
}

std::string declaration(Sort sort) {
  if (sort.kind() == SortKind::Uninterpreted) return "sort " + print_name(sort.name());
  return "enum " + print_name(sort.name()) + " { " + join(sort.values(), std::identity()) + " }";
}

std::string declaration(Symbol symbol) {
  const std::string name = print_name(symbol.name());
  const std::string result = " : " + print_name(symbol.sort().name());
  if (symbol.role() == Role::Variable) return "var " + name + result;
  if (symbol.role() == Role::Constant) return "const " + name + result;
  const std::string head =
      name + "(" + join(symbol.parameters(), [](Sort sort) { return sort.name(); }) + ")";
  return symbol.sort().is_bool() ? "pred " + head : "fun " + head + result;
}

}  // namespace

std::string print(Term term) { return Printer().run(term); }

std::string print(const Problem& problem) {
  std::string text;
  if (problem.expected) {
    text = problem.expected == Verdict::Sat ? "# expect: sat\n" : "# expect: unsat\n";
  }
  for (Sort sort : problem.sorts) text += declaration(sort) + ";\n";
  for (Symbol symbol : problem.symbols) text += declaration(symbol) + ";\n";
  return text + print(problem.formula) + "\n";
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

std::string element_name(Sort sort, std::size_t index) {
  if (sort.kind() == SortKind::Enumeration) return sort.values().at(index);
  return sort.name() + "#" + std::to_string(index);
}

}  // namespace ltlrace
