#include "engine/formats/assemble.h"

#include <algorithm>
#include <cctype>

#include "engine/formats/witness/value_json.h"
#include "support/text.h"
#include "support/unicode.h"

namespace ltlrace {
namespace {

/// One long cell would push a whole column off the screen, so it overflows instead.
constexpr std::size_t widest_column = 48;

Term join_formulas(TermStore& store, Kind kind, std::span<const Term> formulas) {
  if (formulas.empty()) return store.boolean(kind == Kind::And);
  return formulas.size() == 1 ? formulas.front() : store.make(kind, formulas);
}

}  // namespace

std::string Names::claim(std::string_view wanted) {
  const std::string base = wanted.empty() ? "_" : normalized(one_line(wanted));
  std::string name = base;
  while (!suffixes_.emplace(name, 1).second) name = base + "_" + std::to_string(++suffixes_[base]);
  return name;
}

std::string word_characters(std::string_view name) {
  std::string word;
  for (const char byte : name) {
    const auto code = static_cast<unsigned char>(byte);
    if (!continues_character(byte)) word += code < 128 && std::isalnum(code) != 0 ? byte : '_';
  }
  return word.empty() ? "_" : word;
}

Term conjoin(TermStore& store, std::span<const Term> formulas) {
  return join_formulas(store, Kind::And, formulas);
}

Term conjoin(TermStore& store, std::span<const Conjunct> conjuncts) {
  std::vector<Term> formulas;
  formulas.reserve(conjuncts.size());
  for (const Conjunct& conjunct : conjuncts) formulas.push_back(conjunct.formula);
  return conjoin(store, formulas);
}

Term disjoin(TermStore& store, std::span<const Term> formulas) {
  return join_formulas(store, Kind::Or, formulas);
}

Number value_at(const Witness& witness, Symbol variable, std::size_t state) {
  const auto found = witness.variables.find(variable);
  if (found == witness.variables.end() || state >= found->second.size()) return 0;
  return found->second[state].number();
}

std::string text_at(const Witness& witness, Symbol variable, std::size_t state) {
  const auto found = witness.variables.find(variable);
  const bool given = found != witness.variables.end() && state < found->second.size();
  return witness::value_cell(given ? found->second[state] : Value(), variable.sort(), witness);
}

std::string align_columns(const std::vector<std::vector<std::string>>& rows) {
  std::vector<std::size_t> widths;
  for (const auto& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i < row.size(); ++i) {
      widths[i] = std::clamp(display_width(printable(row[i])), widths[i],
                             std::max(widths[i], widest_column));
    }
  }
  std::string text;
  for (const auto& row : rows) {
    std::string line;
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::string cell = printable(row[i]);
      line.append(cell).append(2 + widths[i] - std::min(display_width(cell), widths[i]), ' ');
    }
    text.append(line, 0, line.find_last_not_of(' ') + 1).append("\n");
  }
  return text;
}

}  // namespace ltlrace
