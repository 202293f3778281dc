// The way back from lower.h: a witness over encoded symbols becomes one over the user's.
#include <algorithm>

#include "engine/logic/simplify.h"
#include "engine/system/lower.h"

namespace ltlrace {
namespace {

bool in_range(const Value& value, Sort sort) {
  return !sort.is_enumeration() ||
         (value.number() >= 0 && value.number() < std::ssize(sort.values()));
}

// NOLINTNEXTLINE(misc-no-recursion): arrays nest at most `max_array_depth` deep.
Value clamp(Value value, Sort sort) {
  if (!sort.is_array()) return in_range(value, sort) ? std::move(value) : Value();
  Value::Entries entries;
  for (const auto& [index, element] : value.exceptions()) {
    if (in_range(index, sort.index())) entries.emplace(index, clamp(element, sort.element()));
  }
  return Value::array(clamp(value.otherwise(), sort.element()), std::move(entries));
}

/// Maps the i-th value of one sort to the i-th of the other, between Int and an enumeration.
Term convert(TermStore& store, Term term, Sort enumeration, Sort target) {
  Term result = value_term(store, 0, target);
  for (std::int64_t i = std::ssize(enumeration.values()) - 1; i > 0; --i) {
    const Term matches = equality(store, term, value_term(store, i, term.sort()));
    result = fold(store, Kind::Ite, {matches, value_term(store, i, target), result});
  }
  return result;
}

void lift_definition(TermStore& store, std::span<const Sort> sorts, Sort result,
                     Interpretation& function) {
  TermMap memo;
  for (std::size_t i = 0; i < function.parameters.size(); ++i) {
    if (!sorts[i].is_enumeration()) continue;
    Term& parameter = function.parameters[i];
    const Term named = store.fresh(Role::Bound, parameter.symbol().name(), sorts[i]);
    memo.emplace(std::exchange(parameter, named), convert(store, named, sorts[i], Sort::integer()));
  }
  function.otherwise = substitute(store, function.otherwise, memo);
  if (result.is_enumeration())
    function.otherwise = convert(store, function.otherwise, result, result);
}

Interpretation lift_function(TermStore& store, Signature::Entry entry, Interpretation function) {
  std::vector<Sort> sorts = entry.original.parameters();
  if (sorts.size() < entry.encoded.parameters().size())
    sorts.insert(sorts.begin(), Sort::integer());
  std::erase_if(function.table,
                [&](const auto& row) { return !std::ranges::equal(row.first, sorts, in_range); });
  for (auto& row : function.table) row.second = clamp(row.second, entry.original.sort());
  if (function.otherwise) lift_definition(store, sorts, entry.original.sort(), function);
  return function;
}

/// Rows for positions outside the word come from terms that left it, and mean nothing.
void drop_outer_positions(Interpretation& function, std::size_t length) {
  std::erase_if(function.table, [&](const auto& row) {
    return row.first[0].number() < 0 || row.first[0].number() >= static_cast<std::int64_t>(length);
  });
}

}  // namespace

Witness lift(TermStore& store, const Signature& signature, Witness encoded) {
  Witness witness;
  witness.length = encoded.length;
  witness.domains = std::move(encoded.domains);
  witness.segments = std::move(encoded.segments);
  for (const Signature::Entry& entry : signature.entries) {
    const Sort sort = entry.original.sort();
    if (entry.original.role() == Role::Function) {
      Interpretation& function = encoded.functions[entry.encoded];
      if (entry.original.parameters().size() < entry.encoded.parameters().size()) {
        drop_outer_positions(function, witness.length);
      }
      witness.functions[entry.original] = lift_function(store, entry, std::move(function));
    } else if (entry.original.role() == Role::Constant) {
      witness.constants[entry.original] = clamp(encoded.constants[entry.encoded], sort);
    } else {
      Column& values = witness.variables[entry.original];
      values = std::move(encoded.variables[entry.encoded]);
      values.resize(witness.rows());
      if (!sort.is_array() || !sort.mentions(SortKind::Enumeration)) continue;
      for (Value& value : values) value = clamp(value, sort);
    }
  }
  return witness;
}

}  // namespace ltlrace
