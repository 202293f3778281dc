#include "engine/witness/structure.h"

#include <algorithm>

#include "engine/logic/traverse.h"

namespace ltlrace::witness {
namespace {

/// A term of up to this many nodes is read again sooner than it is looked up.
constexpr std::uint32_t most_reread_nodes = 16;
/// Readings are forgotten past this number, so that a long word does not fill the memory.
constexpr std::size_t most_kept_readings = std::size_t{1} << 16;

}  // namespace

Structure::Structure(const Problem& problem, const Witness& witness)
    : problem_(problem), witness_(witness) {
  for (const auto& [variable, values] : witness.variables) {
    columns_.resize(variable.id() + 1);
    columns_.back() = &values;
  }
  find_shared_terms();
}

/// A shift has no reading of its own, so whoever shares it shares its operand.
void Structure::find_shared_terms() {
  struct Use {
    std::uint32_t nodes = 0;  // As a tree, until it is too many.
    std::uint32_t parents = 0;
  };
  TermTable<Use> uses;
  std::vector<Term> large;
  post_order(
      problem_.formula, [&](Term term) { return uses[term].parents++ > 0; },
      [&](Term term) {
        std::uint32_t nodes = 1;
        for (Term child : term.children()) nodes += uses[child].nodes;
        uses[term].nodes = std::min(nodes, most_reread_nodes + 1);
        if (nodes > most_reread_nodes) large.push_back(term);
      });
  for (auto term = large.rbegin(); term != large.rend(); ++term) {
    if (uses[*term].parents < 2) continue;
    if (category(term->kind()) == Category::Shift) uses[(*term)[0]].parents = 2;
    if (term->id() >= shared_.size()) shared_.resize(term->id() + std::size_t{1});
    shared_[term->id()] = true;
  }
}

Structure::Readings* Structure::memo_of(Term term) {
  if (term.id() >= shared_.size() || !shared_[term.id()]) return nullptr;
  return term.has(Trait::Bound) ? &open_readings_ : &closed_readings_;
}

void Structure::bind(Symbol variable, Value value) {
  if (variable.id() >= bound_.size()) bound_.resize(variable.id() + 1);
  bound_[variable.id()] = std::move(value);
  open_readings_.clear();
}

Reading Structure::read(Term term, std::size_t state) {
  if (term.size() == 0) return {Reach::Inside, leaf(term, state)};
  Reach reach = Reach::Inside;
  values_.clear();
  if (closed_readings_.size() > most_kept_readings) closed_readings_.clear();
  if (open_readings_.size() > most_kept_readings) open_readings_.clear();
  enter(term, state, reach);
  while (!frames_.empty()) {
    Frame& top = frames_.back();
    const std::size_t arity = top.term.size();
    if (top.next < arity) {
      enter(top.term[top.next++], top.state, reach);
    } else {
      Value value = combine(top.term, top.state, std::span(values_).last(arity));
      if (Readings* memo = memo_of(top.term))
        memo->emplace(std::pair(top.term, top.state), Reading{reach, value});
      reach = std::max(reach, top.outer);
      values_.resize(values_.size() - arity + 1);
      values_.back() = std::move(value);
      frames_.pop_back();
    }
  }
  return {reach, std::move(values_.back())};
}

/// Takes the shifts at the top of `term`, outermost first. The first to leave the word decides.
void Structure::enter(Term term, std::size_t state, Reach& reach) {
  for (; category(term.kind()) == Category::Shift; term = term[0]) {
    const bool forward = term.is(Kind::Next) || term.is(Kind::WeakNext);
    if (state == (forward ? witness_.length - 1 : 0)) {
      const bool strong = term.is(Kind::Next) || term.is(Kind::Prev);
      reach = std::max(reach, strong ? Reach::StrongOutside : Reach::WeakOutside);
      values_.emplace_back();
      return;
    }
    state = forward ? state + 1 : state - 1;
  }
  if (term.size() == 0) return values_.push_back(leaf(term, state));
  if (const Readings* memo = memo_of(term)) {
    if (const auto known = memo->find({term, state}); known != memo->end()) {
      reach = std::max(reach, known->second.reach);
      return values_.push_back(known->second.value);
    }
  }
  frames_.push_back({term, state, 0, std::exchange(reach, Reach::Inside)});
}

Value Structure::leaf(Term term, std::size_t state) {
  switch (term.kind()) {
    case Kind::Variable: {
      const std::size_t id = term.symbol().id();
      return id < columns_.size() && columns_[id] ? (*columns_[id])[state] : Value();
    }
    case Kind::Constant: {
      const auto found = witness_.constants.find(term.symbol());
      return found == witness_.constants.end() ? Value() : found->second;
    }
    case Kind::Numeral: return term.number();
    case Kind::Bound:
      return term.symbol().id() < bound_.size() ? bound_[term.symbol().id()] : Value();
    case Kind::True:
    case Kind::False:
    case Kind::Element: return literal_value(term).value();
    case Kind::Stepped:
    case Kind::Apply:
    case LTLRACE_SHIFT_KINDS:
    case LTLRACE_ARITHMETIC_KINDS:
    case LTLRACE_BIT_KINDS:
    case LTLRACE_ARRAY_KINDS:
    case Kind::Ite:
    case LTLRACE_COMPARISON_KINDS:
    case LTLRACE_FORMULA_KINDS: break;
  }
  unexpected_operator(term.kind());
}

Value Structure::combine(Term term, std::size_t state, std::span<const Value> operands) {
  if (term.is(Kind::Apply)) {
    arguments_.clear();
    if (problem_.flexible) arguments_.emplace_back(static_cast<std::int64_t>(state));
    arguments_.insert(arguments_.end(), operands.begin(), operands.end());
    return call(term.symbol(), arguments_);
  }
  if (term.is(Kind::Exists) || term.is(Kind::Forall)) return 0;
  if (is_division(term.kind()) && operands.back().number().is_zero()) {
    return call(problem_.store->by_zero(term.kind()), {operands.front()});
  }
  return compute(term, operands, witness_);
}

Value Structure::call(Symbol function, const std::vector<Value>& arguments) {
  const auto found = witness_.functions.find(function);
  if (found == witness_.functions.end()) return 0;
  const Interpretation& meaning = found->second;
  if (const auto row = meaning.table.find(arguments); row != meaning.table.end())
    return row->second;
  if (!meaning.otherwise) return 0;
  Value result = define(function, meaning, arguments);
  return fits(result, function.sort(), witness_) ? result : Value();
}

// As a DAG, since a solver's definitions share their subterms.
Value Structure::define(Symbol function, const Interpretation& meaning,
                        const std::vector<Value>& arguments) {
  std::vector<Term>& order = definitions_[function];
  if (order.empty()) std::ranges::sort(order = subterms(meaning.otherwise));
  const auto position = [](const std::vector<Term>& terms, auto found) {
    return static_cast<std::size_t>(found - terms.begin());
  };
  std::vector<Value> values;
  std::vector<Value> operands;
  values.reserve(order.size());
  for (Term term : order) {
    operands.clear();
    for (Term child : term.children()) {
      operands.push_back(values[position(order, std::ranges::lower_bound(order, child))]);
    }
    if (term.is(Kind::Bound)) {
      const std::vector<Term>& parameters = meaning.parameters;
      values.push_back(arguments[position(parameters, std::ranges::find(parameters, term))]);
    } else {
      values.push_back(operands.empty() ? literal_value(term).value()
                                        : compute(term, operands, witness_));
    }
  }
  return values.back();
}

}  // namespace ltlrace::witness
