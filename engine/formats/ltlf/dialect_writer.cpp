#include "engine/formats/ltlf/dialect_writer.h"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "engine/logic/bounded.h"
#include "engine/logic/traverse.h"
#include "engine/syntax/parse.h"
#include "support/error.h"
#include "support/text.h"

namespace ltlrace::ltlf {
namespace {

/// The single steps that the bounded operators of one formula may be written out to.
constexpr std::int64_t most_written_steps = 1'000'000;

class DialectWriter {
 public:
  DialectWriter(Problem& problem, const Spellings& spellings)
      : problem_(problem), store_(*problem.store), spellings_(spellings) {}

  std::string write() {
    for (const Term term : subterms(problem_.formula)) refuse_inexpressible(term);
    TermMap memo;
    const Term formula = transform(problem_.formula, memo, [&](Term term, auto operands) {
      return category(term.kind()) == Category::Comparison
                 ? comparison(term, operands)
                 : rewrite(store_.rebuild(term, operands));
    });
    choose_names();
    refuse_if_too_long(formula);
    return text_of(formula) + "\n";
  }

 private:
  [[noreturn]] void refuse(const std::string& what) const {
    throw InputError("the LTLf of " + std::string(spellings_.tool) + " cannot express " + what);
  }

  void refuse_inexpressible(Term term) const {
    const Category group = category(term.kind());
    const std::string word = quote(info(term.kind()).text);
    if (const Symbol symbol = term.symbol()) {
      const std::string name = quote(symbol.name());
      if (symbol.role() == Role::Function) refuse("functions and predicates, such as " + name);
      if (symbol.role() == Role::Bound) refuse("quantifiers, such as that over " + name);
      if (!symbol.sort().is_bool())
        refuse("data, such as " + name + " of sort " + abridge(symbol.sort().name()));
      if (symbol.role() == Role::Constant) refuse("rigid constants, such as " + name);
    }
    if (group == Category::Array) refuse("arrays");
    if (group == Category::Past || term.is(Kind::Prev) || term.is(Kind::WeakPrev)) {
      refuse("the past, such as " + word);
    }
    if (group == Category::Comparison && !term[0].sort().is_bool()) {
      refuse("comparisons of data, such as " + word);
    }
    if (group != Category::Comparison) return;
    for (const Term side : term.children()) {
      if (!side.has(Trait::Shift)) continue;
      if (category(side.kind()) == Category::Shift && side[0].size() == 0) continue;
      refuse("'next' of anything but a proposition, or inside 'if'");
    }
  }

  /// An atom is false if a strong shift leaves the word, and else true if a weak one does.
  Term comparison(Term original, std::span<const Term> sides) {
    Term inside = store_.make(Kind::Iff, sides);
    if (original.is(Kind::Distinct)) inside = store_.make(Kind::Not, {inside});
    if (!original.has(Trait::Shift)) return inside;
    const bool strong = original[0].is(Kind::Next) || original[1].is(Kind::Next);
    return store_.make(strong ? Kind::And : Kind::Implies,
                       {store_.make(Kind::Tomorrow, {store_.boolean(true)}), inside});
  }

  /// The term without an outermost operator that the tool lacks.
  Term rewrite(Term term) {
    if (term.is(Kind::Next)) return store_.make(Kind::Tomorrow, {term[0]});
    if (term.is(Kind::WeakNext)) return store_.make(Kind::WeakTomorrow, {term[0]});
    if (is_bounded(term.kind())) {
      steps_ += window_of(term).high;
      if (steps_ > most_written_steps) refuse("bounds that add up to more than 1,000,000 steps");
      return expand_window(store_, term);
    }
    if (term.is(Kind::Ite)) {
      return store_.make(Kind::And, {store_.make(Kind::Implies, {term[0], term[1]}),
                                     store_.make(Kind::Or, {term[0], term[2]})});
    }
    if (term.is(Kind::WeakUntil) && !spellings_.has_weak_until) {
      return store_.make(Kind::Release, {term[1], store_.make(Kind::Or, term.children())});
    }
    if (term.is(Kind::StrongRelease) && !spellings_.has_strong_release) {
      return store_.make(Kind::Until, {term[1], store_.make(Kind::And, term.children())});
    }
    return term;
  }

  /// Names that need no change keep their spelling, and the others give way to them.
  void choose_names() {
    std::unordered_set<std::string> taken;
    std::size_t suffix = 1;
    for (const bool unchanged : {true, false}) {
      for (const Symbol symbol : problem_.symbols) {
        std::string name = spellings_.spell(symbol.name());
        if (symbol.role() != Role::Variable || (name == symbol.name()) != unchanged) continue;
        while (!taken.insert(name).second) {
          name = spellings_.spell(symbol.name() + "_" + std::to_string(++suffix));
        }
        names_.emplace(store_.leaf(symbol), std::move(name));
      }
    }
  }

  std::string_view spelling(Term term) const {
    if (term.is(Kind::Variable)) return names_.at(term);
    if (term.is(Kind::Tomorrow)) return spellings_.strong_next;
    if (term.is(Kind::WeakTomorrow)) return spellings_.weak_next;
    const KindInfo& about = info(term.kind());
    return about.category == Category::Leaf ? about.smtlib : about.text;
  }

  /// These tools have no definitions, so a shared subformula is written out each time.
  void refuse_if_too_long(Term formula) const {
    std::unordered_map<Term, std::size_t> sizes;
    for (const Term term : subterms(formula)) {
      std::size_t size = spelling(term).size();
      for (const Term child : term.children()) size += sizes.at(child) + spelling(term).size() + 4;
      if (size > max_formula_bytes) refuse("this formula within the limit of 256 MB");
      sizes.emplace(term, size);
    }
  }

  std::string text_of(Term formula) const {
    std::string text;
    // Under a prefix operator, and for a binary formula anywhere.
    const auto bracketed = [](Term parent, Term child) {
      return child.size() > 1 || (parent.size() == 1 && !parent.is(Kind::Not));
    };
    std::vector<std::pair<Term, std::size_t>> stack = {{formula, 0}};
    while (!stack.empty()) {
      const Term term = stack.back().first;
      const std::size_t done = stack.back().second++;
      if (done == 0 && term.size() < 2) text += spelling(term);
      if (done > 0 && bracketed(term, term[done - 1])) text += ')';
      if (done == term.size()) {
        stack.pop_back();
        continue;
      }
      if (done > 0) text.append(" ").append(spelling(term)).append(" ");
      if (bracketed(term, term[done])) text += '(';
      stack.emplace_back(term[done], 0);
    }
    return text;
  }

  Problem& problem_;
  TermStore& store_;
  const Spellings& spellings_;
  std::unordered_map<Term, std::string> names_;
  std::int64_t steps_ = 0;
};

}  // namespace

std::string write_dialect(Problem& problem, const Spellings& spellings) {
  return DialectWriter(problem, spellings).write();
}

bool is_lower_case_name(std::string_view name) {
  return !name.empty() && name[0] >= 'a' &&
         name.find_first_not_of(lower_case_name_bytes) == name.npos;
}

}  // namespace ltlrace::ltlf
