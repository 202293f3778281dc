// Follows the formula and its negation. Exactly one of them accepts the rows so far, and the
// verdict is permanent if the other never can.
#include "engine/formats/format.h"
#include "engine/logic/simplify.h"
#include "library/questions/conformance/event_formula.h"
#include "library/questions/monitoring/automaton.h"
#include "library/questions/monitoring/continuation.h"
#include "library/questions/monitoring/follower.h"
#include "support/text.h"

namespace ltlrace::monitoring {
namespace {

using conformance::Binding;

class FormulaFollower final : public Follower {
 public:
  FormulaFollower(Input input, const std::string& name, Seconds limit)
      : input_(std::move(input)),
        store_(*input_.problem.store),
        bindings_(conformance::bind_formula(input_.problem, name, schema_)),
        queries_(store_),
        limit_(limit) {
    schema_.needs_defaults = true;
    number_texts(name);
  }

  const logs::Schema& schema() const override { return schema_; }

  // Where rows are events, further ones too have one activity each, and may lack values.
  void prepare(const logs::EventTable& table, const logs::EventDecoder& decoder) override {
    decoder_ = &decoder;
    has_events_ = table.has_activities();
    Term formula = input_.problem.formula;
    Term some = store_.boolean(false);
    std::vector<Term> alone;
    if (has_events_) {
      for (const Binding& binding : bindings_) {
        if (table.has_column(binding.index)) continue;
        const Term activity = store_.leaf(binding.symbol);
        alone.push_back(negation(store_, conjunction(store_, {some, activity})));
        some = disjunction(store_, {some, activity});
      }
      formula =
          conformance::guard_atoms(store_, formula, conformance::add_given(store_, bindings_));
    }
    std::vector<Symbol> columns;
    columns.reserve(bindings_.size());
    for (const Binding& binding : bindings_) columns.push_back(binding.symbol);
    atoms_ = std::make_unique<TheoryAtoms>(queries_, input_.problem, formula, columns);
    formula = atoms_->formula();
    const Term assumed = store_.make(Kind::Always, {conjunction(store_, alone)});
    for (const Term goal : {store_.make(Kind::Not, {formula}), formula}) {
      automata_.push_back(std::make_unique<Automaton>(queries_, input_.problem,
                                                      store_.make(Kind::And, {goal, assumed}),
                                                      atoms_->abstract_columns(), limit_));
      continuations_.emplace_back(queries_, *atoms_, *automata_.back(), limit_);
    }
  }

  Outlook advance(std::any& state, const logs::Event& event) override {
    if (!state.has_value()) state = Progress();
    auto& [window, states] = std::any_cast<Progress&>(state);
    const Row row = atoms_->advance(window, row_of(event, window));
    for (std::size_t i = 0; i < 2; ++i) automata_[i]->advance(states[i], row);
    const bool satisfied = automata_[1]->accepts(states[1]);
    if (automata_[0]->accepts(states[0]) == satisfied)
      throw std::logic_error("a formula and its negation agree on the rows so far");
    const std::size_t other = satisfied ? 0 : 1;
    std::optional<bool> reversible = automata_[other]->can_accept(states[other]);
    if (reversible == true && !atoms_->letters().empty() &&
        !continuations_[other].finds(window, states[other]))
      reversible.reset();
    return outlook_of(satisfied, reversible);
  }

 private:
  struct Progress {
    Window window;
    std::array<Automaton::State, 2> states;
  };

  // NOLINTNEXTLINE(misc-no-recursion): arrays nest at most `max_array_depth` deep.
  Sort with_numbered_texts(Sort sort) {
    if (!sort.is_array()) return sort.is_uninterpreted() ? Sort::integer() : sort;
    return store_.array(with_numbered_texts(sort.index()), with_numbered_texts(sort.element()));
  }

  /// Texts can only be equal or not, and there are infinitely many, so integers can stand for them.
  void number_texts(const std::string& name) {
    TermMap numbers;
    for (Binding& binding : bindings_) {
      const Symbol text = binding.symbol;
      if (!text.sort().mentions(SortKind::Uninterpreted)) continue;
      binding.symbol = store_.declare(text.role(), text.name(), with_numbered_texts(text.sort()));
      numbers.emplace(store_.leaf(text), store_.leaf(binding.symbol));
    }
    Term& formula = input_.problem.formula;
    formula = transform(formula, numbers, [&](Term term, std::span<const Term> parts) {
      if (term.is(Kind::Bound) && term.sort().is_uninterpreted()) {
        throw InputError(name + ": error: a quantifier over " + quote(term.sort().name()) +
                         " ranges over the texts of a whole case, so it cannot be monitored");
      }
      if (term.is(Kind::ConstArray))
        return store_.indexed(Kind::ConstArray, with_numbered_texts(term.sort()), parts[0]);
      return parts.empty() ? term : store_.rebuild(term, parts);
    });
  }

  Row row_of(const logs::Event& event, const Window& before) const {
    Row row;
    row.reserve(bindings_.size());
    for (const Binding& binding : bindings_) {
      const std::optional<Value>& value = event.values[binding.index];
      const logs::Field& field = schema_.fields[binding.index];
      if (field.constant && !before.empty()) {
        row.push_back(before.back()[row.size()]);
      } else if (!value && (field.constant || !has_events_)) {
        decoder_->fail(event.line, quote(field.name) + " has no value, which " +
                                       (field.constant ? "a constant needs in the first row"
                                                       : "each row needs unless rows are events"));
      } else if (binding.origin == Binding::Origin::Given) {
        row.emplace_back(value ? 1 : 0);
      } else {
        row.push_back(value.value_or(Value()));
      }
    }
    return row;
  }

  Input input_;
  TermStore& store_;
  logs::Schema schema_;
  std::vector<Binding> bindings_;
  conformance::Queries queries_;
  Seconds limit_;
  const logs::EventDecoder* decoder_ = nullptr;
  bool has_events_ = false;
  std::unique_ptr<TheoryAtoms> atoms_;
  /// That of the negation, and that of the formula.
  std::vector<std::unique_ptr<Automaton>> automata_;
  std::vector<ContinuationSearch> continuations_;
};

}  // namespace

std::unique_ptr<Follower> formula_follower(std::string_view text, const ReadOptions& reading,
                                           const Options& options) {
  Input input = read_input(text, reading);
  for (const std::string& warning : input.problem.warnings) options.on_warning(warning);
  return std::make_unique<FormulaFollower>(std::move(input), reading.name, options.limit);
}

}  // namespace ltlrace::monitoring
