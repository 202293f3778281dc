#include "engine/pddl/ground.h"

#include <algorithm>
#include <map>
#include <set>
#include <sstream>
#include <unordered_set>

#include "engine/actions/action_system.h"
#include "engine/logic/simplify.h"
#include "engine/pddl/constraint_formula.h"
#include "engine/pddl/reachability.h"
#include "support/text.h"

namespace ltlrace::pddl {
namespace {

/// For each relation, whether it is a function that may get a value that is no integer.
std::vector<bool> fractional_functions(const Model& model) {
  std::vector<bool> fractional(model.relations.size());
  std::vector<std::vector<Id>> dependents(model.relations.size());
  std::vector<Id> open;
  for (const Fact& fact : model.init) {
    if (!fact.value.is_integer()) open.push_back(fact.relation);
  }
  for (const Schema& schema : model.schemas) {
    for (const Effect& effect : schema.effects) {
      if (!effect.is_numeric()) continue;
      const Id target = model.nodes[effect.target].relation;
      if (effect.change == Change::ScaleDown) open.push_back(target);
      for (Id id = effect.value; id < model.nodes[effect.value].end; ++id) {
        const Node& node = model.nodes[id];
        if (node.op == Op::Divide || !node.number.is_integer()) open.push_back(target);
        if (node.op == Op::Fluent) dependents[node.relation].push_back(target);
      }
    }
  }
  while (!open.empty()) {
    const Id function = open.back();
    open.pop_back();
    if (fractional[function]) continue;
    fractional[function] = true;
    open.insert(open.end(), dependents[function].begin(), dependents[function].end());
  }
  return fractional;
}

/// The texts in braces, and the words outside them.
std::set<std::string> names_in(std::string_view property) {
  std::set<std::string> names;
  for (std::size_t at = 0; at < property.size(); ++at) {
    const bool braced = property[at] == '{';
    const auto ends = [&](unsigned char c) {
      return braced ? c == '}' : std::isalnum(c) == 0 && c != '_' && c < 128;
    };
    const std::string_view rest = property.substr(braced ? at + 1 : at);
    const auto size = static_cast<std::size_t>(std::ranges::find_if(rest, ends) - rest.begin());
    names.emplace(rest.substr(0, size));
    at += braced || size == 0 ? size : size - 1;
  }
  return names;
}

class Grounder {
 public:
  explicit Grounder(const Model& model)
      : model_(model), store_(*problem_.store), terms_(model, store_) {}

  Grounded run(const GroundOptions& options) {
    const Reachable reachable = reachable_actions(model_, store_, terms_);
    declare_facts(reachable);
    terms_.meaning = [this](const GroundKey& key) { return meaning(key); };
    for (const GroundKey& key : reachable.actions) add_action(key);
    const Term improvement = options.better_than ? beats(*options.better_than) : yes();
    selector_ = declare("action", Sort::integer());
    require(model_.init_offset, encode_actions(store_, system_, selector_));
    require(model_.goal_offset,
            at_end(store_, conjunction(store_, {terms_.condition(model_.goal), improvement})));
    for (const Constraint& constraint : model_.constraints) add_constraint(constraint);

    std::vector<std::pair<std::string, Term>> definitions;
    for (const std::string& name : names_in(options.property)) {
      if (const Term term = named_term(name)) definitions.emplace_back(name, term);
    }
    finish();
    return {std::move(problem_), std::move(definitions)};
  }

 private:
  /// What the effects of one action do to one variable.
  struct Write {
    Partial old;
    // Of an atom: the conditions under which it is added and deleted.
    std::vector<Term> added = {};
    std::vector<Term> deleted = {};
    // Of a fluent: what is added to it, and what replaces it, each with the conditions so far.
    std::vector<Term> addends = {};
    Term increased = {};
    Term value = {};
    Term assigned = {};
    Term scaled = {};
  };

  Term yes() const { return store_.boolean(true); }
  Term no() const { return store_.boolean(false); }
  Term all(std::vector<Term> parts) { return conjunction(store_, std::move(parts)); }
  Term any(std::vector<Term> parts) { return disjunction(store_, std::move(parts)); }

  std::string text_of(const std::string& head, const GroundKey& key) const {
    std::string text = head;
    for (std::size_t i = 1; i < key.size(); ++i) text.append(" ").append(model_.objects[key[i]]);
    return text;
  }

  Term declare(std::string name, Sort sort) {
    while (!names_.insert(name).second) name += '_';
    problem_.symbols.push_back(store_.declare(Role::Variable, std::move(name), sort));
    return store_.leaf(problem_.symbols.back());
  }

  Term state_variable(std::string name, Term initial) {
    system_.initial.push_back({declare(std::move(name), initial.sort()), initial});
    return system_.initial.back().variable;
  }

  void declare_facts(const Reachable& reachable) {
    std::vector<const std::pair<const GroundKey, GroundFact>*> ordered;
    for (const auto& entry : reachable.facts) {
      if (entry.second.reached) ordered.push_back(&entry);
    }
    std::ranges::sort(ordered, [](const auto* a, const auto* b) { return a->first < b->first; });
    const std::vector<bool> fractional = fractional_functions(model_);
    for (const auto* entry : ordered) {
      const auto& [key, fact] = *entry;
      const Relation& relation = model_.relations[key[0]];
      Partial& known = meanings_[key] = {store_.boolean(fact.initial != nullptr), yes()};
      if (relation.is_function) {
        known.term = store_.numeral(fact.initial != nullptr ? fact.initial->value : 0,
                                    fractional[key[0]] ? Sort::real() : Sort::integer());
      }
      if (fact.initial != nullptr && !fact.changed) continue;
      known.term = state_variable(text_of(relation.name, key), known.term);
      if (relation.is_function && fact.initial == nullptr)
        known.defined = state_variable("defined (" + text_of(relation.name, key) + ")", no());
    }
  }

  Partial meaning(const GroundKey& key) {
    if (const auto known = meanings_.find(key); known != meanings_.end()) return known->second;
    if (model_.relations[key[0]].is_function) return {terms_.numeral(0), no()};
    return {no(), yes()};
  }

  void add_action(const GroundKey& key) {
    const Schema& schema = model_.schemas[key[0]];
    for (std::size_t i = 1; i < key.size(); ++i) terms_.binding[schema.parameters[i - 1]] = key[i];
    std::vector<Term> guards{terms_.condition(schema.precondition)};
    if (guards[0].is(Kind::False)) return;
    std::map<Term, Write> writes;
    for (const Effect& effect : schema.effects)
      terms_.for_each_binding(effect.variables, [&] { add_effect(effect, writes, guards); });
    Action action{text_of(schema.name, key), {}};
    for (auto& [variable, write] : writes) add_updates(variable, write, action, guards);
    action.guard = all(std::move(guards));
    if (action.guard.is(Kind::False)) return;
    system_.actions.push_back(std::move(action));
    action_keys_.push_back(key);
  }

  void add_effect(const Effect& effect, std::map<Term, Write>& writes, std::vector<Term>& guards) {
    Term when = yes();
    for (const Id condition : effect.conditions) when = all({when, terms_.condition(condition)});
    if (when.is(Kind::False)) return;
    const Partial old = meaning(terms_.key(model_.nodes[effect.target]));
    if (!old.term.is(Kind::Variable)) {
      // An atom that never changes, or a fluent that never has a value.
      if (effect.is_numeric()) guards.push_back(negation(store_, when));
      return;
    }
    Write& write = writes.try_emplace(old.term, Write{old, {}, {}, {}, no(), old.term, no(), no()})
                       .first->second;
    if (!effect.is_numeric())
      return (effect.change == Change::Add ? write.added : write.deleted).push_back(when);
    const Term allowed = add_numeric_effect(effect, when, write);
    if (allowed != yes()) guards.push_back(implication(store_, when, allowed));
  }

  /// Returns what must hold for the effect to have a meaning. Several effects on one fluent have
  /// one only if all add to it, or all assign the same value.
  Term add_numeric_effect(const Effect& effect, Term when, Write& write) {
    const Sort sort = write.old.term.sort();
    Partial result = terms_.number(effect.value);
    if (effect.change == Change::Increase || effect.change == Change::Decrease) {
      Term addend = terms_.promoted(result.term, sort);
      if (effect.change == Change::Decrease) addend = fold(store_, Kind::Negate, {addend});
      write.addends.push_back(fold(store_, Kind::Ite, {when, addend, store_.numeral(0, sort)}));
      write.increased = any({write.increased, when});
      return all({write.old.defined, result.defined});
    }
    if (effect.change != Change::Assign) {
      const Op op = effect.change == Change::ScaleUp ? Op::Multiply : Op::Divide;
      result = terms_.arithmetic(op, write.old, result);
    }
    const Term value = terms_.promoted(result.term, sort);
    const Term agrees = effect.change == Change::Assign && write.assigned != no()
                            ? equality(store_, value, write.value)
                            : no();
    const Term allowed = all({result.defined, negation(store_, write.scaled),
                              implication(store_, write.assigned, agrees)});
    write.value = fold(store_, Kind::Ite, {when, value, write.value});
    Term& replaced = effect.change == Change::Assign ? write.assigned : write.scaled;
    replaced = any({replaced, when});
    return allowed;
  }

  void add_updates(Term variable, Write& write, Action& action, std::vector<Term>& guards) {
    Term value;
    if (variable.sort().is_bool()) {
      write.added.push_back(all({variable, negation(store_, any(write.deleted))}));
      value = any(write.added);
    } else {
      const Term replaced = any({write.assigned, write.scaled});
      guards.push_back(negation(store_, all({replaced, write.increased})));
      write.addends.insert(write.addends.begin(), write.value);
      value = fold(store_, Kind::Add, write.addends);
      const Term defined = any({write.old.defined, write.assigned});
      if (defined != write.old.defined) action.updates.push_back({write.old.defined, defined});
    }
    if (value != variable) action.updates.push_back({variable, value});
  }

  Term beats(const Number& bound) {
    const auto is_time = [](const Node& node) { return node.op == Op::TotalTime; };
    if (!model_.metric || std::ranges::any_of(model_.nodes, is_time)) {
      const Term time = terms_.total_time = state_variable("total-time", terms_.numeral(0));
      problem_.helpers.insert(time.symbol());
      for (Action& action : system_.actions)
        action.updates.push_back({time, fold(store_, Kind::Add, {time, terms_.numeral(1)})});
    }
    if (!model_.metric) return terms_.compare(Op::Less, terms_.total_time, terms_.numeral(bound));
    const Partial metric = terms_.number(model_.metric->expression);
    const Op better = model_.metric->minimize ? Op::Less : Op::Greater;
    return all({metric.defined, terms_.compare(better, metric.term, terms_.numeral(bound))});
  }

  void add_constraint(const Constraint& constraint) {
    std::vector<Term> instances;
    terms_.for_each_binding(constraint.variables, [&] {
      const Term first = terms_.condition(constraint.conditions.front());
      const Term second =
          constraint.conditions.size() > 1 ? terms_.condition(constraint.conditions[1]) : Term();
      instances.push_back(constraint_formula(store_, constraint, first, second));
    });
    require(constraint.offset, all(std::move(instances)));
  }

  /// Null unless the name is `head object ...`, in any case. In brackets it is an action first.
  Term named_term(const std::string& name) {
    std::string text = lower_case(trim(name));
    const bool bracketed = text.starts_with('(') && text.ends_with(')');
    std::istringstream words(bracketed ? text.substr(1, text.size() - 2) : text);
    std::string head;
    words >> head;
    GroundKey key(1, 0);
    for (std::string word; words >> word;) {
      if (!model_.object_ids.contains(word)) return {};
      key.push_back(model_.object_ids.at(word));
    }
    const Term action = named_action(head, key);
    if (action && bracketed) return action;
    for (const NameTable* table : {&model_.predicate_ids, &model_.function_ids}) {
      if (!table->contains(head) || !fits(key, model_.relations[table->at(head)].types)) continue;
      key[0] = table->at(head);
      if (const Partial known = meaning(key); known.defined != no()) return known.term;
    }
    return action;
  }

  Term named_action(const std::string& head, GroundKey key) {
    if (!model_.schema_ids.contains(head)) return {};
    key[0] = model_.schema_ids.at(head);
    std::vector<Id> types;
    for (const Id parameter : model_.schemas[key[0]].parameters)
      types.push_back(model_.variables[parameter].type);
    if (!fits(key, types)) return {};
    const auto found = std::ranges::lower_bound(action_keys_, key);
    if (found == action_keys_.end() || *found != key) return no();
    return store_.make(Kind::Equal, {selector_, terms_.numeral(found - action_keys_.begin() + 1)});
  }

  bool fits(const GroundKey& key, const std::vector<Id>& types) const {
    return std::ranges::equal(std::u32string_view(key).substr(1), types, [&](Id object, Id type) {
      return std::ranges::binary_search(model_.types[type].objects, object);
    });
  }

  void require(Offset offset, Term formula) {
    if (!formula.is(Kind::True)) required_.emplace_back(offset, formula);
  }

  void finish() {
    std::sort(required_.begin(), required_.end());
    std::vector<Term> formulas;
    Place place;
    for (const auto& [offset, formula] : required_) {
      place = model_.problem_file->source.place(offset, place);
      problem_.conjuncts.push_back({formula, place.line, place.column});
      formulas.push_back(formula);
    }
    problem_.formula = formulas.size() == 1 ? formulas[0] : store_.make(Kind::And, formulas);
    problem_.warnings = model_.warnings;
    problem_.actions = std::make_shared<const ActionSystem>(std::move(system_));
  }

  const Model& model_;
  Problem problem_;
  TermStore& store_;
  Instantiation terms_;
  ActionSystem system_;
  std::vector<GroundKey> action_keys_;
  Term selector_;
  std::unordered_map<GroundKey, Partial> meanings_;
  std::unordered_set<std::string> names_;
  std::vector<std::pair<Offset, Term>> required_;
};

}  // namespace

Grounded ground(const Model& model, const GroundOptions& options) try {
  return Grounder(model).run(options);
} catch (const TooMuchWork&) {
  model.problem_file->source.fail(
      model.init_offset,
      "the problem is too large to ground: the limits are 50,000,000 steps, 10,000,000 terms, "
      "2,000,000 atoms and fluents that change, and numbers of 80 KB");
}

}  // namespace ltlrace::pddl
