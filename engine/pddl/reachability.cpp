// Semi-naive evaluation, as in Datalog (Helmert, AIJ 2009). An action's body is the atoms that its
// precondition lists, and the fluents that must have a value. Each new fact is joined with the
// facts before it, always going on with the literal that has the fewest matches.
#include "engine/pddl/reachability.h"

#include <algorithm>
#include <deque>
#include <unordered_set>

#include "support/text.h"

namespace ltlrace::pddl {
namespace {

constexpr std::size_t most_ground_actions = 500'000;
constexpr std::size_t most_ground_facts = 2'000'000;

/// A set of a schema's parameters.
using Mask = std::uint64_t;

struct BodyLiteral {
  /// After the model's relations comes one for each type.
  Id relation;
  std::vector<Argument> arguments;
  Mask mask = 0;
};

struct Rule {
  std::vector<BodyLiteral> body;
  /// The other conjuncts of the precondition, with their parameters.
  std::vector<std::pair<Id, Mask>> filters;
  Id first_parameter = 0;
  Mask all = 0;

  Mask bit(Argument argument) const {
    const Id position = argument.id - first_parameter;
    return argument.is_variable && position < 64 ? (Mask{1} << position) & all : 0;
  }
};

class Explorer {
 public:
  Explorer(const Model& model, TermStore& store, Instantiation& terms)
      : model_(model),
        store_(store),
        terms_(terms),
        is_dynamic_(model.relations.size()),
        triggers_(model.relations.size()),
        by_relation_(model.relations.size() + model.types.size()) {}

  Reachable run() {
    for (const Schema& schema : model_.schemas) add_rule(schema);
    terms_.meaning = [this](const GroundKey& key) { return static_meaning(key); };
    for (const Fact& fact : model_.init) {
      GroundKey key(1, fact.relation);
      key.append(fact.objects.begin(), fact.objects.end());
      result_.facts[key] = {.initial = &fact, .reached = true};
      index(std::move(key));
    }
    for (Id schema = 0; schema < rules_.size(); ++schema) join(schema, nullptr, nullptr);
    while (!pending_.empty()) {
      const GroundKey& fact = index(std::move(pending_.front()));
      pending_.pop_front();
      for (const auto& [schema, position] : triggers_[fact[0]])
        join(schema, &rules_[schema].body[position], &fact);
    }
    result_.actions.assign(actions_.begin(), actions_.end());
    std::ranges::sort(result_.actions);
    return std::move(result_);
  }

 private:
  using Matches = std::vector<const GroundKey*>;

  struct Level {
    const BodyLiteral* literal;
    const Matches* matches;
    Mask bound;  // Before this literal.
    std::size_t next = 0;
  };

  void add_rule(const Schema& schema) {
    Rule& rule = rules_.emplace_back();
    if (!schema.parameters.empty()) rule.first_parameter = schema.parameters[0];
    for (std::size_t i = 0; i < schema.parameters.size(); ++i) rule.all |= Mask{1} << i;
    for (std::vector<Id> open{schema.precondition}; !open.empty();) {
      const Id id = open.back();
      const Node& node = model_.nodes[id];
      open.pop_back();
      if (node.op == Op::And) open.insert(open.end(), node.children.begin(), node.children.end());
      if (node.op == Op::Atom || is_comparison(node.op)) add_literals(rule, id);
      if (node.op != Op::And && node.op != Op::Atom)
        rule.filters.emplace_back(id, mask_of(rule, id));
    }
    for (const Effect& effect : schema.effects) {
      is_dynamic_[model_.nodes[effect.target].relation] = true;
      if (!effect.is_numeric() || !effect.variables.empty() || !effect.conditions.empty()) continue;
      add_literals(rule, effect.value);
      if (effect.change != Change::Assign) add_literals(rule, effect.target);
    }
    Mask covered = 0;
    for (std::size_t i = 0; i < rule.body.size(); ++i) {
      covered |= rule.body[i].mask;
      triggers_[rule.body[i].relation].emplace_back(rules_.size() - 1, i);
    }
    for (const Id parameter : schema.parameters) {
      const Argument argument{true, parameter};
      if ((covered & rule.bit(argument)) != 0) continue;
      const Id type = model_.variables[parameter].type;
      const auto relation = static_cast<Id>(model_.relations.size() + type);
      rule.body.push_back({relation, {argument}, rule.bit(argument)});
      if (!by_relation_[relation].empty()) continue;
      for (const Id object : model_.types[type].objects) index({relation, object});
    }
  }

  /// Each atom and fluent at or below the node.
  void add_literals(Rule& rule, Id root) {
    for (Id id = root; id < model_.nodes[root].end; ++id) {
      const Node& node = model_.nodes[id];
      const auto repeats = [&](const BodyLiteral& other) {
        terms_.count_step();
        return other.relation == node.relation && other.arguments == node.arguments;
      };
      if ((node.op == Op::Atom || node.op == Op::Fluent) &&
          std::ranges::none_of(rule.body, repeats))
        rule.body.push_back({node.relation, node.arguments, mask_of(rule, id)});
    }
  }

  Mask mask_of(const Rule& rule, Id root) const {
    Mask mask = 0;
    for (Id id = root; id < model_.nodes[root].end; ++id) {
      for (const Argument argument : model_.nodes[id].arguments) mask |= rule.bit(argument);
    }
    return mask;
  }

  Partial static_meaning(const GroundKey& key) {
    const Term yes = store_.boolean(true);
    if (is_dynamic_[key[0]]) return {{}, yes};
    const auto found = result_.facts.find(key);
    const Term holds = store_.boolean(found != result_.facts.end());
    if (!model_.relations[key[0]].is_function) return {holds, yes};
    return {terms_.numeral(holds == yes ? found->second.initial->value : 0), holds};
  }

  static GroundKey slot(Id relation, std::size_t position, Id object) {
    return {relation, static_cast<char32_t>(position), object};
  }

  const GroundKey& index(GroundKey key) {
    const GroundKey& kept = indexed_.emplace_back(std::move(key));
    by_relation_[kept[0]].push_back(&kept);
    for (std::size_t i = 1; i < kept.size(); ++i)
      by_argument_[slot(kept[0], i - 1, kept[i])].push_back(&kept);
    return kept;
  }

  /// Binds the literal's parameters that are not `bound` yet.
  bool unify(const Rule& rule, const BodyLiteral& literal, const GroundKey& fact, Mask bound) {
    terms_.count_step();
    for (std::size_t i = 0; i < literal.arguments.size(); ++i) {
      const Argument argument = literal.arguments[i];
      const Id object = fact[i + 1];
      if ((rule.bit(argument) & ~bound) == 0) {
        if (terms_.object(argument) != object) return false;
        continue;
      }
      const Type& type = model_.types[model_.variables[argument.id].type];
      if (!std::ranges::binary_search(type.objects, object)) return false;
      terms_.binding[argument.id] = object;
      bound |= rule.bit(argument);
    }
    return true;
  }

  /// Tests each literal and filter that has just become ground. Without `before`, all that are.
  bool passes(const Rule& rule, std::optional<Mask> before, Mask bound,
              const BodyLiteral* matched) {
    const auto is_due = [&](Mask mask) {
      return (mask & ~bound) == 0 && (!before || (mask & ~*before) != 0);
    };
    for (const BodyLiteral& literal : rule.body) {
      if (&literal == matched || !is_due(literal.mask)) continue;
      terms_.count_step();
      GroundKey key(1, literal.relation);
      for (const Argument argument : literal.arguments) key.push_back(terms_.object(argument));
      const auto found = result_.facts.find(key);
      if (found == result_.facts.end() || !found->second.reached) return false;
    }
    return std::ranges::none_of(rule.filters, [&](const auto& filter) {
      return is_due(filter.second) && terms_.condition(filter.first).is(Kind::False);
    });
  }

  Level next_level(const Rule& rule, Mask bound) {
    Level best{nullptr, nullptr, bound};
    for (const BodyLiteral& literal : rule.body) {
      if ((literal.mask & ~bound) == 0) continue;
      terms_.count_step();
      const Matches* matches = &by_relation_[literal.relation];
      for (std::size_t i = 0; i < literal.arguments.size(); ++i) {
        if ((rule.bit(literal.arguments[i]) & ~bound) != 0) continue;
        const auto found =
            by_argument_.find(slot(literal.relation, i, terms_.object(literal.arguments[i])));
        if (found == by_argument_.end()) return {&literal, &no_matches_, bound};
        if (found->second.size() < matches->size()) matches = &found->second;
      }
      if (best.literal == nullptr || matches->size() < best.matches->size())
        best = {&literal, matches, bound};
    }
    return best;
  }

  void join(Id schema, const BodyLiteral* trigger, const GroundKey* fact) {
    const Rule& rule = rules_[schema];
    if (trigger != nullptr && !unify(rule, *trigger, *fact, 0)) return;
    const Mask start = trigger != nullptr ? trigger->mask : 0;
    if (!passes(rule, std::nullopt, start, trigger)) return;
    if (start == rule.all) return add_action(schema);
    for (std::vector<Level> levels{next_level(rule, start)}; !levels.empty();) {
      Level& level = levels.back();
      if (level.next == level.matches->size()) {
        levels.pop_back();
        continue;
      }
      const Mask bound = level.bound | level.literal->mask;
      if (!unify(rule, *level.literal, *(*level.matches)[level.next++], level.bound) ||
          !passes(rule, level.bound, bound, level.literal)) {
        continue;
      }
      bound == rule.all ? add_action(schema) : levels.push_back(next_level(rule, bound));
    }
  }

  void add_action(Id id) {
    const Schema& schema = model_.schemas[id];
    GroundKey action(1, id);
    for (const Id parameter : schema.parameters) action.push_back(terms_.binding[parameter]);
    if (!actions_.insert(std::move(action)).second) return;
    if (actions_.size() > most_ground_actions) {
      model_.domain_file->source.fail(
          schema.offset, "with " + quote(schema.name) +
                             ", the problem has more ground actions than the limit of 500,000");
    }
    for (const Effect& effect : schema.effects)
      terms_.for_each_binding(effect.variables, [&] { add_effect(effect); });
  }

  void add_effect(const Effect& effect) {
    const auto never = [&](Id condition) { return terms_.condition(condition).is(Kind::False); };
    if (std::ranges::any_of(effect.conditions, never)) return;
    const auto entry = result_.facts.try_emplace(terms_.key(model_.nodes[effect.target])).first;
    if (result_.facts.size() > most_ground_facts + model_.init.size()) throw TooMuchWork();
    GroundFact& fact = entry->second;
    fact.changed |= effect.change != Change::Add;
    if (effect.change != Change::Add && effect.change != Change::Assign) return;
    if (!std::exchange(fact.reached, true)) pending_.push_back(entry->first);
  }

  const Model& model_;
  TermStore& store_;
  Instantiation& terms_;
  std::vector<bool> is_dynamic_;
  std::vector<Rule> rules_;
  /// For each relation, the schemas that have it in their bodies, and where.
  std::vector<std::vector<std::pair<Id, std::size_t>>> triggers_;
  std::deque<GroundKey> pending_;
  std::deque<GroundKey> indexed_;
  std::vector<Matches> by_relation_;
  std::unordered_map<GroundKey, Matches> by_argument_;
  const Matches no_matches_;
  std::unordered_set<GroundKey> actions_;
  Reachable result_;
};

}  // namespace

Reachable reachable_actions(const Model& model, TermStore& store, Instantiation& terms) {
  return Explorer(model, store, terms).run();
}

}  // namespace ltlrace::pddl
