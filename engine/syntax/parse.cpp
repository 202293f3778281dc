#include "engine/syntax/parse.h"

#include <algorithm>

#include "engine/syntax/grammar/expression.h"
#include "engine/syntax/print.h"
#include "engine/syntax/semantics/passes.h"
#include "engine/syntax/semantics/warnings.h"
#include "engine/syntax/tokens/foreign_words.h"
#include "engine/syntax/tokens/spelling.h"
#include "support/error.h"
#include "support/suggestion.h"
#include "support/text.h"

namespace ltlrace {

struct Defines {
  Defines(const std::string& name, std::string_view bytes) : source(name, bytes), lexer(source) {}

  // These own the names.
  Source source;
  syntax::Lexer lexer;
  /// As it was after the declarations.
  syntax::Syntax declared;
};

namespace {

using namespace syntax;

void limit_size(std::string_view bytes, const std::string& name) {
  if (bytes.size() <= max_formula_bytes) return;
  throw InputError(name + ": error: the text is larger than the limit of 256 MB");
}

/// The verdict that `text` starts with, after spaces.
std::optional<Verdict> leading_verdict(std::string_view text) {
  text.remove_prefix(std::min(text.size(), text.find_first_not_of(" \t\xC2\xA0")));
  std::string word(text.substr(0, word_size(text)));
  for (char& letter : word) letter |= 32;
  if (word == "sat") return Verdict::Sat;
  return word == "unsat" ? std::optional(Verdict::Unsat) : std::nullopt;
}

void read_expectation(const Lexer& lexer, Problem& problem) {
  const Source& source = lexer.source();
  Offset first = 0;
  bool warned = false;
  for (const Offset offset : lexer.expectations()) {
    const auto verdict = leading_verdict(source.text().substr(offset));
    if (verdict && !problem.expected) {
      problem.expected = verdict;
      first = offset;
    } else if (verdict && verdict != problem.expected) {
      source.fail(offset, "the text expects both sat and unsat",
                  source.note(first, "the other is here"));
    } else if (!verdict && !std::exchange(warned, true)) {
      problem.warnings.push_back(source.warning(
          offset, "this line gives no verdict: write '# expect: sat' or '# expect: unsat'"));
    }
  }
}

/// Makes the formula one conjunction: of the requirements, and then the final formula's conjuncts.
/// True stands in for a final formula that is left out.
void read_after_requirements(Lexer& lexer, Syntax& syntax, ExpressionReader& expressions) {
  std::vector<Node>& nodes = syntax.nodes;
  for (const Required& requirement : syntax.requirements)
    nodes.insert(nodes.end(), requirement.body.begin(), requirement.body.end());
  if (lexer.at(TokenType::End)) {
    nodes.push_back({.kind = Kind::True, .begin = lexer.token().begin});
  } else {
    expressions.read(TokenType::End);
  }
  if (nodes.back().kind != Kind::And) nodes.push_back({.kind = Kind::And, .arity = 1});
  nodes.back().arity += static_cast<std::uint32_t>(syntax.requirements.size());
}

void name_requirements(const Syntax& syntax, Problem& problem) {
  if (syntax.requirements.empty()) return;
  std::vector<Conjunct>& conjuncts = problem.conjuncts;
  for (std::size_t i = 0; i < syntax.requirements.size(); ++i)
    conjuncts[i].name = syntax.requirements[i].name;
  if (!conjuncts.back().formula.is(Kind::True)) return;
  conjuncts.pop_back();
  const std::span<const Term> kept = problem.formula.children().first(conjuncts.size());
  problem.formula = kept.size() == 1 ? kept[0] : problem.store->make(Kind::And, kept);
}

/// Reads the declarations and the formula, and returns the new sorts.
std::vector<Sort> read_text(Lexer& lexer, Syntax& syntax, TermStore& store,
                            Syntax* declared = nullptr) {
  syntax.store = &store;
  ExpressionReader expressions(lexer, syntax);
  std::vector<Sort> sorts = read_declarations(lexer, syntax, expressions, store);
  if (declared && !syntax.defines.empty()) *declared = syntax;
  if (syntax.requirements.empty()) {
    expressions.read(TokenType::End);
  } else {
    read_after_requirements(lexer, syntax, expressions);
  }
  expand_defines(lexer.source(), syntax);
  resolve_operators(lexer.source(), syntax);
  return sorts;
}

/// A doubtful reading is often the cause of a sort error, so the error shows the warnings too.
void check_sorts(const Source& source, Syntax& syntax) {
  try {
    infer_sorts(source, syntax, Sort::boolean());
    check_nesting(source, syntax);
  } catch (const InputError& error) {
    std::string message = error.what();
    for (const std::string& warning : syntax.warnings) message += "\n" + warning;
    throw InputError(message);
  }
}

std::vector<Conjunct> locate_conjuncts(const Source& source, const Built& built) {
  std::vector<Conjunct> conjuncts;
  conjuncts.reserve(built.conjuncts.size());
  Place place;
  for (const auto& [formula, begin] : built.conjuncts) {
    place = source.place(begin, place);
    conjuncts.push_back({formula, place.line, place.column});
  }
  return conjuncts;
}

/// A property starts where the declarations of its model end.
Syntax after_defines(const Defines& defines) {
  Syntax syntax = defines.declared;
  syntax.warnings.clear();
  syntax.requirements.clear();
  for (Define& define : syntax.defines) define.inherited = true;
  for (Entity& entity : syntax.entities) {
    entity.offset = 0;
    entity.braced = entity.yields = true;
  }
  return syntax;
}

/// Makes the model's sorts, values, symbols and named terms known by their names.
void inherit(Problem& model, const PropertyScope& scope, Syntax& syntax) {
  const auto add = [&](Entity entity) {
    entity.declared = entity.inherited = true;
    syntax.note_theories(entity.sort);
    for (const Sort parameter : entity.parameters) syntax.note_theories(parameter);
    const auto [known, is_new] = syntax.names.try_emplace(entity.name);
    if (is_new) known->second = syntax.add({});
    if (is_new || !entity.yields) syntax.entities[known->second] = std::move(entity);
  };
  for (const Symbol symbol : model.symbols) {
    if (model.helpers.contains(symbol)) continue;
    const bool function = symbol.role() == Role::Function;
    add({.name = symbol.name(),
         .role = symbol.role(),
         .sort = symbol.sort(),
         .parameters = symbol.parameters(),
         .leaf = function ? Term() : model.store->leaf(symbol),
         .function = function ? symbol : Symbol()});
  }
  for (const Sort sort : model.sorts) {
    syntax.sorts.emplace(sort.name(), sort);
    for (std::size_t i = 0; i < sort.values().size(); ++i) {
      add({.name = sort.values()[i],
           .role = Role::Constant,
           .sort = sort,
           .leaf = model.store->element(sort, i)});
    }
  }
  const auto add_term = [&](std::string_view name, Term term) {
    add({.name = name, .sort = term.sort(), .leaf = term, .yields = true});
  };
  for (const auto& [name, symbol] : model.aliases) add_term(name, model.store->leaf(symbol));
  for (const auto& [name, term] : scope.terms) add_term(name, term);
  for (const Symbol predicate : scope.predicates) {
    add({.name = predicate.name(),
         .role = Role::Function,
         .sort = predicate.sort(),
         .parameters = predicate.parameters(),
         .function = predicate,
         .yields = true});
  }
}

/// Of the model's names, the nearest that could stand where the entity does, or else any near one.
std::string suggest_inherited(const Source& source, Syntax syntax, std::size_t entity) {
  std::optional<Sort> sort;
  try {
    infer_sorts(source, syntax, Sort::boolean());
    sort = syntax.entities[entity].sort;
  } catch (const InputError&) {
    sort.reset();  // Then it is used as a value of a declared sort, or in more than one way.
  }
  std::vector<std::string_view> fitting;
  std::vector<std::string_view> names;
  for (const Entity& other : syntax.entities) {
    if (!other.inherited) continue;
    names.push_back(other.name);
    const bool plain = other.sort.is_bool() || other.sort.is_numeric();
    if (sort ? plain && other.sort.is_bool() == sort->is_bool() : !plain)
      fitting.push_back(other.name);
  }
  const std::string meant = suggestion(syntax.entities[entity].name, fitting);
  return meant.empty() ? suggestion(syntax.entities[entity].name, names) : meant;
}

/// A misspelt activity would be a free proposition, and the answer would be about nothing.
void refuse_new_names(const Source& source, const Syntax& syntax) {
  constexpr std::size_t listed = 12;
  const auto is_new = [](const Entity& one) {
    return !one.declared && !one.unused && one.role != Role::Bound;
  };
  const auto found = std::ranges::find_if(syntax.entities, is_new);
  if (found == syntax.entities.end()) return;
  std::vector<std::string_view> names;
  std::string list;
  for (const Entity& entity : syntax.entities) {
    if (!entity.inherited || entity.yields) continue;
    names.push_back(entity.name);
    if (names.size() > listed) continue;
    list += (list.empty() ? "; it has " : ", ") + abridge(print_name(entity.name));
  }
  if (names.size() > listed) list += ", and more that 'ltlrace convert' lists";
  std::string meant =
      suggest_inherited(source, syntax, static_cast<std::size_t>(found - syntax.entities.begin()));
  const bool call = found->role == Role::Function;
  const auto remedy = remedy_for(found->name, call ? ForeignUse::Call : ForeignUse::Proposition);
  if (meant.empty() && !remedy.empty()) meant = ": " + std::string(remedy);
  source.fail(found->offset,
              "the model has no " + quote(found->name) + (meant.empty() ? list : meant));
}

/// A decimal makes the undeclared variables of a file Real, but the model has settled that sort.
void warn_of_new_integers(const Source& source, Syntax& syntax) {
  if (!syntax.first_real) return;
  const auto found = std::ranges::find_if(syntax.entities, [](const Entity& one) {
    return !one.declared && !one.unused && one.role != Role::Bound && one.sort.is_int();
  });
  if (found == syntax.entities.end()) return;
  syntax.warnings.push_back(source.warning(
      found->offset, quote(found->name) + " is new, so it has the model's default sort Int: for a "
                                          "Real, declare it or give -d Real"));
}

}  // namespace

Problem parse(std::string_view bytes, const ParseOptions& options,
              std::shared_ptr<const Defines>* defines) {
  limit_size(bytes, options.name);
  const auto text = std::make_shared<Defines>(options.name, bytes);
  const Source& source = text->source;
  Lexer& lexer = text->lexer;
  Syntax syntax;
  syntax.flexible = options.flexible;
  Problem problem;
  problem.sorts = read_text(lexer, syntax, *problem.store, defines ? &text->declared : nullptr);
  if (defines) *defines = text;
  syntax.default_sort =
      options.default_sort.value_or(syntax.first_real ? Sort::real() : Sort::integer());
  check_sorts(source, syntax);
  warn_of_names(source, syntax);
  warn_of_weak_equivalence(source, syntax);
  Built built = build_terms(source, syntax, Sort::boolean());

  problem.formula = built.root;
  problem.symbols = std::move(built.symbols);
  problem.default_sort = syntax.default_sort;
  problem.flexible = options.flexible;
  problem.conjuncts = locate_conjuncts(source, built);
  name_requirements(syntax, problem);
  problem.warnings = std::move(syntax.warnings);
  read_expectation(lexer, problem);
  return problem;
}

Term parse_property(std::string_view bytes, const std::string& name, Problem& model,
                    const PropertyScope& scope) {
  limit_size(bytes, name);
  const Source source(name, bytes);
  Lexer lexer(source);
  Syntax syntax = scope.defines ? after_defines(*scope.defines) : Syntax();
  syntax.flexible = model.flexible;
  inherit(model, scope, syntax);
  const std::vector<Sort> sorts = read_text(lexer, syntax, *model.store);
  if (scope.new_names == NewNames::Refused) refuse_new_names(source, syntax);
  syntax.default_sort = model.default_sort;
  check_sorts(source, syntax);
  warn_of_names(source, syntax);
  warn_of_new_integers(source, syntax);
  warn_of_weak_equivalence(source, syntax);
  const Built built = build_terms(source, syntax, Sort::boolean());

  model.sorts.insert(model.sorts.end(), sorts.begin(), sorts.end());
  model.symbols.insert(model.symbols.end(), built.symbols.begin(), built.symbols.end());
  model.warnings.insert(model.warnings.end(), syntax.warnings.begin(), syntax.warnings.end());
  return built.root;
}

Term parse_definition(std::string_view text, const std::string& name, TermStore& store,
                      const std::vector<std::pair<std::string, Term>>& names, Sort result) {
  limit_size(text, name);
  const Source source(name, text);
  Lexer lexer(source);
  Syntax syntax;
  syntax.store = &store;
  syntax.definition = true;
  syntax.note_theories(result);
  for (const auto& [word, leaf] : names) {
    syntax.note_theories(leaf.sort());
    syntax.names[word] = syntax.add({word, Role::Constant, 0, true, false, leaf.sort(), {}, leaf});
  }
  ExpressionReader(lexer, syntax).read(TokenType::End);
  for (const Node& node : syntax.nodes) {
    const Category group = category(node.kind);
    if (group == Category::Array) source.fail(node.begin, "a definition cannot use an array");
    if (group == Category::Shift || group == Category::Quantifier || is_temporal(node.kind)) {
      source.fail(node.begin, quote(info(node.kind).text) + " is not allowed in a witness");
    }
  }
  resolve_operators(source, syntax);
  infer_sorts(source, syntax, result);
  return build_terms(source, syntax, result).root;
}

}  // namespace ltlrace
