#include <algorithm>
#include <set>
#include <stdexcept>
#include <tuple>
#include <unordered_set>

#include "benchmarks/reduce/edits.h"
#include "engine/logic/traverse.h"
#include "engine/syntax/print.h"
#include "support/error.h"

namespace ltlrace::benchmarks {
namespace {

/// An operator with more operands is cut down before any of them takes its place.
constexpr std::size_t most_hoisted = 4;

void drop_unused_declarations(Problem& problem) {
  std::set<Symbol> symbols;
  std::set<Sort> sorts;
  for (const Term term : subterms(problem.formula)) {
    Sort sort = term.sort();
    for (; sort.is_array(); sort = sort.element()) sorts.insert(sort.index());
    sorts.insert(sort);
    if (term.symbol()) symbols.insert(term.symbol());
  }
  std::erase_if(problem.symbols, [&](Symbol symbol) { return !symbols.contains(symbol); });
  std::erase_if(problem.sorts, [&](Sort sort) { return !sorts.contains(sort); });
}

/// Whether the text, which has no declarations, is read with the problem's sorts.
bool reads_alike(const std::string& text, const ReadOptions& options, const Problem& problem) try {
  const auto signature = [](const Problem& own) {
    std::set<std::tuple<std::string, Role, std::string>> all;
    for (const Symbol symbol : own.symbols) {
      std::string sorts = symbol.sort().name();
      for (const Sort sort : symbol.parameters()) sorts += ' ' + sort.name();
      all.emplace(symbol.name(), symbol.role(), sorts);
    }
    return all;
  };
  return signature(read_input(text, options).problem) == signature(problem);
} catch (const InputError&) {
  return false;
}

class TermEdits final : public Edits {
 public:
  TermEdits(std::string_view text, const ReadOptions& options, const Format& format)
      : options_(options),
        format_(format),
        problem_(read_input(text, options).problem),
        root_(problem_.formula),
        symbols_(problem_.symbols),
        sorts_(problem_.sorts),
        terms_{root_} {
    std::unordered_set<Term> seen = {root_};
    for (std::size_t i = 0; i < terms_.size(); ++i) {
      for (const Term child : terms_[i].children()) {
        if (seen.insert(child).second) terms_.push_back(child);
      }
    }
  }

  std::size_t places() const override { return terms_.size(); }

  /// A term is replaced wherever it occurs. A leaf is also replaced in one term at a time.
  std::vector<Edit> at(std::size_t place) override {
    const Term term = terms_[place];
    std::vector<Edit> edits;
    for (const Term other : substitutes(term))
      edits.emplace_back([this, term, other] { return text_with(term, [&] { return other; }); });
    const auto splice = [&](std::size_t first, std::size_t last, Term other) {
      edits.emplace_back([this, term, first, last, other] {
        return text_with(term, [&] { return spliced(term, first, last, other); });
      });
    };
    if (term.size() > 2 && info(term.kind()).arity < 0 && !term.is(Kind::Apply)) {
      for (const auto& [first, last] : chunks_of(term.size())) splice(first, last, {});
    }
    for (std::size_t i = 0; i < term.size() && !is_junction(term); ++i) {
      if (term[i].size() > 0) continue;
      for (const Term other : substitutes(term[i])) splice(i, i + 1, other);
    }
    return edits;
  }

 private:
  std::vector<Term> substitutes(Term term) const {
    TermStore& store = *problem_.store;
    const Sort sort = term.sort();
    std::vector<Term> found;
    if (term.is(Kind::Numeral)) {
      for (const Number& number : numbers_below(term.number()))
        found.push_back(store.numeral(number, sort));
      return found;
    }
    if (sort.is_bool()) found = {store.boolean(true), store.boolean(false)};
    if (sort.is_numeric() || sort.is_bits())
      found = {store.numeral(0, sort), store.numeral(1, sort)};
    if (sort.is_enumeration()) found = {store.element(sort, 0)};
    const auto hoist = [&](Term parent) {
      for (const Term child : parent.children()) {
        if (child.sort() == sort && parent.size() <= most_hoisted) found.push_back(child);
      }
    };
    hoist(term);
    for (std::size_t i = 0; i < term.size() && term.size() <= most_hoisted; ++i) hoist(term[i]);
    const auto variable = std::ranges::find_if(symbols_, [&](Symbol symbol) {
      return symbol.role() == Role::Variable && symbol.sort() == sort;
    });
    if (variable != symbols_.end()) found.push_back(store.leaf(*variable));
    std::erase(found, term);
    return found;
  }

  /// With `other`, or nothing, in place of these operands.
  Term spliced(Term term, std::size_t first, std::size_t last, Term other) const {
    std::vector<Term> kept;
    for (std::size_t i = 0; i < term.size(); ++i) {
      if (i == first && other) kept.push_back(other);
      if (i < first || i >= last) kept.push_back(term[i]);
    }
    return kept.size() == 1 && !other ? kept[0] : problem_.store->rebuild(term, kept);
  }

  /// Nothing is folded, since the failure may hang on the very form of a term.
  std::string text_with(Term term, const std::function<Term()>& substitute) try {
    TermMap memo = {{term, substitute()}};
    problem_.formula = transform(root_, memo, [&](Term old, std::span<const Term> children) {
      return children.empty() ? old : problem_.store->rebuild(old, children);
    });
    problem_.symbols = symbols_;
    problem_.sorts = sorts_;
    return lean_text(problem_, options_, format_);
  } catch (const std::logic_error&) {
    return {};  // The store refuses the operands.
  } catch (const InputError&) {
    return {};  // The format cannot express it.
  }

  const ReadOptions& options_;
  const Format& format_;
  Problem problem_;
  const Term root_;
  const std::vector<Symbol> symbols_;
  const std::vector<Sort> sorts_;
  /// Breadth first.
  std::vector<Term> terms_;
};

}  // namespace

std::string lean_text(Problem& problem, const ReadOptions& options, const Format& format) {
  problem.expected.reset();
  problem.conjuncts = {{problem.formula, 1, 1}};
  drop_unused_declarations(problem);
  if (&format == &formats().front()) {
    std::string bare = print(problem.formula) + '\n';
    if (reads_alike(bare, options, problem)) return bare;
  }
  return convert(problem, format.name).text;
}

std::unique_ptr<Edits> term_edits(std::string_view text, const ReadOptions& options,
                                  const Format& format) {
  return std::make_unique<TermEdits>(text, options, format);
}

}  // namespace ltlrace::benchmarks
