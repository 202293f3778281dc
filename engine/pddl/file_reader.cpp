#include "engine/pddl/file_reader.h"

#include <algorithm>
#include <array>

#include "engine/logic/decimal.h"
#include "support/suggestion.h"
#include "support/text.h"

namespace ltlrace::pddl {
namespace {

constexpr std::size_t most_variables_in_scope = 64;
constexpr std::size_t most_pddl_warnings = 10;

template <class Value, std::size_t size>
std::optional<Value> look_up(const std::array<std::pair<std::string_view, Value>, size>& table,
                             std::string_view word) {
  for (const auto& [name, value] : table) {
    if (name == word) return value;
  }
  return std::nullopt;
}

using NamedOp = std::pair<std::string_view, Op>;
constexpr std::array comparison_words{NamedOp{"<", Op::Less}, NamedOp{"<=", Op::LessEqual},
                                      NamedOp{"=", Op::Equal}, NamedOp{">=", Op::GreaterEqual},
                                      NamedOp{">", Op::Greater}};
constexpr std::array arithmetic_words{NamedOp{"+", Op::Add}, NamedOp{"-", Op::Subtract},
                                      NamedOp{"*", Op::Multiply}, NamedOp{"/", Op::Divide}};

using NamedChange = std::pair<std::string_view, Change>;
constexpr std::array change_words{
    NamedChange{"assign", Change::Assign}, NamedChange{"increase", Change::Increase},
    NamedChange{"decrease", Change::Decrease}, NamedChange{"scale-up", Change::ScaleUp},
    NamedChange{"scale-down", Change::ScaleDown}};

struct ModalForm {
  Modality modality;
  std::size_t times;
  std::size_t conditions;
};
using NamedForm = std::pair<std::string_view, ModalForm>;
constexpr std::array modal_words{NamedForm{"at end", {Modality::AtEnd, 0, 1}},
                                 NamedForm{"always", {Modality::Always, 0, 1}},
                                 NamedForm{"sometime", {Modality::Sometime, 0, 1}},
                                 NamedForm{"within", {Modality::Within, 1, 1}},
                                 NamedForm{"at-most-once", {Modality::AtMostOnce, 0, 1}},
                                 NamedForm{"sometime-after", {Modality::SometimeAfter, 0, 2}},
                                 NamedForm{"sometime-before", {Modality::SometimeBefore, 0, 2}},
                                 NamedForm{"always-within", {Modality::AlwaysWithin, 1, 2}},
                                 NamedForm{"hold-during", {Modality::HoldDuring, 2, 1}},
                                 NamedForm{"hold-after", {Modality::HoldAfter, 1, 1}}};

bool is_empty_list(const SExpression& item) { return item.is_list() && item.size() == 0; }

}  // namespace

std::string word_of(const SExpression& item) {
  const bool word = !item.is_list() && !item.quoted && item.type != SExpression::Type::String;
  return word ? lower_case(item.text) : "";
}

std::string head_of(const SExpression& item) { return item.size() == 0 ? "" : word_of(item[0]); }

std::string suggest_from(std::string_view name, const NameTable& table) {
  std::vector<std::string_view> names;
  names.reserve(table.size());
  for (const auto& entry : table) names.emplace_back(entry.first);
  std::ranges::sort(names);
  return suggestion(name, std::move(names));
}

void FileReader::refuse(const SExpression& at, std::string_view feature) const {
  fail(at, std::string(feature) +
               " are not supported: ltlrace reads PDDL 2.1 without time, and hard constraints");
}

void FileReader::warn(const SExpression& at, std::string_view message) {
  if (model_.warnings.size() > most_pddl_warnings) return;
  const bool last = model_.warnings.size() == most_pddl_warnings;
  model_.warnings.push_back(
      source_.warning(at.begin, last ? "the warnings from here on are left out" : message));
}

void FileReader::require_size(const SExpression& list, std::size_t size,
                              std::string_view form) const {
  if (list.size() != size) fail(list, "this must have the form " + std::string(form));
}

std::string FileReader::name(const SExpression& item, std::string_view what) const {
  std::string word = word_of(item);
  const auto is_odd = [](unsigned char c) { return c < ' ' || c == 127 || c == '{' || c == '}'; };
  if (word.empty() || std::string_view("?:-").find(word[0]) != std::string_view::npos ||
      std::ranges::any_of(word, is_odd)) {
    fail(item, "expected the name of " + std::string(what));
  }
  return word;
}

Number FileReader::number(const SExpression& item) const {
  const std::optional<Number> value = parse_decimal(word_of(item));
  if (!value) fail(item, "expected a number of at most 400 digits");
  return *value;
}

std::vector<TypedItem> FileReader::typed_list(Items items) const {
  std::vector<TypedItem> list;
  std::size_t untyped = 0;
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (!word_of(items[i]).starts_with('-')) {
      list.push_back({&items[i], {}});
      continue;
    }
    SExpression type = items[i];
    if (type.text.size() > 1) {  // `-type`, without a blank.
      type.text.remove_prefix(1);
      ++type.begin;
    } else if (++i < items.size()) {
      type = items[i];
    } else {
      fail(type, "a type must follow this '-'");
    }
    for (; untyped < list.size(); ++untyped) list[untyped].type = type;
  }
  return list;
}

Id FileReader::declare_type(const std::string& name) {
  const auto [known, is_new] = types_.ids.try_emplace(name, static_cast<Id>(model_.types.size()));
  if (is_new) {
    model_.types.push_back({name});
    types_.supertypes.emplace_back();
  }
  return known->second;
}

std::vector<Id> FileReader::alternatives(const std::optional<SExpression>& type) const {
  if (!type) return {0};
  if (type->is_list() && (head_of(*type) != "either" || type->size() < 2))
    fail(*type, "expected a type, or (either TYPE ...)");
  std::vector<Id> found;
  for (const SExpression& item : type->is_list() ? type->items.subspan(1) : Items(&*type, 1)) {
    const std::string word = name(item, "a type");
    const auto known = types_.ids.find(word);
    if (known == types_.ids.end())
      fail(item, "there is no type " + quote(word) + suggest_from(word, types_.ids));
    found.push_back(known->second);
  }
  return found;
}

Id FileReader::type(const std::optional<SExpression>& type) {
  const std::vector<Id> members = alternatives(type);
  if (members.size() == 1) return members[0];
  std::string title = "(either";
  for (const Id member : members) title += " " + model_.types[member].name;
  const std::size_t known = model_.types.size();
  const Id id = declare_type(title + ")");
  for (const Id member : members) {
    if (id == known) types_.supertypes[member].push_back(id);
  }
  return id;
}

std::vector<Id> FileReader::declare_variables(Items items) {
  std::vector<Id> declared;
  for (const auto& [item, written] : typed_list(items)) {
    const std::string word = word_of(*item);
    if (word.size() < 2 || word[0] != '?') fail(*item, "expected a variable, such as ?x");
    if (declared.size() == most_variables_in_scope) fail(*item, "the limit is 64 variables");
    if (std::ranges::any_of(declared, [&](Id id) { return model_.variables[id].name == word; }))
      fail(*item, quote(word) + " is declared twice");
    declared.push_back(static_cast<Id>(model_.variables.size()));
    model_.variables.push_back({word, type(written)});
  }
  return declared;
}

std::vector<Id> FileReader::bind(const SExpression& quantifier, std::vector<Id>& scope) {
  if (quantifier.size() != 3 || !quantifier[1].is_list())
    fail(quantifier, "this must have the form (" + head_of(quantifier) + " (?x - TYPE ...) BODY)");
  std::vector<Id> bound = declare_variables(quantifier[1].items);
  scope.insert(scope.end(), bound.begin(), bound.end());
  if (scope.size() > most_variables_in_scope) fail(quantifier, "the limit is 64 variables");
  return bound;
}

Argument FileReader::argument(const SExpression& item, const std::vector<Id>& scope) const {
  const std::string word = word_of(item);
  if (word.starts_with('?')) {
    for (auto variable = scope.rbegin(); variable != scope.rend(); ++variable) {
      if (model_.variables[*variable].name == word) return {true, *variable};
    }
    std::vector<std::string_view> names;
    names.reserve(scope.size());
    for (const Id variable : scope) names.emplace_back(model_.variables[variable].name);
    fail(item, "there is no variable " + quote(word) + " here" + suggestion(word, names));
  }
  const auto known = model_.object_ids.find(name(item, "an object, or a variable"));
  if (known == model_.object_ids.end())
    fail(item, "there is no object " + quote(word) + suggest_from(word, model_.object_ids));
  return {false, known->second};
}

Node FileReader::application(const SExpression& item, const std::vector<Id>& scope,
                             bool is_function) const {
  const std::string what = is_function ? "function" : "predicate";
  if (is_empty_list(item) || (!item.is_list() && !is_function))
    fail(item, "expected a " + what + " in brackets, with its arguments");
  const SExpression& head = item.is_list() ? item[0] : item;
  const NameTable& table = is_function ? model_.function_ids : model_.predicate_ids;
  const std::string word = name(head, "a " + what);
  const auto known = table.find(word);
  if (known == table.end()) {
    if (word == "preference" || word == "is-violated") refuse(head, "preferences");
    if (word == "#t") refuse(head, "continuous effects");
    if (look_up(modal_words, word)) fail(head, quote(word) + " may stand only in :constraints");
    const bool other = (is_function ? model_.predicate_ids : model_.function_ids).contains(word);
    fail(head, other ? quote(word) + " is no " + what + ", but one is needed here"
                     : "there is no " + what + " " + quote(word) + suggest_from(word, table));
  }
  Node node{
      .op = is_function ? Op::Fluent : Op::Atom, .relation = known->second, .text = item.text};
  const Items given = item.is_list() ? item.items.subspan(1) : Items();
  const std::size_t wanted = model_.relations[node.relation].types.size();
  if (given.size() != wanted) {
    fail(item, quote(word) + " takes " + counted(wanted, "argument") + ", but has " +
                   std::to_string(given.size()) + " here");
  }
  for (const SExpression& part : given) node.arguments.push_back(argument(part, scope));
  return node;
}

bool FileReader::is_object_term(const SExpression& item) const {
  const std::string word = word_of(item);
  if (word.empty() || word[0] == '?') return !word.empty();
  return !model_.function_ids.contains(word) && !parse_decimal(word);
}

Items FileReader::read_condition(const SExpression& item, std::vector<Id>& scope, Node& node) {
  if (is_empty_list(item)) return {};
  const std::string head = head_of(item);
  if (head == "and" || head == "or") {
    node.op = head == "and" ? Op::And : Op::Or;
  } else if (head == "not") {
    require_size(item, 2, "(not CONDITION)");
    node.op = Op::Not;
  } else if (head == "imply") {
    require_size(item, 3, "(imply CONDITION CONDITION)");
    node.op = Op::Imply;
  } else if (head == "exists" || head == "forall") {
    node.op = head == "exists" ? Op::Exists : Op::Forall;
    node.variables = bind(item, scope);
    return item.items.subspan(2);
  } else if (const auto comparison = look_up(comparison_words, head)) {
    require_size(item, 3, "(" + head + " A B)");
    node.op = *comparison;
    if (node.op == Op::Equal && is_object_term(item[1]) && is_object_term(item[2])) {
      node.op = Op::SameObject;
      node.arguments = {argument(item[1], scope), argument(item[2], scope)};
      return {};
    }
  } else {
    node = application(item, scope, false);
    return {};
  }
  return item.items.subspan(1);
}

Items FileReader::read_number(const SExpression& item, const std::vector<Id>& scope, bool in_metric,
                              Node& node) const {
  const std::string word = item.is_list() ? head_of(item) : word_of(item);
  if (const auto op = look_up(arithmetic_words, word); op && item.is_list()) {
    node.op = *op;
    const bool any_number = *op == Op::Add || *op == Op::Multiply;
    if (item.size() < 2 || (!any_number && item.size() != 3 && (item.size() > 3 || word == "/")))
      fail(item, quote(word) + " takes two operands");
    return item.items.subspan(1);
  }
  if (word == "total-time" && !model_.function_ids.contains(word)) {
    if (!in_metric || item.size() > 1) fail(item, "(total-time) may stand only in the metric");
    node.op = Op::TotalTime;
  } else if (item.is_list() || model_.function_ids.contains(word) || word == "#t") {
    node = application(item, scope, true);
  } else if (word.starts_with('?')) {
    fail(item, "expected a number, but this variable stands for an object");
  } else {
    node = {.op = Op::Numeral, .number = number(item), .text = item.text};
  }
  return {};
}

Id FileReader::tree(const SExpression& root, const std::vector<Id>& outer, Expected expected) {
  struct Pending {
    const SExpression* item;
    Expected expected;
    std::optional<Id> parent;
    std::size_t scope_size;
  };
  std::vector<Node>& nodes = model_.nodes;
  const auto first = static_cast<Id>(nodes.size());
  std::vector<Id> scope = outer;
  for (std::vector<Pending> stack{{&root, expected, {}, scope.size()}}; !stack.empty();) {
    const Pending next = stack.back();
    stack.pop_back();
    scope.resize(next.scope_size);
    Node node{.text = next.item->text};
    const Items operands =
        next.expected == Expected::Condition
            ? read_condition(*next.item, scope, node)
            : read_number(*next.item, scope, next.expected == Expected::Metric, node);
    const auto id = static_cast<Id>(nodes.size());
    for (auto operand = operands.rbegin(); operand != operands.rend(); ++operand) {
      stack.push_back(
          {&*operand, is_comparison(node.op) ? Expected::Number : next.expected, id, scope.size()});
    }
    if (next.parent) nodes[*next.parent].children.push_back(id);
    nodes.push_back(std::move(node));
  }
  for (auto id = static_cast<Id>(nodes.size()); id-- > first;)
    nodes[id].end = nodes[id].children.empty() ? id + 1 : nodes[nodes[id].children.back()].end;
  return first;
}

Id FileReader::condition(const SExpression& item, const std::vector<Id>& scope) {
  return tree(item, scope, Expected::Condition);
}

Id FileReader::expression(const SExpression& item, const std::vector<Id>& scope, bool in_metric) {
  return tree(item, scope, in_metric ? Expected::Metric : Expected::Number);
}

Id FileReader::add_leaf(Node node) {
  node.end = static_cast<Id>(model_.nodes.size() + 1);
  return model_.nodes.emplace_back(std::move(node)).end - 1;
}

void FileReader::read_change(const SExpression& item, const std::vector<Id>& scope,
                             Effect& effect) {
  const std::string head = head_of(item);
  effect.text = item.text;
  if (const auto change = look_up(change_words, head);
      change && (!model_.predicate_ids.contains(head) || (item.size() > 1 && item[1].is_list()))) {
    require_size(item, 3, "(" + head + " FLUENT EXPRESSION)");
    effect.change = *change;
    effect.target = add_leaf(application(item[1], scope, true));
    effect.value = expression(item[2], scope);
    return;
  }
  if (head == "oneof" || head == "probabilistic") {
    if (!model_.predicate_ids.contains(head)) refuse(item, "nondeterministic effects");
  }
  if (head == "not") require_size(item, 2, "(not ATOM)");
  effect.change = head == "not" ? Change::Delete : Change::Add;
  effect.target = add_leaf(application(head == "not" ? item[1] : item, scope, false));
}

std::vector<Effect> FileReader::effects(const SExpression& root, const std::vector<Id>& outer) {
  std::vector<Effect> found;
  for (std::vector<std::pair<const SExpression*, Effect>> stack{{&root, {}}}; !stack.empty();) {
    auto [item, effect] = std::move(stack.back());
    stack.pop_back();
    std::vector<Id> scope = outer;
    scope.insert(scope.end(), effect.variables.begin(), effect.variables.end());
    const std::string head = head_of(*item);
    if (head == "and") {
      for (std::size_t i = item->size(); i-- > 1;) stack.emplace_back(&(*item)[i], effect);
    } else if (head == "forall") {
      for (const Id variable : bind(*item, scope)) effect.variables.push_back(variable);
      stack.emplace_back(&(*item)[2], std::move(effect));
    } else if (head == "when") {
      require_size(*item, 3, "(when CONDITION EFFECT)");
      if (effect.conditions.size() == most_variables_in_scope)
        fail(*item, "the limit is 64 conditions, one inside another");
      effect.conditions.push_back(condition((*item)[1], scope));
      stack.emplace_back(&(*item)[2], std::move(effect));
    } else if (!is_empty_list(*item)) {
      read_change(*item, scope, effect);
      found.push_back(std::move(effect));
    }
  }
  return found;
}

void FileReader::read_modality(const SExpression& item, Constraint& constraint) {
  std::string head = head_of(item);
  if (head == "preference") refuse(item, "preferences");
  const bool at_end = head == "at" && item.size() > 1 && word_of(item[1]) == "end";
  if (at_end) head = "at end";
  const std::optional<ModalForm> form = look_up(modal_words, head);
  if (!form) {
    std::vector<std::string_view> names;
    names.reserve(modal_words.size());
    for (const NamedForm& known : modal_words) names.push_back(known.first);
    fail(item, "expected a constraint, such as (always CONDITION)" + suggestion(head, names));
  }
  const Items operands = item.items.subspan(at_end ? 2 : 1);
  if (operands.size() != form->times + form->conditions) {
    fail(item, quote(head) + " takes " +
                   (form->times > 0 ? counted(form->times, "number") + " and " : "") +
                   counted(form->conditions, "condition"));
  }
  constraint.modality = form->modality;
  constraint.text = item.text;
  for (const SExpression& time : operands.first(form->times)) {
    const Number& value = constraint.times.emplace_back(number(time));
    if (value < 0 || value > 1'000'000'000'000'000) fail(time, "a time is from 0 to 10^15");
  }
  for (const SExpression& part : operands.subspan(form->times)) {
    if (look_up(modal_words, head_of(part)) && !model_.predicate_ids.contains(head_of(part)))
      fail(part, "in PDDL3 no constraint stands inside another: write this with --property");
    constraint.conditions.push_back(condition(part, constraint.variables));
  }
}

void FileReader::add_constraints(const SExpression& root, std::optional<Offset> offset) {
  using Pending = std::pair<const SExpression*, std::vector<Id>>;
  for (std::vector<Pending> stack{{&root, {}}}; !stack.empty();) {
    auto [item, scope] = std::move(stack.back());
    stack.pop_back();
    const std::string head = head_of(*item);
    if (head == "and") {
      for (std::size_t i = item->size(); i-- > 1;) stack.emplace_back(&(*item)[i], scope);
    } else if (head == "forall") {
      bind(*item, scope);
      stack.emplace_back(&(*item)[2], std::move(scope));
    } else if (!is_empty_list(*item)) {
      Constraint constraint{.variables = std::move(scope), .offset = offset.value_or(item->begin)};
      read_modality(*item, constraint);
      model_.constraints.push_back(std::move(constraint));
    }
  }
}

}  // namespace ltlrace::pddl
