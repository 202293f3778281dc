#include "engine/syntax/semantics/warnings.h"

#include <algorithm>
#include <span>

#include "engine/syntax/tokens/foreign_words.h"
#include "support/suggestion.h"
#include "support/text.h"

namespace ltlrace::syntax {
namespace {

constexpr std::size_t max_name_warnings = 10;
/// Keeps the search for misspellings from growing with the square of the names.
constexpr std::size_t max_name_comparisons = 10'000;

/// What the name is read as, and what to write for the other tool's word. Empty if it is none.
std::string as_foreign_word(const Entity& entity, bool has_past) {
  const auto remedy = [&](ForeignUse use) { return std::string(remedy_for(entity.name, use)); };
  const auto read_as = [](const std::string& what, const std::string& advice) {
    return advice.empty() ? "" : " is read as " + what + ": " + advice;
  };
  if (entity.role == Role::Function) {
    return read_as("an uninterpreted function", remedy(ForeignUse::Call));
  }
  if (!entity.sort.is_bool()) return read_as("a free variable", remedy(ForeignUse::Number));
  std::string advice = remedy(ForeignUse::Proposition);
  if (advice.empty() && has_past) advice = remedy(ForeignUse::PastProposition);
  return read_as("a free proposition", advice);
}

std::string as_operators_run_together(const Entity& entity, const Syntax& syntax) {
  const IsName is_name = [&](std::string_view part) {
    return syntax.names.contains(part) || syntax.defines_by_name.contains(part);
  };
  std::string spaced = as_operators(entity.name);
  if (spaced.empty()) spaced = as_operators_and_name(entity.name, is_name);
  if (spaced.empty() && entity.sort.is_bool()) {
    spaced = as_formula(entity.name, entity.role == Role::Function, is_name);
  }
  return spaced.empty() ? ""
                        : " is read as a single name: write " + quote(spaced) + " if you mean that";
}

/// A name that is near a declared one may be a slip. What is offered must fit where it stands.
std::string as_misspelling(const Entity& entity, const Syntax& syntax,
                           const std::vector<std::string_view>& declared) {
  if (suggestion(entity.name, declared).empty()) return "";
  std::vector<std::string_view> fitting;
  for (const Entity& other : syntax.entities) {
    const bool fits =
        other.sort == entity.sort || (other.sort.is_numeric() && entity.sort.is_numeric());
    if (fits && &other != &entity && other.role != Role::Bound && !other.unused)
      fitting.push_back(other.name);
  }
  for (const Define& define : syntax.defines) fitting.push_back(define.name);
  const std::string meant = suggestion(entity.name, fitting);
  return " is not declared, so it is a new name" +
         (meant.empty() ? suggestion(entity.name, declared) : meant);
}

bool is_weak_shift(const Node* node) {
  return node->kind == Kind::WeakNext || node->kind == Kind::WeakPrev;
}

std::string weak_shift_message(Kind kind) {
  const std::string name(info(kind).text);
  const std::string end = kind == Kind::WeakNext ? "last" : "first";
  return "this is true in the " + end +
         " state, so '<->' forces its other side there; to compare values, write " + name +
         "(p) = q or " + name + "(p) != q";
}

}  // namespace

void warn_of_names(const Source& source, Syntax& syntax) {
  std::vector<std::string_view> declared;
  for (const Entity& entity : syntax.entities) {
    if (entity.declared && entity.role != Role::Bound) declared.push_back(entity.name);
  }
  for (const Define& define : syntax.defines) declared.push_back(define.name);
  const bool has_past = std::ranges::any_of(
      syntax.nodes, [](const Node& node) { return category(node.kind) == Category::Past; });
  std::size_t count = 0;
  std::size_t comparisons = 0;
  for (const Entity& entity : syntax.entities) {
    if (entity.declared || entity.braced || entity.unused || entity.role == Role::Bound) continue;
    std::string message = as_foreign_word(entity, has_past);
    if (message.empty()) message = as_operators_run_together(entity, syntax);
    if (!message.empty()) {
      message += message.ends_with(';') ? " " : "; ";
      message += "or, to keep the name, declare it or write {" + abridge(entity.name) + "}";
    }
    comparisons += declared.size();
    if (message.empty() && comparisons <= max_name_comparisons) {
      message = as_misspelling(entity, syntax, declared);
    }
    if (message.empty()) continue;
    if (++count == max_name_warnings) message += " (further names get no warning)";
    syntax.warnings.push_back(source.warning(entity.offset, quote(entity.name) + message));
    if (count == max_name_warnings) return;
  }
}

void warn_of_weak_equivalence(const Source& source, Syntax& syntax) {
  std::vector<const Node*> stack;
  Slots<const Node*> slots;
  for (const Node& node : syntax.nodes) {
    if (slots.follow(node, stack)) continue;
    const auto operands = std::span(stack).last(node.kind == Kind::Iff ? node.arity : 0);
    if (const auto shift = std::ranges::find_if(operands, is_weak_shift); shift != operands.end()) {
      syntax.warnings.push_back(
          source.warning((*shift)->begin, weak_shift_message((*shift)->kind)));
      return;
    }
    stack.resize(stack.size() - node.arity);
    stack.push_back(&node);
  }
}

}  // namespace ltlrace::syntax
