#include "library/questions/monitoring/theory_atoms.h"

#include <algorithm>

#include "engine/formats/assemble.h"
#include "engine/logic/bounded.h"
#include "engine/witness/evaluator.h"

namespace ltlrace::monitoring {
namespace {

bool is_of_theory(Sort sort) { return sort.is_bits() || sort.is_array(); }

/// The first and the last row that a term reads, counted from its own.
std::pair<std::int64_t, std::int64_t> rows_read(Term root) {
  std::map<Term, std::pair<std::int64_t, std::int64_t>> ranges;
  for (const Term term : subterms(root)) {
    std::int64_t step = 0;
    if (const auto fixed = fixed_step_of(term)) step = fixed->distance;
    if (category(term.kind()) == Category::Shift)
      step = term.is(Kind::Next) || term.is(Kind::WeakNext) ? 1 : -1;
    auto& [first, last] = ranges[term];
    for (const Term child : term.children()) {
      first = std::min(first, ranges.at(child).first + step);
      last = std::max(last, ranges.at(child).second + step);
    }
  }
  return ranges.at(root);
}

}  // namespace

TheoryAtoms::TheoryAtoms(conformance::Queries& queries, Problem& problem, Term formula,
                         std::vector<Symbol> columns)
    : queries_(queries), problem_(problem), store_(queries.store()), columns_(std::move(columns)) {
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    if (!is_of_theory(columns_[i].sort())) plain_.push_back(i);
  }
  std::unordered_set<Term> with_theory;
  for (const Term term : subterms(formula)) {
    const auto has_theory = [&](Term child) { return with_theory.contains(child); };
    if (is_of_theory(term.sort()) || std::ranges::any_of(term.children(), has_theory))
      with_theory.insert(term);
  }
  std::vector<Term> atoms;
  TermMap replaced;
  const auto done = [&](Term term) {
    if (!with_theory.contains(term)) replaced.emplace(term, term);
    if (replaced.contains(term)) return true;
    const bool opens = builds_formulas(term.kind()) || term.is(Kind::Ite);
    if (opens && category(term.kind()) != Category::Quantifier) return false;
    replaced.emplace(term, replace(atoms.emplace_back(term)));
    return true;
  };
  post_order(formula, done, [&](Term term) {
    std::vector<Term> parts;
    for (const Term child : term.children()) parts.push_back(replaced.at(child));
    replaced.emplace(term, store_.rebuild(term, parts));
  });
  formula_ = replaced.at(formula);
  if (atoms.empty()) return;
  // The evaluator takes any subformula of this.
  problem.formula = conjoin(store_, atoms);
  std::erase_if(problem.symbols, [](Symbol symbol) { return is_of_theory(symbol.sort()); });
}

/// The atom is settled when the case ends, or else in the last row that it reads.
Term TheoryAtoms::replace(Term atom) {
  const auto [first, last] = rows_read(atom);
  window_size_ = std::max(window_size_, static_cast<std::size_t>(last - first) + 1);
  const Term ends = store_.make(Kind::WeakTomorrow, {store_.boolean(false)});
  Term result;
  for (auto delay = static_cast<std::size_t>(last) + 1; delay-- > 0;) {
    const Term letter = store_.fresh(Role::Variable, "atom", Sort::boolean());
    letters_.push_back({letter.symbol(), atom, delay});
    result = !result ? letter
                     : store_.make(Kind::Or, {store_.make(Kind::And, {ends, letter}),
                                              store_.make(Kind::Tomorrow, {result})});
  }
  return result;
}

std::vector<Symbol> TheoryAtoms::abstract_columns() const {
  std::vector<Symbol> symbols;
  symbols.reserve(plain_.size() + letters_.size());
  for (const std::size_t column : plain_) symbols.push_back(columns_[column]);
  for (const Letter& letter : letters_) symbols.push_back(letter.proposition);
  return symbols;
}

Witness TheoryAtoms::witness_of(const Window& window) const {
  Witness word;
  word.length = window.size();
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    if (columns_[i].role() == Role::Constant) {
      word.constants.emplace(columns_[i], window.back()[i]);
    } else {
      for (const Row& row : window) word.variables[columns_[i]].push_back(row[i]);
    }
  }
  return word;
}

Row TheoryAtoms::advance(Window& window, Row row) {
  if (window.size() == window_size_) {
    std::rotate(window.begin(), window.begin() + 1, window.end());
    window.back() = row;
  } else {
    window.push_back(row);
  }
  if (letters_.empty()) return row;
  Row values;
  for (const std::size_t column : plain_) values.push_back(std::move(row[column]));
  const Witness word = witness_of(window);
  const SentenceOracle oracle = [&](Term sentence) { return queries_.satisfiable(sentence); };
  witness::Structure structure(problem_, word);
  witness::Evaluator evaluator(problem_, structure, oracle);
  for (const Letter& letter : letters_) {
    const witness::Truth truth =
        letter.delay < word.length ? evaluator.evaluate(letter.atom, word.length - 1 - letter.delay)
                                   : witness::Truth::False;
    if (truth == witness::Truth::Unknown)
      throw Unsupported("no solver settled whether the rows so far satisfy the formula");
    values.emplace_back(truth == witness::Truth::True ? 1 : 0);
  }
  return values;
}

}  // namespace ltlrace::monitoring
