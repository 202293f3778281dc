#include "engine/witness/circumstances.h"

#include <algorithm>
#include <set>

#include "engine/logic/traverse.h"
#include "engine/syntax/print.h"
#include "engine/witness/array_values.h"
#include "support/text.h"

namespace ltlrace::witness {
namespace {

/// Beside the exceptions of arrays, so many of a sort's first values are tried for a quantifier.
constexpr std::size_t most_tried_values = 1'000;

class Circumstances {
 public:
  Circumstances(const Problem& problem, Structure& structure, std::size_t state)
      : problem_(problem), structure_(structure), witness_(structure.witness()), state_(state) {}

  std::string of_atom(Term atom) {
    const bool compares = category(atom.kind()) == Category::Comparison;
    if (!(compares || atom.is(Kind::Select)) || atom.has(Trait::Quantifier)) return "";
    std::vector<std::pair<std::string, Value>> sides;
    for (const Term side : atom.children()) {
      const Reading reading = structure_.read(side, state_);
      if (reading.reach == Reach::StrongOutside) return ", where it looks outside the word";
      const bool inside = reading.reach == Reach::Inside;
      sides.emplace_back(inside && !literal_value(side) ? abridge(print(side)) : "", reading.value);
    }
    Sort sort = atom[0].sort();
    if (compares && !sides[0].first.empty() && !sides[1].first.empty())
      sort = narrow_to_difference(sides, sort);
    std::string text;
    for (std::size_t i = 0; i < sides.size(); ++i) {
      if (sides[i].first.empty()) continue;
      text += (text.empty() ? ", where " : " and ") + sides[i].first + " is " +
              abridge(shown(sides[i].second, compares ? sort : atom[i].sort()));
    }
    return text;
  }

  /// Names a value for which a formula about arrays refutes a `forall`, or bears out an `exists`.
  std::string of_quantifier(Term formula) {
    const Term variable = formula[0];
    Term body = formula[1];
    if (formula.size() != 2 || body.has(Trait::Quantifier) || body.has(Trait::Temporal)) return "";
    const bool wanted = formula.is(Kind::Exists);
    const auto has_wanted_value = [&](Term part) {
      const Reading reading = structure_.read(part, state_);
      return reading.reach == Reach::Inside && reading.holds() == wanted;
    };
    for (const Value& value : candidates(variable.sort(), body)) {
      structure_.bind(variable.symbol(), value);
      if (!has_wanted_value(body)) continue;
      while (!wanted && (body.is(Kind::And) || body.is(Kind::Implies)))
        body =
            body.is(Kind::And) ? *std::ranges::find_if(body.children(), has_wanted_value) : body[1];
      return ", for " + abridge(print(variable)) + " = " + abridge(shown(value, variable.sort())) +
             of_atom(body);
    }
    return "";
  }

 private:
  std::set<Value> candidates(Sort sort, Term body) {
    std::set<Value> found;
    bool reads_array = false;
    for (const Term term : subterms(body)) {
      if (!term.sort().is_array() || term.has(Trait::Bound)) continue;
      reads_array = true;
      if (term.sort().index() != sort) continue;
      const Value array = structure_.read(term, state_).value;
      for (const auto& entry : array.exceptions()) found.insert(entry.first);
    }
    const std::size_t count =
        std::min(size_of(sort, witness_).value_or(SIZE_MAX), most_tried_values);
    for (std::size_t i = 0; reads_array && i < count; ++i)
      found.insert(static_cast<std::int64_t>(i));
    return found;
  }

  /// Two long arrays would be cut short, perhaps just where they differ.
  Sort narrow_to_difference(std::vector<std::pair<std::string, Value>>& sides, Sort sort) const {
    for (; sort.is_array(); sort = sort.element()) {
      const Value a = with_commonest_default(sides[0].second, sort, witness_);
      const Value b = with_commonest_default(sides[1].second, sort, witness_);
      std::optional<Value> index;
      for (const Value* array : {&a, &b}) {
        for (const auto& entry : array->exceptions()) {
          if (!index && a.at(entry.first) != b.at(entry.first)) index = entry.first;
        }
      }
      if (!index) break;
      for (auto& [name, value] : sides) {
        name += " at " + abridge(shown(*index, sort.index()));
        value = Value(value.at(*index));
      }
    }
    return sort;
  }

  std::string shown(const Value& value, Sort sort) const {
    const auto scalar = [&](const Value& one, Sort of) { return shown_scalar(one, of); };
    if (!sort.is_array()) return scalar(value, sort);
    return array_text(with_commonest_default(value, sort, witness_), sort, scalar);
  }

  /// A log's values are shown as it has them: by their names, and in decimals.
  std::string shown_scalar(const Value& value, Sort sort) const {
    if (witness_.log.rows.empty()) return value_text(value, sort);
    if (sort.is_real() && !value.number().is_integer())
      return print(literal(*problem_.store, value, sort));
    const auto names = witness_.log.element_names.find(sort);
    if (names == witness_.log.element_names.end()) return value_text(value, sort);
    return names->second.at(value.position());
  }

  const Problem& problem_;
  Structure& structure_;
  const Witness& witness_;
  std::size_t state_;
};

}  // namespace

std::string circumstances(const Problem& problem, Structure& structure, Term formula,
                          std::size_t state) {
  Circumstances found(problem, structure, state);
  return category(formula.kind()) == Category::Quantifier ? found.of_quantifier(formula)
                                                          : found.of_atom(formula);
}

}  // namespace ltlrace::witness
