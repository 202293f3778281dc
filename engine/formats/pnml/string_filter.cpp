#include "engine/formats/pnml/string_filter.h"

#include <span>
#include <vector>

#include "engine/logic/traverse.h"
#include "engine/syntax/print.h"
#include "support/error.h"
#include "support/text.h"

namespace ltlrace::pnml {

Term StringFilter::operator()(Problem& problem, std::size_t known, Term property) const {
  TermStore& store = *problem.store;
  std::set<Term> strings = variables;
  for (const auto& entry : constants) strings.insert(entry.second);
  const std::set<Symbol> own(problem.symbols.begin() + static_cast<std::ptrdiff_t>(known),
                             problem.symbols.end());

  const auto as_string = [&](Term term, Term beside) {
    Term leaf = term;
    while (category(leaf.kind()) == Category::Shift) leaf = leaf[0];
    const bool named = leaf.is(Kind::Variable) || leaf.is(Kind::Constant) || leaf.is(Kind::Apply);
    // What the property declares may hold a string.
    if (strings.contains(term) || leaf.is(Kind::Bound) || (named && own.contains(leaf.symbol())))
      return term;
    const auto found = constants.find(term.is(Kind::Variable) ? term.symbol().name() : print(term));
    if (found != constants.end()) return found->second;
    throw InputError("--property: error: " + quote(print(beside)) + " is a string, but " +
                     quote(print(term)) + " is a number, and no string of the net");
  };

  TermMap memo;
  return transform(property, memo, [&](Term term, std::span<const Term> children) {
    std::vector<Term> parts(children.begin(), children.end());
    const Category group = category(term.kind());
    Term string;
    for (const Term part : parts) {
      if (strings.contains(part)) string = part;
    }
    if (!string || group == Category::Application)
      return parts.empty() ? term : store.rebuild(term, parts);
    if (term.is(Kind::Equal) || term.is(Kind::Distinct) || term.is(Kind::Ite)) {
      for (Term& part : std::span(parts).last(2)) part = as_string(part, string);
    } else if (group != Category::Shift) {
      throw InputError("--property: error: " + quote(print(string)) +
                       " is a string, so it can only be equal to another or not");
    }
    const Term result = store.rebuild(term, parts);
    if (group != Category::Comparison) strings.insert(result);
    return result;
  });
}

}  // namespace ltlrace::pnml
