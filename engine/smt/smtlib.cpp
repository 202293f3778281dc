#include "engine/smt/smtlib.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <map>
#include <set>
#include <stdexcept>

#include "engine/logic/bits.h"
#include "engine/logic/traverse.h"

namespace ltlrace {
namespace {

/// A term whose text is longer gets a definition if it is shared.
constexpr std::size_t short_text = 40;
/// A term that nests deeper gets a definition in any case.
constexpr int deep_text = 24;

/// Keeps letters, digits and `_`, and spells every other byte out, which leaves a simple symbol.
std::string escape(const std::string& name) {
  std::string text;
  for (const char c : name) {
    const auto byte = static_cast<unsigned char>(c);
    const bool plain = byte < 128 && (std::isalnum(byte) != 0 || c == '_');
    text += plain ? std::string(1, c) : fmt::format("%{:02X}", byte);
  }
  return text.empty() || std::isdigit(static_cast<unsigned char>(text[0])) != 0 ? "_" + text : text;
}

std::string numeral(const Number& value, Sort sort) {
  if (sort.is_bits()) return fmt::format("(_ bv{} {})", value.str(), sort.width());
  const char* point = sort.is_real() ? ".0" : "";
  std::string text = value.numerator().abs().str() + point;
  if (!value.is_integer()) text = fmt::format("(/ {} {}.0)", text, value.denominator().str());
  return value.sign() < 0 ? "(- " + text + ")" : text;
}

/// `name_of` is for the sorts that a script declares.
std::string operator_text(Term term, const std::function<std::string(Sort)>& name_of) {
  if (term.is(Kind::ConstArray)) return "(as const " + smtlib_sort(term.sort(), name_of) + ")";
  const std::string_view name = info(term.kind()).smtlib;
  if (name.empty()) throw std::logic_error("a term that is not first-order was given to SMT-LIB");
  if (!info(term.kind()).indexed) return std::string(name);
  return fmt::format("(_ {} {})", name, fmt::join(indices_of(term), " "));
}

class Writer {
 public:
  std::string script(std::span<const Term> assertions) {
    const std::vector<Term> order = subterms(assertions);
    for (Term assertion : assertions) ++parts_[assertion].uses;
    for (Term term : order) {
      for (Term child : term.children()) ++parts_[child].uses;
    }
    for (Term term : order) write(term);
    for (Term assertion : assertions) body_ += "(assert " + take(assertion) + ")\n";
    return "(set-info :smt-lib-version 2.6)\n(set-logic ALL)\n" + declarations_ + body_ +
           "(check-sat)\n";
  }

 private:
  struct Part {
    std::string text;
    std::set<Term> free;  // The Bound terms that no quantifier in it binds.
    int uses = 0;
    int depth = 0;
  };

  void write(Term term) {
    Part& part = parts_[term];
    if (term.size() == 0 || term.is(Kind::Next)) {
      part.text = leaf(term);
      if (term.is(Kind::Bound)) part.free.insert(term);
      return;
    }
    for (Term child : term.children()) {
      part.free.insert(parts_[child].free.begin(), parts_[child].free.end());
      part.depth = std::max(part.depth, parts_[child].depth + 1);
    }
    part.text = compound(term, part);
    if (part.depth > deep_text || (part.uses > 1 && part.text.size() > short_text))
      define(term, part);
  }

  std::string compound(Term term, Part& part) {
    std::string text = "(" + (term.is(Kind::Apply) ? function(term.symbol())
                                                   : operator_text(term, declared_sort_));
    if (category(term.kind()) != Category::Quantifier) {
      for (Term child : term.children()) text += " " + take(child);
      return text + ")";
    }
    const std::span<const Term> bound = term.children().first(term.size() - 1);
    for (Term variable : bound) part.free.erase(variable);
    return text + " " + binders(bound) + " " + take(term.children().back()) + ")";
  }

  void define(Term term, Part& part) {
    const std::string name = "$" + std::to_string(++definitions_);
    const std::vector<Term> parameters(part.free.begin(), part.free.end());
    body_ += fmt::format("(define-fun {} {} {} {})\n", name, binders(parameters), sort(term.sort()),
                         part.text);
    part.text = name;
    for (Term parameter : parameters) part.text += " " + leaf(parameter);
    if (!parameters.empty()) part.text = "(" + part.text + ")";
    part.depth = 0;
  }

  std::string take(Term term) {
    Part& part = parts_[term];
    return --part.uses == 0 ? std::move(part.text) : part.text;
  }

  std::string binders(std::span<const Term> variables) {
    std::string text;
    for (Term variable : variables) {
      text +=
          fmt::format("{}({} {})", text.empty() ? "" : " ", leaf(variable), sort(variable.sort()));
    }
    return "(" + text + ")";
  }

  std::string leaf(Term term) {
    if (term.is(Kind::Numeral)) return numeral(term.number(), term.sort());
    if (term.is(Kind::True) || term.is(Kind::False)) return std::string(info(term.kind()).smtlib);
    std::string text = name(term.is(Kind::Next) ? term[0].symbol() : term.symbol());
    if (term.is(Kind::Bound)) return text;
    if (term.is(Kind::Stepped)) text += std::to_string(term.index());
    if (term.is(Kind::Next)) text += "next";
    declarations_ += fmt::format("(declare-const {} {})\n", text, sort(term.sort()));
    return text;
  }

  std::string function(Symbol symbol) {
    if (names_.contains(symbol)) return name(symbol);
    std::string domain;
    for (Sort parameter : symbol.parameters())
      domain += (domain.empty() ? "" : " ") + sort(parameter);
    const std::string range = sort(symbol.sort());
    declarations_ += fmt::format("(declare-fun {} ({}) {})\n", name(symbol), domain, range);
    return name(symbol);
  }

  std::string sort(Sort sort) const { return smtlib_sort(sort, declared_sort_); }

  std::string declare_sort(Sort sort) {
    std::string text = fmt::format("{}@{}", escape(sort.name()), sort.id());
    if (sorts_.insert(sort).second) declarations_ += "(declare-sort " + text + " 0)\n";
    return text;
  }

  const std::string& name(Symbol symbol) {
    std::string& text = names_[symbol];
    if (!text.empty()) return text;
    text = escape(symbol.name());
    if (const int count = ++namesakes_[text]; count > 1) text += "~" + std::to_string(count);
    return text += "@";
  }

  std::function<std::string(Sort)> declared_sort_ = [this](Sort of) { return declare_sort(of); };
  std::unordered_map<Term, Part> parts_;
  std::map<Symbol, std::string> names_;
  std::map<std::string, int> namesakes_;
  std::set<Sort> sorts_;
  std::string declarations_;
  std::string body_;
  std::size_t definitions_ = 0;
};

class LetWriter {
 public:
  explicit LetWriter(const SmtlibNames& names) : names_(names) {}

  std::string write(Term root) {
    if (!root.has(Trait::Quantifier)) return with_lets(root);
    for (Term term : subterms(root)) {
      if (category(term.kind()) != Category::Quantifier) continue;
      std::string binders;
      for (Term bound : term.children().first(term.size() - 1)) {
        binders +=
            fmt::format("({} {})", names_.symbol(bound), smtlib_sort(bound.sort(), names_.sort));
      }
      quantifiers_[term] = fmt::format("({} ({}) {})", info(term.kind()).smtlib, binders,
                                       with_lets(term.children().back()));
    }
    return with_lets(root);
  }

 private:
  struct Use {
    int count = 0;
    std::size_t lets = 0;  // How many nested `let`s its text needs around it.
    std::size_t name = 0;
  };

  static bool is_leaf(Term term) { return term.size() == 0 || term.is(Kind::Next); }
  bool is_shared(Term term) { return uses_[term].count > 1 && !is_leaf(term); }

  /// The terms that `root` shares outside its quantifiers. Each group uses only earlier groups.
  std::vector<std::vector<Term>> shared_terms(Term root) {
    uses_ = std::unordered_map<Term, Use>();  // `clear` would keep the buckets.
    std::vector<Term> order;
    const auto is_opaque = [&](Term term) { return is_leaf(term) || quantifiers_.contains(term); };
    post_order(
        root,
        [&](Term term) {
          const bool first = uses_[term].count++ == 0;
          if (first && is_opaque(term)) order.push_back(term);
          return !first || is_opaque(term);
        },
        [&](Term term) { order.push_back(term); });
    std::vector<std::vector<Term>> groups;
    for (Term term : order) {
      std::size_t& lets = uses_[term].lets;
      for (std::size_t i = 0; i < term.size() && !is_opaque(term); ++i) {
        lets = std::max(lets, uses_[term[i]].lets);
      }
      if (!is_shared(term)) continue;
      groups.resize(std::max(groups.size(), lets + 1));
      groups[lets++].push_back(term);
    }
    return groups;
  }

  std::string with_lets(Term root) {
    const std::vector<std::vector<Term>> groups = shared_terms(root);
    std::string text;
    for (const std::vector<Term>& group : groups) {
      text += "(let (";
      for (Term term : group) {
        text += fmt::format("(?{} ", uses_[term].name = ++names_given_);
        spell_out(term, text);
        text += ")";
      }
      text += ") ";
    }
    spell_out(root, text);
    return text.append(groups.size(), ')');
  }

  void spell_out(Term root, std::string& text) {
    std::vector<Term> stack{root};  // A null term stands for a closing bracket.
    while (!stack.empty()) {
      const Term term = stack.back();
      stack.pop_back();
      if (!term) {
        text += ")";
        continue;
      }
      if (term != root) text += " ";
      if (term != root && is_shared(term)) {
        text += fmt::format("?{}", uses_[term].name);
      } else if (const auto found = quantifiers_.find(term); found != quantifiers_.end()) {
        text += found->second;
      } else if (is_leaf(term)) {
        text += head(term);
      } else {
        text += "(" + head(term);
        stack.emplace_back();
        stack.insert(stack.end(), term.children().rbegin(), term.children().rend());
      }
    }
  }

  std::string head(Term term) const {
    if (term.is(Kind::Numeral)) return numeral(term.number(), term.sort());
    if (term.symbol() || term.is(Kind::Next)) return names_.symbol(term);
    return operator_text(term, names_.sort);
  }

  const SmtlibNames& names_;
  std::unordered_map<Term, std::string> quantifiers_;
  std::unordered_map<Term, Use> uses_;
  std::size_t names_given_ = 0;
};

}  // namespace

// NOLINTNEXTLINE(misc-no-recursion): arrays nest at most `max_array_depth` deep.
std::string smtlib_sort(Sort sort, const std::function<std::string(Sort)>& name_of) {
  switch (sort.kind()) {
    case SortKind::Bool:
    case SortKind::Int:
    case SortKind::Real: return sort.name();
    case SortKind::Bits: return fmt::format("(_ BitVec {})", sort.width());
    case SortKind::Array: {
      const std::string index = smtlib_sort(sort.index(), name_of);
      return fmt::format("(Array {} {})", index, smtlib_sort(sort.element(), name_of));
    }
    case SortKind::Uninterpreted:
    case SortKind::Enumeration: break;
  }
  return name_of(sort);
}

std::string smtlib_script(std::span<const Term> assertions) { return Writer().script(assertions); }

std::string smtlib_term(Term root, const SmtlibNames& names) {
  return LetWriter(names).write(root);
}

std::string smtlib_logic(const Features& features) {
  std::string logic = features.quantifiers ? "" : "QF_";
  const bool arithmetic = features.integers || features.reals;
  // SMT-LIB names few of the logics with arrays or bit-vectors.
  if (features.arrays || (features.bits && arithmetic)) return "ALL";
  if (features.bits) return logic + (features.functions || features.sorts ? "UFBV" : "BV");
  if (features.functions || features.sorts || !arithmetic) logic += "UF";
  if (!arithmetic) return logic;
  logic += features.nonlinear ? "N" : "L";
  return logic + (features.integers ? "I" : "") + (features.reals ? "R" : "") + "A";
}

}  // namespace ltlrace
