// Follows the formula and its negation. Exactly one of them accepts the rows so far, and the
// verdict is permanent if the other never can.
#include "engine/formats/format.h"
#include "engine/logic/simplify.h"
#include "library/questions/conformance/event_formula.h"
#include "library/questions/monitoring/automaton.h"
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
    const Term assumed = store_.make(Kind::Always, {conjunction(store_, alone)});
    for (const Term goal : {store_.make(Kind::Not, {formula}), formula}) {
      automata_.push_back(std::make_unique<Automaton>(
          queries_, input_.problem, store_.make(Kind::And, {goal, assumed}), columns, limit_));
    }
  }

  Outlook advance(std::any& state, const logs::Event& event) override {
    if (!state.has_value()) state = States();
    auto& states = std::any_cast<States&>(state);
    const std::vector<Value> row = row_of(event, states[0].known);
    for (std::size_t i = 0; i < 2; ++i) automata_[i]->advance(states[i], row);
    const bool satisfied = automata_[1]->accepts(states[1]);
    if (automata_[0]->accepts(states[0]) == satisfied)
      throw std::logic_error("a formula and its negation agree on the rows so far");
    const std::size_t other = satisfied ? 0 : 1;
    return outlook_of(satisfied, automata_[other]->can_accept(states[other]));
  }

 private:
  using States = std::array<Automaton::State, 2>;

  /// Texts can only be equal or not, and there are infinitely many, so integers can stand for them.
  void number_texts(const std::string& name) {
    TermMap numbers;
    for (Binding& binding : bindings_) {
      const Symbol text = binding.symbol;
      if (!text.sort().is_uninterpreted()) continue;
      binding.symbol = store_.declare(text.role(), text.name(), Sort::integer());
      numbers.emplace(store_.leaf(text), store_.leaf(binding.symbol));
    }
    Term& formula = input_.problem.formula;
    formula = transform(formula, numbers, [&](Term term, std::span<const Term> parts) {
      if (term.is(Kind::Bound) && term.sort().is_uninterpreted()) {
        throw InputError(name + ": error: a quantifier over " + quote(term.sort().name()) +
                         " ranges over the texts of a whole case, so it cannot be monitored");
      }
      return parts.empty() ? term : store_.rebuild(term, parts);
    });
  }

  /// `before` is empty, or starts with the case's previous row.
  std::vector<Value> row_of(const logs::Event& event, const std::vector<Value>& before) const {
    std::vector<Value> row;
    row.reserve(bindings_.size());
    for (const Binding& binding : bindings_) {
      const std::optional<Value>& value = event.values[binding.index];
      const logs::Field& field = schema_.fields[binding.index];
      if (field.constant && !before.empty()) {
        row.push_back(before[row.size()]);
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
  /// That of the negation, and that of the formula.
  std::vector<std::unique_ptr<Automaton>> automata_;
};

}  // namespace

std::unique_ptr<Follower> formula_follower(std::string_view text, const ReadOptions& reading,
                                           const Options& options) {
  Input input = read_input(text, reading);
  for (const std::string& warning : input.problem.warnings) options.on_warning(warning);
  return std::make_unique<FormulaFollower>(std::move(input), reading.name, options.limit);
}

}  // namespace ltlrace::monitoring
