#include "engine/syntax/semantics/warnings.h"

#include <algorithm>
#include <span>

#include "engine/syntax/grammar/advice.h"
#include "engine/syntax/tokens/spelling.h"
#include "support/suggestion.h"
#include "support/text.h"

namespace ltlrace::syntax {
namespace {

constexpr std::size_t max_name_warnings = 5;
constexpr std::size_t max_operator_prefix = 16;
/// Keeps the search for misspellings from growing with the square of the names.
constexpr std::size_t max_name_comparisons = 10'000;

/// `X p` for `Xp`, if the formula also has `p`.
std::string as_operators_and_name(std::string_view name, const Syntax& syntax) {
  std::string spaced;
  while (const std::size_t size = leading_operator_letters(name)) {
    spaced.append(name.substr(0, size)).append(" ");
    name.remove_prefix(size);
    if (spaced.size() > 2 * max_operator_prefix || name.empty()) break;
    const bool truth_value = keyword(name) == Kind::True || keyword(name) == Kind::False;
    if (truth_value || syntax.names.contains(name) || syntax.defines_by_name.contains(name))
      return spaced.append(name);
  }
  return "";
}

std::string doubt_as_operator(const Entity& entity, const Syntax& syntax) {
  std::string spaced = as_operators(entity.name);
  if (spaced.empty()) spaced = as_operators_and_name(entity.name, syntax);
  const auto keep = [&] { return "{" + abridge(entity.name) + "} for the name"; };
  if (!spaced.empty()) {
    return " is read as a single name: write " + quote(spaced) + " if you mean that, or " + keep();
  }
  if (entity.role != Role::Function) return "";
  const std::string advice(advice_for_word(entity.name));
  return advice.empty() ? ""
                        : " is read as an uninterpreted function: " + advice + "; or " + keep();
}

bool is_weak_shift(const Node* node) {
  return node->kind == Kind::WeakNext || node->kind == Kind::WeakPrev;
}

std::string doubt_of_shift(Kind kind) {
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
  std::size_t count = 0;
  std::size_t comparisons = 0;
  for (const Entity& entity : syntax.entities) {
    if (entity.declared || entity.braced || entity.role == Role::Bound) continue;
    std::string doubt = doubt_as_operator(entity, syntax);
    comparisons += declared.size();
    if (doubt.empty() && comparisons <= max_name_comparisons) {
      const std::string meant = suggestion(entity.name, declared);
      if (!meant.empty()) doubt = " is not declared, so it is a new name" + meant;
    }
    if (doubt.empty()) continue;
    syntax.warnings.push_back(source.warning(entity.offset, quote(entity.name) + doubt));
    if (++count == max_name_warnings) return;
  }
}

void warn_of_weak_equivalence(const Source& source, Syntax& syntax) {
  std::vector<const Node*> stack;
  Slots<const Node*> slots;
  for (const Node& node : syntax.nodes) {
    if (slots.follow(node, stack)) continue;
    const auto operands = std::span(stack).last(node.kind == Kind::Iff ? node.arity : 0);
    if (const auto shift = std::ranges::find_if(operands, is_weak_shift); shift != operands.end()) {
      syntax.warnings.push_back(source.warning((*shift)->begin, doubt_of_shift((*shift)->kind)));
      return;
    }
    stack.resize(stack.size() - node.arity);
    stack.push_back(&node);
  }
}

}  // namespace ltlrace::syntax
