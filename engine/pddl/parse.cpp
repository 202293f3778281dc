#include "engine/pddl/parse.h"

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "engine/logic/decimal.h"
#include "engine/pddl/file_reader.h"
#include "support/suggestion.h"
#include "support/text.h"

namespace ltlrace::pddl {
namespace {

constexpr std::size_t most_type_memberships = 20'000'000;

/// One `(define ...)`, whose sections may come in any order.
class Definition {
 public:
  Definition(const Source& source, std::string_view kind, Model& model, TypeTable& types)
      : reader(source, model, types), expressions_(source.text()) {
    try {
      while (const std::optional<SExpression> item = expressions_.next()) take(*item, kind);
    } catch (const SExpressionError& error) {
      source.fail(error.offset, error.what());
    }
    if (name.empty())
      source.fail(0, "this file has no (define (" + std::string(kind) + " NAME) ...)");
  }

  void allow_sections(const std::vector<std::string_view>& known) const {
    static const std::map<std::string_view, std::string_view> refused = {
        {":durative-action", "durative actions"},
        {":process", "processes"},
        {":event", "events"},
        {":derived", "derived predicates"},
        {":axiom", "derived predicates"}};
    for (const SExpression& section : whole.items.subspan(2)) {
      const std::string head = head_of(section);
      if (refused.contains(head)) reader.refuse(section[0], refused.at(head));
      if (std::ranges::count(known, head) > 0) continue;
      reader.fail(section,
                  head.empty()
                      ? "expected a section, such as (" + std::string(known.back()) + " ...)"
                      : "there is no section " + quote(head) + " here" + suggestion(head, known));
    }
  }

  std::vector<const SExpression*> sections(std::string_view keyword) const {
    std::vector<const SExpression*> found;
    for (const SExpression& section : whole.items.subspan(2)) {
      if (head_of(section) == keyword) found.push_back(&section);
    }
    return found;
  }

  /// Null if there is none.
  const SExpression* only_section(std::string_view keyword) const {
    const std::vector<const SExpression*> found = sections(keyword);
    if (found.size() > 1) reader.fail(*found[1], "there is a " + quote(keyword) + " already");
    return found.empty() ? nullptr : found[0];
  }

  FileReader reader;
  SExpression whole;
  std::string name;

 private:
  void take(const SExpression& item, std::string_view kind) {
    if (head_of(item) == "in-package") return;
    const std::string defined =
        head_of(item) == "define" && item.size() > 1 ? head_of(item[1]) : "";
    if (defined != "domain" && defined != "problem")
      reader.fail(item, "expected (define (" + std::string(kind) + " NAME) ...)");
    if (defined != kind) return;
    if (!name.empty()) reader.fail(item, "the file defines a " + defined + " already");
    reader.require_size(item[1], 2, "(" + defined + " NAME)");
    name = reader.name(item[1][1], "the " + defined);
    whole = item;
  }

  SExpressionReader expressions_;
};

class ModelParser {
 public:
  explicit ModelParser(Model& model)
      : model_(model),
        problem_(model.problem_file->source, "problem", model, types_),
        domain_(model.domain_file->source, "domain", model, types_) {}

  void parse() {
    domain_.allow_sections({":requirements", ":types", ":constants", ":predicates", ":functions",
                            ":constraints", ":action"});
    problem_.allow_sections(
        {":domain", ":requirements", ":objects", ":goal", ":constraints", ":metric", ":init"});
    const Offset domain_offset = check_header();
    read_types();
    read_objects(domain_, ":constants");
    read_objects(problem_, ":objects");
    read_relations(":predicates", false);
    read_relations(":functions", true);
    for (const SExpression* action : domain_.sections(":action")) read_action(*action);
    read_goal();
    for (Definition* file : {&domain_, &problem_}) {
      for (const SExpression* section : file->sections(":constraints")) {
        for (const SExpression& item : section->items.subspan(1))
          file->reader.add_constraints(item, file == &domain_ ? domain_offset : no_offset);
      }
    }
    fill_types();
    read_init();
    warn_of_functions_without_values();
  }

 private:
  static constexpr std::optional<Offset> no_offset = std::nullopt;

  Offset check_header() {
    for (Definition* file : {&domain_, &problem_}) {
      for (const SExpression* section : file->sections(":requirements")) {
        for (const SExpression& flag : section->items) {
          if (word_of(flag) == ":open-world") file->reader.refuse(flag, "open worlds");
        }
      }
    }
    const SExpression* section = problem_.only_section(":domain");
    if (section == nullptr) return problem_.whole.begin;
    problem_.reader.require_size(*section, 2, "(:domain NAME)");
    if (problem_.reader.name((*section)[1], "the domain") != domain_.name)
      problem_.reader.warn((*section)[1], "the domain that was read is " + quote(domain_.name));
    return section->begin;
  }

  /// A type that is only named as a supertype is declared by that.
  void read_types() {
    FileReader& reader = domain_.reader;
    reader.declare_type("object");
    for (const SExpression* section : domain_.sections(":types")) {
      const std::vector<TypedItem> list = reader.typed_list(section->items.subspan(1));
      for (const auto& [item, type] : list) {
        reader.declare_type(reader.name(*item, "a type"));
        if (type && !type->is_list()) reader.declare_type(reader.name(*type, "a type"));
      }
      for (const auto& [item, type] : list) {
        for (const Id supertype : reader.alternatives(type))
          types_.supertypes[types_.ids.at(word_of(*item))].push_back(supertype);
      }
    }
  }

  void read_objects(Definition& file, std::string_view keyword) {
    for (const SExpression* section : file.sections(keyword)) {
      for (const auto& [item, type] : file.reader.typed_list(section->items.subspan(1))) {
        const auto [known, is_new] = model_.object_ids.try_emplace(
            file.reader.name(*item, "an object"), static_cast<Id>(model_.objects.size()));
        if (is_new) {
          model_.objects.push_back(known->first);
          declared_types_.push_back({0});
        }
        for (const Id id : file.reader.alternatives(type))
          declared_types_[known->second].push_back(id);
      }
    }
  }

  void fill_types() {
    std::size_t memberships = 0;
    for (Id object = 0; object < model_.objects.size(); ++object) {
      for (std::vector<Id> open = declared_types_[object]; !open.empty();) {
        const Id type = open.back();
        open.pop_back();
        if (++memberships > most_type_memberships)
          problem_.reader.fail(problem_.whole, "the objects have over 20,000,000 types in all");
        std::vector<Id>& members = model_.types[type].objects;
        if (!members.empty() && members.back() == object) continue;
        members.push_back(object);
        open.insert(open.end(), types_.supertypes[type].begin(), types_.supertypes[type].end());
      }
    }
  }

  void read_relations(std::string_view keyword, bool are_functions) {
    FileReader& reader = domain_.reader;
    const std::string what = are_functions ? "function" : "predicate";
    for (const SExpression* section : domain_.sections(keyword)) {
      for (const auto& [item, type] : reader.typed_list(section->items.subspan(1))) {
        if (item->size() == 0)
          reader.fail(*item, "expected a " + what + ", as in (NAME ?x - TYPE)");
        if (type && !are_functions) reader.fail(*type, "a predicate has no type");
        if (type && word_of(*type) != "number")
          reader.refuse(*type, "functions of any other type than number");
        Relation relation{reader.name((*item)[0], "a " + what), are_functions};
        for (const TypedItem& parameter : reader.typed_list(item->items.subspan(1))) {
          if (!word_of(*parameter.item).starts_with('?'))
            reader.fail(*parameter.item, "expected a variable, such as ?x");
          relation.types.push_back(reader.type(parameter.type));
        }
        NameTable& table = are_functions ? model_.function_ids : model_.predicate_ids;
        const auto [known, is_new] =
            table.try_emplace(relation.name, static_cast<Id>(model_.relations.size()));
        if (is_new) {
          model_.relations.push_back(std::move(relation));
        } else if (model_.relations[known->second].types != relation.types) {
          reader.fail((*item)[0],
                      "the " + what + " " + quote(relation.name) + " is declared twice");
        }
      }
    }
  }

  void read_action(const SExpression& action) {
    FileReader& reader = domain_.reader;
    if (action.size() < 2) reader.fail(action, "this action has no name");
    Schema schema{.name = reader.name(action[1], "an action"), .offset = action[1].begin};
    if (!model_.schema_ids.emplace(schema.name, static_cast<Id>(model_.schemas.size())).second)
      reader.fail(action[1], "the action " + quote(schema.name) + " is defined twice");
    const std::vector<std::string_view> keys{":parameters", ":precondition", ":effect"};
    std::map<std::string, SExpression> parts;
    for (std::size_t i = 2; i < action.size(); i += 2) {
      const std::string key = word_of(action[i]);
      if (std::ranges::count(keys, key) == 0)
        reader.fail(action[i],
                    "expected :parameters, :precondition or :effect" + suggestion(key, keys));
      if (i + 1 == action.size() || !action[i + 1].is_list())
        reader.fail(action[i], "a list in brackets must follow " + key);
      if (!parts.emplace(key, action[i + 1]).second)
        reader.fail(action[i], key + " is given twice");
    }
    schema.parameters = reader.declare_variables(parts[":parameters"].items);
    schema.precondition = reader.condition(parts[":precondition"], schema.parameters);
    schema.effects = reader.effects(parts[":effect"], schema.parameters);
    model_.schemas.push_back(std::move(schema));
  }

  void read_goal() {
    FileReader& reader = problem_.reader;
    const SExpression* goal = problem_.only_section(":goal");
    if (goal == nullptr) reader.fail(problem_.whole, "this problem has no (:goal ...)");
    reader.require_size(*goal, 2, "(:goal CONDITION); join several with and");
    model_.goal = reader.condition((*goal)[1], {});
    model_.goal_offset = goal->begin;
    const SExpression* metric = problem_.only_section(":metric");
    if (metric == nullptr) return;
    reader.require_size(*metric, 3, "(:metric minimize EXPRESSION)");
    const std::string direction = word_of((*metric)[1]);
    if (direction != "minimize" && direction != "maximize")
      reader.fail((*metric)[1], "expected minimize or maximize");
    model_.metric = {direction == "minimize", reader.expression((*metric)[2], {}, true)};
  }

  void read_init() {
    const SExpression* section = problem_.only_section(":init");
    const SExpression& place = section != nullptr ? *section : problem_.whole;
    model_.init_offset = place.begin;
    for (const SExpression& item : section != nullptr ? section->items.subspan(1) : Items())
      read_fact(item);
    // As PDDL 3.1 reserves it, and as planners read it.
    const auto cost = model_.function_ids.find("total-cost");
    if (cost == model_.function_ids.end() || !model_.relations[cost->second].types.empty() ||
        stated_.contains({cost->second})) {
      return;
    }
    model_.init.push_back({cost->second});
    problem_.reader.warn(place, "(total-cost) has no value here, so it starts at 0");
  }

  /// A forgotten value blocks each action that uses it, which would be an UNSAT without a reason.
  void warn_of_functions_without_values() {
    std::set<Id> missing;
    for (const Node& node : model_.nodes) {
      if (node.op == Op::Fluent) missing.insert(node.relation);
    }
    for (const Fact& fact : model_.init) missing.erase(fact.relation);
    for (const Schema& schema : model_.schemas) {
      for (const Effect& effect : schema.effects) {
        if (effect.change == Change::Assign) missing.erase(model_.nodes[effect.target].relation);
      }
    }
    const SExpression* init = problem_.only_section(":init");
    const auto is_empty = [&](Id type) { return model_.types[type].objects.empty(); };
    for (const Id id : missing) {
      const Relation& function = model_.relations[id];
      if (std::ranges::any_of(function.types, is_empty)) continue;
      problem_.reader.warn(
          init != nullptr ? *init : problem_.whole,
          "the function " + quote(function.name) +
              " has no value here, and no action assigns one, so whatever uses it is undefined");
    }
  }

  void read_fact(const SExpression& item) {
    FileReader& reader = problem_.reader;
    const std::string head = head_of(item);
    if (head == "at" && item.size() == 3 && item[2].is_list())
      reader.refuse(item, "timed initial literals");
    const bool is_function = head == "=";
    if (is_function) reader.require_size(item, 3, "(= FLUENT NUMBER)");
    if (head == "not") reader.require_size(item, 2, "(not ATOM)");
    const SExpression& target = is_function || head == "not" ? item[1] : item;
    if (is_function && is_unused_function(target)) return;
    const Node node = reader.application(target, {}, is_function);
    Fact fact{node.relation, {}, is_function ? signed_number(item[2]) : Number(head != "not")};
    for (std::size_t i = 0; i < node.arguments.size(); ++i) {
      const Type& type = model_.types[model_.relations[node.relation].types[i]];
      fact.objects.push_back(node.arguments[i].id);
      if (!std::ranges::binary_search(type.objects, fact.objects.back()))
        reader.warn(target[i + 1], "this object is not of the type " + quote(type.name));
    }
    std::vector<Id> key = fact.objects;
    key.push_back(fact.relation);
    const auto [known, is_new] = stated_.try_emplace(std::move(key), fact.value);
    if (known->second != fact.value)
      reader.fail(item, quote(target.text) + " has another initial value already");
    if (is_new && head != "not") model_.init.push_back(std::move(fact));
  }

  /// Generators leave values of functions that a later domain has dropped. Nothing can read those.
  /// A name that is near a declared one is more likely a slip, and stays an error.
  bool is_unused_function(const SExpression& fluent) {
    const std::string name = head_of(fluent);
    if (name.empty() || model_.function_ids.contains(name) || model_.predicate_ids.contains(name))
      return false;
    if (unused_.contains(name)) return true;
    if (!suggest_from(name, model_.function_ids).empty()) return false;
    problem_.reader.warn(
        fluent, "the domain has no function " + quote(name) + ", so nothing reads this value");
    return unused_.insert(name).second;
  }

  Number signed_number(const SExpression& item) const {
    const bool negated = head_of(item) == "-" && item.size() == 2;
    return negated ? -problem_.reader.number(item[1]) : problem_.reader.number(item);
  }

  Model& model_;
  TypeTable types_;
  Definition problem_;
  Definition domain_;
  std::vector<std::vector<Id>> declared_types_;  // For each object.
  std::map<std::vector<Id>, Number> stated_;     // By the objects, and then the relation.
  std::set<std::string> unused_;
};

}  // namespace

Definitions definitions_in(std::string_view text) {
  Definitions found;
  std::array<std::string, 3> last;  // The tokens before this one.
  for (std::size_t at = 0; (at = text.find_first_not_of(" \t\r\n\f", at)) < text.size();) {
    if (text[at] == ';') {
      at = text.find_first_of("\r\n", at);
      continue;
    }
    const std::size_t end = std::max(text.find_first_of(" \t\r\n\f();", at), at + 1);
    std::string token = lower_case(text.substr(at, end - at));
    if (last[0] == "(" && last[1] == "define" && last[2] == "(") {
      found.domain |= token == "domain";
      found.problem |= token == "problem";
    }
    last = {std::move(last[1]), std::move(last[2]), std::move(token)};
    at = end;
  }
  return found;
}

Model parse_model(std::shared_ptr<const Document> problem, std::shared_ptr<const Document> domain) {
  Model model;
  model.domain_file = domain ? std::move(domain) : problem;
  model.problem_file = std::move(problem);
  ModelParser(model).parse();
  return model;
}

}  // namespace ltlrace::pddl
