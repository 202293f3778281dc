#include "engine/strategies/invariants/vocabulary.h"

#include <algorithm>
#include <map>

#include "engine/logic/linear.h"
#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

constexpr std::size_t most_atoms = 2000;
constexpr std::size_t most_quantities = 256;
constexpr std::size_t most_paired = 6;   // Quantities that are also taken two at a time.
constexpr std::size_t most_numbers = 8;  // Rates of one variable, or shared thresholds.
constexpr std::size_t most_updates = 3;  // Of one variable.

/// What a term reads: a set of these.
constexpr int reads_now = 1;
constexpr int reads_next = 2;
constexpr int reads_other = 4;  // A variable that leaves no trace in the next state.

bool is_comparison(Term term) { return category(term.kind()) == Category::Comparison; }
bool is_quantified(Term term) { return category(term.kind()) == Category::Quantifier; }

class Survey {
 public:
  Survey(TermStore& store, const Machine& machine, Wealth wealth)
      : store_(store), wealth_(wealth), terms_(subterms(machine.state)) {
    note_reads(machine.latches());
    for (Term latch : machine.latches()) add_leaf(latch);
    for (Term term : terms_) {
      if (term.size() == 0 && term.symbol() && reads_[term] != reads_other) add_leaf(term);
    }
    result_.flags = result_.predicates.size();
    find_atoms(machine.state);
  }

  Vocabulary run() {
    if (wealth_ == Wealth::Polynomial) add_products();
    for (Term atom : atoms_) read_atom(atom);
    add_identities();
    std::stable_partition(result_.quantities.begin(), result_.quantities.end(),
                          [](Term t) { return t.sort().is_int(); });
    if (wealth_ != Wealth::Polynomial) add_directions();
    return std::move(result_);
  }

 private:
  /// A variable that is copied into a latch, as for `prev`, counts as one.
  void note_reads(const std::vector<Term>& latches) {
    std::unordered_set<Term> kept(latches.begin(), latches.end());
    for (Term term : terms_) {
      if (!term.is(Kind::Equal)) continue;
      if (term[0].is(Kind::Next)) kept.insert(term[1]);
      if (term[1].is(Kind::Next)) kept.insert(term[0]);
    }
    for (Term term : terms_) {
      int reads = 0;
      for (Term child : term.children()) reads |= reads_[child];
      if (term.is(Kind::Variable)) reads = kept.contains(term) ? reads_now : reads_other;
      if (term.is(Kind::Next)) {
        reads = reads_next;
        unshifted_.emplace(term, term[0]);
      }
      reads_[term] = reads;
    }
  }

  void find_atoms(Term root) {
    TermTable<char> seen;
    const auto done = [&](Term term) {
      const bool atom = is_comparison(term) || is_quantified(term) || term.is(Kind::Apply);
      if (atom && seen[term] == 0 && atoms_.size() < most_atoms) atoms_.push_back(term);
      if (atom) seen[term] = 1;
      return seen[term] != 0;
    };
    post_order(root, done, [&](Term term) { seen[term] = 1; });
  }

  /// The term over the current state, if it reads only that or only the next.
  Term in_one_state(Term term) {
    const int reads = reads_[term];
    if (reads == reads_next) return substitute(store_, term, unshifted_);
    return reads <= reads_now ? term : Term();
  }

  void add_leaf(Term leaf) {
    if (leaf.is(Kind::Bound)) return;
    if (leaf.sort().is_bool()) return add_predicate(leaf);
    if (leaf.sort().is_numeric()) return add_quantity(leaf);
    if (known_.insert(leaf).second) individuals_.push_back(leaf);
  }

  void add_predicate(Term formula) {
    if (formula.is(Kind::True) || formula.is(Kind::False)) return;
    if (known_.insert(formula).second) result_.predicates.push_back(formula);
  }

  void add_quantity(Term term) {
    if (wealth_ == Wealth::Atoms || term.is(Kind::Numeral)) return;
    if (result_.quantities.size() == most_quantities) return;
    if (known_.insert(term).second) result_.quantities.push_back(term);
  }

  void add_products() {
    const std::vector<Term> factors = result_.quantities;
    if (factors.size() > most_paired) return;
    for (Term a : factors) {
      for (Term b : factors) {
        if (a <= b && a.sort() == b.sort()) add_quantity(store_.make(Kind::Multiply, {a, b}));
      }
    }
  }

  void add_identities() {
    individuals_.resize(std::min(individuals_.size(), most_paired));
    for (Term a : individuals_) {
      for (Term b : individuals_) {
        if (a < b && a.sort() == b.sort() && !known_.contains(equality(store_, b, a))) {
          add_predicate(equality(store_, a, b));
        }
      }
    }
  }

  /// A comparison gives a form for its part in each state, and perhaps the rate of a variable.
  void read_atom(Term atom) {
    if (const Term formula = in_one_state(atom)) add_predicate(formula);
    if (!is_comparison(atom) || !atom[0].sort().is_numeric()) return;
    const Linear whole = difference_of(atom);
    Linear now{whole.constant, {}};
    Linear next = now;
    for (const auto& [unknown, factor] : whole.addends) {
      const Term term = in_one_state(unknown);
      if (!term) continue;
      add_quantity(term);
      (reads_[unknown] == reads_next ? next : now).addends.push_back({term, factor});
    }
    if (now.addends.size() == 1 && next.addends.size() == 1 && !whole.constant.is_zero() &&
        now.addends[0].unknown == next.addends[0].unknown) {
      std::set<Number>& rates = rates_[now.addends[0].unknown];
      if (rates.size() < most_numbers) rates.insert(whole.constant / now.addends[0].factor);
    }
    if (next.addends.size() == 1) note_update(next.addends[0], now);
    if (numbers_.size() < most_numbers) numbers_.insert(whole.constant.abs());
    forms_.push_back(std::move(now));
    forms_.push_back(std::move(next));
  }

  /// Reads a comparison as if it gave the next value of one quantity.
  void note_update(const Linear::Addend& target, Linear rest) {
    rest.tidy();
    rest.scale(-1 / target.factor);
    std::vector<Linear>& known = updates_[target.unknown];
    if (known.size() < most_updates) known.push_back(std::move(rest));
  }

  void add_directions() {
    const std::vector<Term>& quantities = result_.quantities;
    for (std::size_t i = 0; i < quantities.size(); ++i) index_.emplace(quantities[i], i);
    for (Term quantity : quantities) add_form(Linear::of(quantity));
    for (const Linear& form : forms_) add_form(form);
    if (wealth_ == Wealth::Pairs && quantities.size() <= most_paired) {
      for (Term a : quantities) {
        for (const Number& number : numbers_) add_form({number, {{a, 1}}});
        for (const Number& number : numbers_) add_form({-number, {{a, 1}}});
        for (Term b : quantities) {
          if (a < b) add_pair(a, b);
          if (a != b) add_eigenforms(a, b);
        }
      }
    }
    for (auto& [factors, thresholds] : directions_) {
      result_.directions.push_back({factors, std::move(thresholds)});
    }
  }

  /// Their sum, their difference, and each form that stands still while both move at their rates.
  void add_pair(Term a, Term b) {
    add_form({0, {{a, 1}, {b, 1}}});
    add_form({0, {{a, 1}, {b, -1}}});
    for (const Number& of_a : rates_[a]) {
      for (const Number& of_b : rates_[b]) add_form({0, {{a, of_b}, {b, -of_a}}});
    }
  }

  /// If a' = αa + μb and b' = λb, then a step only scales a + μ/(α - λ) b.
  void add_eigenforms(Term a, Term b) {
    for (const Linear& of_a : updates_[a]) {
      for (const Linear& of_b : updates_[b]) {
        const Number gap = of_a.factor_of(a) - of_b.factor_of(b);
        if (!gap.is_zero()) add_form({0, {{a, 1}, {b, of_a.factor_of(b) / gap}}});
      }
    }
  }

  /// Seeks bounds both ways on the form without its constant, with the form's zero as a threshold.
  void add_form(Linear form) {
    form.tidy();
    if (form.is_constant()) return;
    form.scale(1 / form.content());
    for (int side = 0; side < 2; ++side, form.scale(-1)) {
      Direction::Factors factors;
      for (const auto& [unknown, factor] : form.addends) {
        if (!index_.contains(unknown)) return;
        factors.emplace_back(index_.at(unknown), factor);
      }
      directions_[factors].insert({0, -form.constant});
    }
  }

  TermStore& store_;
  Wealth wealth_;
  std::vector<Term> terms_;
  std::vector<Term> atoms_;
  std::vector<Term> individuals_;  // Of uninterpreted sorts.
  TermTable<int> reads_;
  TermMap unshifted_;
  std::unordered_set<Term> known_;
  std::vector<Linear> forms_;
  std::map<Term, std::set<Number>> rates_;
  std::map<Term, std::vector<Linear>> updates_;
  std::set<Number> numbers_;
  std::unordered_map<Term, std::size_t> index_;
  std::map<Direction::Factors, std::set<Number>> directions_;
  Vocabulary result_;
};

}  // namespace

Number Direction::at(const std::vector<Number>& quantities) const {
  Number sum;
  for (const auto& [index, factor] : factors) sum += factor * quantities[index];
  return sum;
}

Vocabulary make_vocabulary(TermStore& store, const Machine& machine, Wealth wealth) {
  return Survey(store, machine, wealth).run();
}

}  // namespace ltlrace
