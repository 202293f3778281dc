#include "engine/formats/ltlf/dialect.h"

#include <algorithm>
#include <unordered_map>
#include <vector>

#include "engine/formats/assemble.h"
#include "engine/logic/bounded.h"
#include "engine/syntax/parse.h"
#include "support/text.h"
#include "support/unicode.h"

namespace ltlrace::ltlf {
namespace {

bool is_word_byte(char byte) {
  return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') ||
         (byte >= '0' && byte <= '9') || byte == '_';
}

/// The operator of `steps`, in terms of ours, whose windows hold only the states that exist.
Term bounded_formula(TermStore& store, Kind kind, const Steps& steps, Term operand) {
  const auto after = [&](bool strong, std::int64_t count, Term formula) {
    const Kind jump = strong ? Kind::BoundedEventually : Kind::BoundedAlways;
    return make_bounded(store, jump, count, count, {formula});
  };
  if (!steps.high) return after(steps.strong, steps.low, store.make(kind, {operand}));
  if (steps.low == steps.high) return after(steps.strong, steps.low, operand);
  const bool some = kind == Kind::Eventually;
  const Term window =
      make_bounded(store, with_bounds(kind).value(), steps.low, *steps.high, {operand});
  if (some == steps.strong) return window;
  // Weak steps let F succeed, and strong ones make G fail, where the word ends before the window.
  return store.make(some ? Kind::Or : Kind::And,
                    {window, after(steps.strong, *steps.high, store.boolean(steps.strong))});
}

class DialectParser {
 public:
  DialectParser(const Source& source, const std::function<Token(Scanner&)>& next_token,
                Problem& problem)
      : scanner_(source), next_token_(next_token), problem_(problem), store_(*problem.store) {}

  void read() {
    do {
      for (advance(); at(Part::Prefix) || at(Part::Open); advance()) push(1);
      operands_.push_back({read_leaf(), token_.begin});
      for (advance(); at(Part::Close); advance()) close_bracket();
    } while (read_infix());
    if (!at(Part::End)) expected("a binary operator, such as '&'");
    while (pending_.size() > 1 && pending_.back().lexeme.part != Part::Open) reduce();
    if (!pending_.empty() && pending_.back().lexeme.part == Part::Open) {
      expected("')'", scanner_.source().note(pending_.back().begin, "this '(' is still open"));
    }
    if (!pending_.empty() && pending_.back().lexeme.kind != Kind::And) reduce();
    Place place;
    for (const Operand& operand : operands_) {
      place = scanner_.source().place(operand.begin, place);
      problem_.conjuncts.push_back({operand.formula, place.line, place.column});
    }
    problem_.formula = conjoin(store_, problem_.conjuncts);
  }

 private:
  struct Operand {
    Term formula;
    Offset begin;
  };

  /// An open bracket, or an operator whose last operand is being read.
  struct Pending {
    Lexeme lexeme;
    std::optional<Steps> steps;
    Offset begin;
    std::size_t arity;
  };

  void advance() {
    scanner_.skip_blanks();
    token_ = next_token_(scanner_);
  }
  bool at(Part part) const { return token_.lexeme.part == part; }

  [[noreturn]] void expected(const std::string& what, std::string_view notes = {}) const {
    const std::string found =
        at(Part::End) ? "the text ends" : "found " + quote(token_.lexeme.text);
    scanner_.source().fail(token_.begin, "expected " + what + ", but " + found, notes);
  }

  Term read_leaf() {
    if (at(Part::Constant)) return store_.boolean(token_.lexeme.kind == Kind::True);
    if (at(Part::Last)) return store_.make(Kind::WeakTomorrow, {store_.boolean(false)});
    if (!at(Part::Name)) expected("a formula");
    Term& leaf = propositions_[token_.name];
    if (!leaf) {
      leaf = store_.fresh(Role::Variable, names_.claim(token_.name), Sort::boolean());
      problem_.symbols.push_back(leaf.symbol());
    }
    return token_.negated ? store_.make(Kind::Not, {leaf}) : leaf;
  }

  void push(std::size_t arity) {
    if (pending_.size() == max_nesting) {
      scanner_.source().fail(token_.begin, "the nesting is deeper than the limit of 2,000,000");
    }
    pending_.push_back({token_.lexeme, token_.steps, token_.begin, arity});
  }

  void close_bracket() {
    while (!pending_.empty() && pending_.back().lexeme.part != Part::Open) reduce();
    if (pending_.empty()) scanner_.source().fail(token_.begin, "this ')' closes nothing");
    operands_.back().begin = pending_.back().begin;
    pending_.pop_back();
  }

  bool read_infix() {
    if (!at(Part::Infix)) return false;
    const Lexeme& next = token_.lexeme;
    const bool chains =
        next.kind == Kind::And || next.kind == Kind::Or || next.grouping == Grouping::AllEqual;
    for (; !pending_.empty() && pending_.back().lexeme.part != Part::Open; reduce()) {
      const Lexeme& earlier = pending_.back().lexeme;
      if (earlier.part == Part::Prefix || earlier.level > next.level) continue;
      if (earlier.level < next.level || next.grouping == Grouping::Right) break;
      if (!chains) continue;
      ++pending_.back().arity;
      return true;
    }
    push(2);
    return true;
  }

  void reduce() {
    const Pending done = pending_.back();
    pending_.pop_back();
    const std::span<const Operand> taken = std::span(operands_).last(done.arity);
    const Offset begin = std::min(done.begin, taken.front().begin);
    std::vector<Term> formulas;
    formulas.reserve(taken.size());
    for (const Operand& operand : taken) formulas.push_back(operand.formula);
    operands_.resize(operands_.size() - done.arity);
    operands_.push_back({combine(done, formulas), begin});
  }

  Term combine(const Pending& operation, std::span<const Term> formulas) {
    const Kind kind = operation.lexeme.kind;
    if (operation.steps) return bounded_formula(store_, kind, *operation.steps, formulas[0]);
    if (kind == Kind::Distinct) return store_.make(Kind::Not, {store_.make(Kind::Iff, formulas)});
    if (kind != Kind::Iff) return store_.make(kind, formulas);
    std::vector<Term> links;
    for (std::size_t i = 0; i + 1 < formulas.size(); ++i) {
      links.push_back(store_.make(Kind::Iff, formulas.subspan(i, 2)));
    }
    return conjoin(store_, links);
  }

  Scanner scanner_;
  const std::function<Token(Scanner&)>& next_token_;
  Problem& problem_;
  TermStore& store_;
  Token token_;
  Names names_;
  std::unordered_map<std::string, Term> propositions_;
  std::vector<Pending> pending_;
  std::vector<Operand> operands_;
};

}  // namespace

void Scanner::skip_blanks() {
  skip(std::min(rest().size(), rest().find_first_not_of(" \t\r\n\f\v")));
}

bool Scanner::accept(std::string_view text) {
  if (!rest().starts_with(text)) return false;
  skip(text.size());
  return true;
}

std::size_t Scanner::word_size(std::string_view others) const {
  const std::string_view text = rest();
  const auto belongs = [&](char byte) {
    return is_word_byte(byte) || others.find(byte) != text.npos;
  };
  return static_cast<std::size_t>(std::ranges::find_if_not(text, belongs) - text.begin());
}

const Lexeme* Scanner::longest(std::span<const Lexeme> lexemes) const {
  const std::string_view text = rest();
  const Lexeme* best = nullptr;
  for (const Lexeme& lexeme : lexemes) {
    if (text.empty() || text[0] != lexeme.text[0] || !text.starts_with(lexeme.text)) continue;
    if (!best || lexeme.text.size() > best->text.size()) best = &lexeme;
  }
  return best;
}

Token Scanner::take(const Lexeme& lexeme) {
  Token token = {lexeme, at_};
  skip(lexeme.text.size());
  return token;
}

Token Scanner::take_name(std::size_t size) {
  Token token = take({rest().substr(0, size), Part::Name});
  token.name = token.lexeme.text;
  return token;
}

void Scanner::fail_as_unknown(std::string_view tool) const {
  const std::string_view character = rest().substr(0, first_character(rest()).size);
  fail(quote(character) + " has no meaning here in the LTLf of " + std::string(tool));
}

Input read_dialect(const Source& source, const std::function<Token(Scanner&)>& next_token) {
  Input input;
  DialectParser(source, next_token, input.problem).read();
  return input;
}

bool has_word(std::string_view text, std::string_view word) {
  for (std::size_t at = text.find(word); at != text.npos; at = text.find(word, at + 1)) {
    const std::size_t end = at + word.size();
    const bool joined =
        (at > 0 && is_word_byte(text[at - 1])) || (end < text.size() && is_word_byte(text[end]));
    if (!joined) return true;
  }
  return false;
}

}  // namespace ltlrace::ltlf
