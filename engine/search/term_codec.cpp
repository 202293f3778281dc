// Each term is a line, after those of its operands: its kind, its sort, one word for its symbol,
// value or index, and the lines of its operands. The last line lists those of the formulas.
#include "engine/search/term_codec.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <stdexcept>

namespace ltlrace {
namespace {

/// Enough for any 256-bit value.
constexpr std::size_t longest_shared_numeral = 80;

/// Whether it can occur in a quantifier-free formula over one state.
bool speaks_of_one_state(Kind kind) {
  if (kind == Kind::Bound || kind == Kind::Stepped || kind == Kind::Element) return false;
  const Category group = category(kind);
  return group != Category::Shift && group != Category::Quantifier && !is_temporal(kind);
}

std::vector<std::string_view> pieces_of(std::string_view text, char separator) {
  std::vector<std::string_view> pieces;
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find(separator, start), text.size());
    pieces.push_back(text.substr(start, end - start));
    start = end + 1;
  }
  return pieces;
}

void require_well_formed(bool condition) {
  if (!condition) throw std::invalid_argument("no encoded term");
}

std::size_t number_below(std::string_view word, std::size_t limit) {
  std::size_t number = 0;
  const char* end = word.data() + word.size();
  const auto [stop, error] = std::from_chars(word.data(), end, number);
  require_well_formed(stop == end && error == std::errc() && number < limit);
  return number;
}

template <class Items>
auto item_at(const Items& items, std::string_view word) {
  return items[number_below(word, items.size())];
}

template <class T>
std::ptrdiff_t position_in(const std::vector<T>& sorted, T item) {
  return std::ranges::lower_bound(sorted, item) - sorted.begin();
}

}  // namespace

TermCodec::TermCodec(TermStore& store, const TransitionSystem& system)
    : store_(store), sorts_{Sort::boolean()} {
  std::vector<Term> roots = system.always;
  roots.push_back(system.initial);
  for (const Request& request : system.requests) {
    roots.insert(roots.end(), {request.variable, request.body});
  }
  for (Term term : subterms(roots)) {
    if (term.symbol() && !term.is(Kind::Bound) && term != system.more)
      symbols_.push_back(term.symbol());
    sorts_.push_back(term.sort());
  }
  std::ranges::sort(symbols_);
  symbols_.erase(std::unique(symbols_.begin(), symbols_.end()), symbols_.end());
  std::ranges::sort(sorts_);
  sorts_.erase(std::unique(sorts_.begin(), sorts_.end()), sorts_.end());
}

bool TermCodec::can_encode(Term term) const {
  return speaks_of_one_state(term.kind()) && std::ranges::binary_search(sorts_, term.sort()) &&
         (!term.symbol() || std::ranges::binary_search(symbols_, term.symbol())) &&
         (!term.is(Kind::Numeral) || term.number().str().size() <= longest_shared_numeral);
}

std::string TermCodec::encode(std::span<const Term> formulas) const {
  std::vector<Term> kept(formulas.begin(), formulas.end());
  std::erase_if(kept, [&](Term formula) {
    return !std::ranges::all_of(subterms(formula), [&](Term term) { return can_encode(term); });
  });
  std::string text;
  std::unordered_map<Term, std::size_t> lines;
  for (Term term : subterms(kept)) {
    const std::string own = term.symbol() ? std::to_string(position_in(symbols_, term.symbol()))
                            : term.is(Kind::Numeral) ? term.number().str()
                                                     : std::to_string(term.index());
    text += fmt::format("{} {} {}", position_in(all_kinds(), term.kind()),
                        position_in(sorts_, term.sort()), own);
    for (Term child : term.children()) text += fmt::format(" {}", lines.at(child));
    text += '\n';
    lines.emplace(term, lines.size());
  }
  for (Term formula : kept) text += fmt::format("{} ", lines.at(formula));
  return text;
}

std::vector<Term> TermCodec::decode(std::string_view text) const try {
  const std::vector<std::string_view> lines = pieces_of(text, '\n');
  require_well_formed(text.ends_with(' '));
  std::vector<Term> terms;
  for (const std::string_view line : std::span(lines).first(lines.size() - 1)) {
    terms.push_back(read_term(pieces_of(line, ' '), terms));
    require_well_formed(can_encode(terms.back()));
  }
  std::vector<Term> formulas;
  for (const std::string_view word : pieces_of(lines.back(), ' ')) {
    formulas.push_back(item_at(terms, word));
    require_well_formed(formulas.back().sort().is_bool());
  }
  return formulas;
} catch (const std::logic_error&) {  // Also the store's, for operands of the wrong sort.
  return {};
}

Term TermCodec::read_term(std::span<const std::string_view> words,
                          std::span<const Term> earlier) const {
  require_well_formed(words.size() >= 3);
  const Kind kind = item_at(all_kinds(), words[0]);
  const Sort sort = item_at(sorts_, words[1]);
  const std::string_view own = words[2];
  std::vector<Term> children;
  for (const std::string_view word : words.subspan(3)) children.push_back(item_at(earlier, word));
  require_well_formed(speaks_of_one_state(kind));
  if (kind == Kind::True || kind == Kind::False) return store_.boolean(kind == Kind::True);
  if (kind == Kind::Variable || kind == Kind::Constant) return store_.leaf(item_at(symbols_, own));
  if (kind == Kind::Apply) return store_.apply(item_at(symbols_, own), children);
  if (kind == Kind::Numeral) {
    require_well_formed(own.size() <= longest_shared_numeral);
    const std::optional<Number> value = Number::parse(own);
    require_well_formed(value.has_value());
    return store_.numeral(value.value_or(0), sort);
  }
  if (!info(kind).indexed) return store_.make(kind, children);
  require_well_formed(children.size() == 1);
  const std::size_t lowest_bit = number_below(own, kind == Kind::Extract ? 1U << 30U : 1U);
  return store_.indexed(kind, sort, children[0], static_cast<std::uint32_t>(lowest_bit));
}

}  // namespace ltlrace
