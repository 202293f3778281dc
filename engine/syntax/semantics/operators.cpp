// Tells SMT-LIB's operators from functions of the same name. A name is the operator only in a text
// that has its theory, and only if it is neither declared nor in braces.
#include "engine/syntax/semantics/passes.h"
#include "support/text.h"

namespace ltlrace::syntax {

void resolve_operators(const Source& source, Syntax& syntax) {
  const auto is_array_operator = [&](const Entity& entity) {
    return syntax.has_arrays && entity.array_operator;
  };
  for (Entity& entity : syntax.entities) {
    if (!syntax.has_bits) entity.bit_operator = nullptr;
    entity.unused |= entity.bit_operator || entity.annotation || is_array_operator(entity);
  }
  if (!syntax.has_theories()) return;
  for (Node& node : syntax.nodes) {
    if (node.link != Link::None || (node.kind != Kind::Apply && node.kind != Kind::Variable))
      continue;
    const Entity& entity = syntax.entities[node.index];
    if (node.kind == Kind::Variable && (entity.bit_operator || is_array_operator(entity))) {
      source.fail(node.begin, quote(entity.name) + " has no arguments here",
                  source.note(entity.offset, "but it is an operator here"));
    }
    if (!is_array_operator(entity)) continue;
    node.kind = entity.name == "select" ? Kind::Select : Kind::Store;
    if (const auto arity = static_cast<std::size_t>(info(node.kind).arity); node.arity != arity) {
      source.fail(node.begin, quote(entity.name) + " takes " + counted(arity, "argument") +
                                  "; for a function of your own, declare it");
    }
  }
}

}  // namespace ltlrace::syntax
