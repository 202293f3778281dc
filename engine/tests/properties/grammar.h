// The grammars from which formulas.h draws.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "engine/tests/properties/formulas.h"

namespace ltlrace::test {

/// `$a` stands for an expansion of the rule `a`. A choice that is listed twice is twice as likely.
struct Rule {
  std::vector<std::string> endings;
  /// Taken while there is depth left.
  std::vector<std::string> nestings = {};
};
using Grammar = std::map<char, Rule>;

template <class Item>
const Item& pick(const std::vector<Item>& items, Dice& dice) {
  return items[dice.roll(items.size())];
}

/// Adds atoms over bit-vectors or arrays, as the rule `A`, to the grammar of the whole logic. Gives
/// the declarations that they need besides its own.
std::string add_theory_atoms(Grammar& grammar, Dice& dice);
/// The same for the grammar of specifications. Their variables become bit-vectors or cells of an
/// array, or else they become programs that loop over arrays.
std::string add_theory_variables(Grammar& grammar, Dice& dice);

}  // namespace ltlrace::test
