#include "engine/logs/header.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "engine/logic/traverse.h"
#include "support/decode.h"
#include "support/suggestion.h"
#include "support/text.h"
#include "support/unicode.h"

namespace ltlrace::witness {
namespace {

constexpr std::size_t most_rows_above_header = 100;

bool looks_like_case_id(std::string_view title) {
  std::string word = lower_case(title);
  std::erase_if(word, [](char c) { return c < 'a' || c > 'z'; });
  for (const std::string_view stem :
       {"case", "trace", "fall", "instance", "processinstance", "run", "session"}) {
    if (!word.starts_with(stem)) continue;
    const std::string_view rest = std::string_view(word).substr(stem.size());
    if (rest.empty()) return stem == "case" || stem == "trace";
    for (const std::string_view end : {"id", "identifier", "key", "name", "no", "nr", "number"}) {
      if (rest == end) return true;
    }
  }
  return false;
}

}  // namespace

std::string title_text(std::string_view cell) {
  const std::string text = cell_text(cell);
  return text.starts_with('{') && text.ends_with('}') ? text.substr(1, text.size() - 2) : text;
}

std::optional<std::string> warn_of_case_column(const std::string& name, const CsvRow& header,
                                               const std::set<std::size_t>& used) {
  for (std::size_t i = 0; i < header.cells.size(); ++i) {
    const std::string title = title_text(header.cells[i]);
    if (used.contains(i) || !looks_like_case_id(title)) continue;
    return fmt::format(
        "{}: row {}: warning: column {} looks like a case id, but all rows are taken as one trace; "
        "to take each case on its own, give --case {}",
        name, header.number, quote(title), quote(title));
  }
  return std::nullopt;
}

std::string cell_text(std::string_view cell) {
  const auto is_ascii = [](char byte) { return (byte & 0x80) == 0; };
  if (std::ranges::all_of(cell, is_ascii)) return std::string(trim(cell));
  return std::string(trim(normalized(to_utf8(cell))));
}

HeaderFinder::HeaderFinder(const Problem& problem, const LogForm& form, const std::string& name)
    : name_(name), aliases_(problem.aliases) {
  std::set<Symbol> used;
  for (Term term : subterms(problem.formula)) {
    if (term.is(Kind::Variable) || term.is(Kind::Constant)) used.insert(term.symbol());
    if (!term.is(Kind::Apply) || problem.helpers.contains(term.symbol())) continue;
    throw InputError(fmt::format(
        "{}: error: the formula has the function or predicate {}, which a log cannot give; write a "
        "witness in JSON, or record its result in a column and use that as a variable",
        name, quote(term.symbol().name())));
  }
  for (const Symbol helper : problem.helpers) used.erase(helper);
  for (const Symbol constant : form.text_constants) used.erase(constant);
  for (const auto& [symbol, column] : form.columns) {
    if (!column.any_of.empty()) used.erase(symbol);
    if (column.carriers) optional_.insert(symbol);
  }
  symbols_.assign(used.begin(), used.end());
}

std::vector<std::string> HeaderFinder::titles() const {
  std::vector<std::string> titles;
  for (Symbol symbol : symbols_) {
    titles.insert(titles.end(), {symbol.name(), '{' + symbol.name() + '}'});
  }
  return titles;
}

std::optional<std::vector<std::size_t>> HeaderFinder::match(const CsvRow& row) {
  if (++rows_tried_ > most_rows_above_header) fail();
  std::vector<std::string> titles;
  for (const std::string& cell : row.cells) titles.push_back(title_text(cell));
  const std::size_t mark = comment_mark_size(titles[0]);
  // numpy writes its header after a `#`. But a title may also begin with one, as in `# of items`.
  const auto names = [&](const std::string& title) {
    return std::ranges::any_of(
        symbols_, [&](Symbol symbol) { return lower_case(symbol.name()) == lower_case(title); });
  };
  const std::string bare = title_text(std::string_view(titles[0]).substr(mark));
  if (mark > 0 && !names(titles[0]) && names(bare) && std::ranges::count(titles, bare) == 0)
    titles[0] = bare;
  return match_titles(std::move(titles), row.number);
}

std::optional<std::vector<std::size_t>> HeaderFinder::match_titles(std::vector<std::string> titles,
                                                                   std::uint64_t row) {
  std::map<std::string, std::vector<std::size_t>> exact;
  for (std::size_t i = 0; i < titles.size(); ++i) {
    const auto alias = aliases_.find(titles[i]);
    exact[alias == aliases_.end() ? titles[i] : alias->second.name()].push_back(i);
  }
  // Letter case is ignored only among the titles and symbols that have no exact match.
  std::map<std::string, std::size_t> seekers;
  std::set<std::string> names;
  for (Symbol symbol : symbols_) {
    names.insert(symbol.name());
    if (!exact.contains(symbol.name())) ++seekers[lower_case(symbol.name())];
  }
  std::map<std::string, std::vector<std::size_t>> folded;
  for (std::size_t i = 0; i < titles.size(); ++i) {
    if (!names.contains(titles[i])) folded[lower_case(titles[i])].push_back(i);
  }

  std::vector<std::size_t> positions;
  std::vector<std::string> missing;
  std::string doubled;
  for (Symbol symbol : symbols_) {
    const std::string key = lower_case(symbol.name());
    const auto& found =
        seekers[key] == 1 && exact[symbol.name()].empty() ? folded[key] : exact[symbol.name()];
    bool has_entries = false;
    try {
      if (symbol.sort().is_array()) {
        entries_[symbol] = entry_columns(titles, symbol.name(), symbol.sort(), !found.empty());
        has_entries = !entries_[symbol].empty();
      }
    } catch (const ArrayError& error) {
      throw InputError(fmt::format("{}: row {}: error: {}", name_, row, error.what()));
    }
    if (found.empty()) {
      optional_.contains(symbol) || has_entries ? positions.push_back(no_column)
                                                : missing.push_back(symbol.name());
      continue;
    }
    positions.push_back(found[0]);
    if (found.size() == 1) continue;
    doubled = fmt::format("columns {} and {} could both be {}", found[0] + 1, found[1] + 1,
                          quote(symbol.name()));
  }
  if (missing.empty() && doubled.empty()) return positions;
  if (missing.empty()) {
    throw InputError(fmt::format("{}: row {}: error: {}; rename one", name_, row, doubled));
  }
  // Of rows that lack as much, the header is likelier to be the first that is wider than a note.
  const bool wider =
      missing.size() == missing_.size() && nearest_titles_.size() == 1 && titles.size() > 1;
  if (nearest_row_ == 0 || missing.size() < missing_.size() || wider) {
    nearest_row_ = row;
    nearest_titles_ = std::move(titles);
    missing_ = std::move(missing);
  }
  return std::nullopt;
}

void HeaderFinder::fail() const {
  if (nearest_row_ == 0) throw InputError(name_ + ": error: the log is empty");
  const auto quoted = [](std::vector<std::string> names) {
    std::erase(names, "");
    for (std::string& name : names) name = quote(name);
    return short_list(names, 8);
  };
  const bool only_propositions = std::ranges::all_of(symbols_, [&](Symbol symbol) {
    return symbol.sort().is_bool() || std::ranges::count(missing_, symbol.name()) == 0;
  });
  throw InputError(fmt::format(
      "{}: row {}: error: no column is named {}{}\nA log begins with a row of names, with one for "
      "each variable of the formula. This one has {}.{}",
      name_, nearest_row_, quoted(missing_), suggestion(missing_.front(), nearest_titles_),
      quoted(nearest_titles_),
      only_propositions ? "\nFor a log with one event in each row, give --activity and --case."
                        : ""));
}

}  // namespace ltlrace::witness
