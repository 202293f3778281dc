#include "engine/smt/piped/model_reader.h"

#include <algorithm>

#include "engine/error.h"
#include "engine/logic/simplify.h"
#include "engine/smt/models.h"
#include "support/text.h"
#include "support/unicode.h"

namespace ltlrace {
namespace {

/// Each `let` can double the digits of a product, so a few lines could fill the memory.
constexpr std::size_t most_factor_words = 1 << 14;

[[noreturn]] void not_understood(const SExpression& text) {
  throw Unsupported("the solver's model holds " + quote(printable(text.text.substr(0, 200))) +
                    ", which is irrational, open or ill-formed");
}

bool is_named(const SExpression& text, std::size_t size) {
  return text.size() == size && text[0].is_symbol();
}

bool is_let(const SExpression& text) {
  return text.starts_with("let") && text.size() == 3 && text[1].is_list() &&
         std::ranges::all_of(text[1].items,
                             [](const SExpression& one) { return is_named(one, 2); });
}

Number decimal_value(std::string_view text) {
  const std::size_t point = text.find('.');
  std::string digits(text);
  digits.erase(point, 1);
  return Number::parse(digits).value() / Number::power(10, text.size() - point - 1);
}

std::optional<Kind> operator_named(std::string_view name, std::size_t operands) {
  if (name == "-") return operands == 1 ? Kind::Negate : Kind::Subtract;
  if (name == "xor") return Kind::Distinct;
  if (name == "=") return Kind::Equal;
  for (const Kind kind : all_kinds()) {
    if (category(kind) == Category::Bits || category(kind) == Category::Array || is_bit_order(kind))
      continue;
    if (is_computed(kind) && info(kind).smtlib == name) return kind;
  }
  return std::nullopt;
}

bool are_alike(Term a, Term b) {
  return a.sort() == b.sort() || (a.sort().is_numeric() && b.sort().is_numeric());
}

bool is_well_sorted(Kind kind, const std::vector<Term>& operands) {
  const auto all = [&](bool (Sort::*test)() const) {
    return std::ranges::all_of(operands, [&](Term term) { return (term.sort().*test)(); });
  };
  const int arity = info(kind).arity;
  const bool chains = arity == -1 || (arity == 2 && category(kind) == Category::Arithmetic);
  if (chains ? std::ssize(operands) < std::max(arity, 1) : std::ssize(operands) != arity) {
    return false;
  }
  if (kind == Kind::Ite) return operands[0].sort().is_bool() && are_alike(operands[1], operands[2]);
  if (kind == Kind::Equal || kind == Kind::Distinct) return are_alike(operands[0], operands[1]);
  if (kind == Kind::IntDivide || kind == Kind::Modulo) return all(&Sort::is_int);
  return all(category(kind) == Category::Connective ? &Sort::is_bool : &Sort::is_numeric);
}

/// `term` as one of this sort, or null. Solvers write an integral Real as they do an Int.
Term as_sort(TermStore& store, Term term, Sort sort) {
  if (term.is(Kind::Numeral) && sort.is_int() && term.number().is_integer()) {
    return store.numeral(term.number(), sort);
  }
  term = promote(store, term, sort);
  return term.sort() == sort ? term : Term();
}

}  // namespace

Term ModelReader::value(const SExpression& text, Sort sort) {
  const bool is_element = sort.kind() == SortKind::Uninterpreted && text.is_symbol();
  Bindings none;
  const Term read = as_sort(store_, is_element ? element(text.text, sort) : term(text, none), sort);
  if (!read || read.size() > 0) not_understood(text);
  return read;
}

void ModelReader::load(const SExpression& model) {
  // cvc5 lists a sort's elements in comments, which now become entries.
  std::string text(model.text);
  constexpr std::string_view listed = "; rep:";
  for (std::size_t at = 0; (at = text.find(listed, at)) != std::string::npos;) {
    text.replace(at, listed.size(), listed.size(), ' ');
  }
  try {
    model_.emplace(std::move(text));
  } catch (const SExpressionError&) {
    not_understood(model);
  }
  for (const SExpression& entry : (*model_)->items) {
    if (entry.starts_with("define-fun") && entry.size() == 5) {
      definitions_.try_emplace(entry[1].text, Definition{entry});
    } else if (entry.starts_with("declare-fun") && entry.size() == 4 && entry[2].size() == 0) {
      if (sorts_.contains(entry[3].text)) element(entry[1].text, sort_of(entry[3]));
    } else if (entry.starts_with("as") || (entry.is_symbol() && !entry.is_symbol("model"))) {
      atom(entry, {});
    }
  }
}

Term ModelReader::definition(std::string_view name, std::span<const Term> parameters, Sort result) {
  const auto found = definitions_.find(name);
  if (found == definitions_.end()) return {};
  read_with_helpers(found->second);
  const Term body = as_sort(store_, call(found->second, parameters), result);
  if (!body) not_understood(found->second.text);
  return body;
}

std::size_t ModelReader::elements(Sort sort) const {
  return sizes_.contains(sort) ? sizes_.at(sort) : 0;
}

Sort ModelReader::sort_of(const SExpression& text) const {
  for (const Sort sort : {Sort::boolean(), Sort::integer(), Sort::real()}) {
    if (text.is_symbol(sort.name())) return sort;
  }
  const auto found = sorts_.find(text.text);
  if (found == sorts_.end()) not_understood(text);
  return found->second;
}

Term ModelReader::element(std::string_view name, Sort sort) {
  Term& known = elements_[std::string(name)];
  if (!known) known = store_.element(sort, sizes_[sort]++);
  return known;
}

/// Z3 defines a function through helpers, which may come in any order.
void ModelReader::read_with_helpers(Definition& wanted) {
  std::vector<Definition*> stack{&wanted};
  while (!stack.empty()) {
    Definition& top = *stack.back();
    if (top.body || std::exchange(top.opened, true)) {
      // In a cycle a helper is still unread, and `call` refuses it.
      if (!top.body) read_body(top);
      stack.pop_back();
      continue;
    }
    for (std::vector<const SExpression*> parts{&top.text[4]}; !parts.empty();) {
      const SExpression& part = *parts.back();
      parts.pop_back();
      for (const SExpression& item : part.items) parts.push_back(&item);
      const auto helper = part.is_symbol() ? definitions_.find(part.text) : definitions_.end();
      if (helper != definitions_.end() && !helper->second.opened) stack.push_back(&helper->second);
    }
  }
}

void ModelReader::read_body(Definition& definition) {
  Bindings bindings;
  definition.parameters.clear();
  for (const SExpression& parameter : definition.text[2].items) {
    if (!is_named(parameter, 2)) not_understood(parameter);
    definition.parameters.push_back(store_.fresh(Role::Bound, "a", sort_of(parameter[1])));
    bindings[parameter[0].text] = {definition.parameters.back()};
  }
  definition.body =
      as_sort(store_, term(definition.text[4], bindings), sort_of(definition.text[3]));
  if (!definition.body) not_understood(definition.text);
}

Term ModelReader::term(const SExpression& root, Bindings& bindings) {
  struct Frame {
    const SExpression* text;
    bool is_let;
    std::vector<Term> parts = {};  // Its operands; or what a `let` binds, and then its body.
  };
  std::vector<Frame> stack;
  Term result;
  const auto enter = [&](const SExpression& text) {
    if (text.size() < 2 || text.starts_with("as")) {
      (stack.empty() ? result : stack.back().parts.emplace_back()) = atom(text, bindings);
    } else {
      stack.push_back({&text, is_let(text)});
    }
  };
  for (enter(root); !stack.empty();) {
    Frame& top = stack.back();
    const SExpression& text = *top.text;
    const std::size_t done = top.parts.size();
    const std::span<const SExpression> bound = top.is_let ? text[1].items : text.items.first(0);
    if (done < bound.size()) {
      enter(bound[done][1]);
    } else if (top.is_let && done == bound.size()) {
      for (std::size_t i = 0; i < done; ++i) bindings[bound[i][0].text].push_back(top.parts[i]);
      enter(text[2]);
    } else if (!top.is_let && done + 1 < text.size()) {
      if (!text[0].is_symbol()) not_understood(text);
      enter(text[done + 1]);
    } else {
      for (const SExpression& binding : bound) bindings[binding[0].text].pop_back();
      const Term built = top.is_let ? top.parts.back() : application(text, std::move(top.parts));
      stack.pop_back();
      (stack.empty() ? result : stack.back().parts.emplace_back()) = built;
    }
  }
  return result;
}

Term ModelReader::atom(const SExpression& text, const Bindings& bindings) {
  using Type = SExpression::Type;
  if (text.type == Type::Decimal) return store_.numeral(decimal_value(text.text), Sort::real());
  if (text.type == Type::Numeral) {
    return store_.numeral(Number::parse(text.text).value(), Sort::integer());
  }
  if (text.starts_with("as") && text.size() == 3 && sorts_.contains(text[2].text)) {
    return element(text[1].text, sort_of(text[2]));
  }
  if (!text.is_symbol()) not_understood(text);
  if (text.text == "true" || text.text == "false") return store_.boolean(text.text == "true");
  if (const auto bound = bindings.find(text.text);
      bound != bindings.end() && !bound->second.empty()) {
    return bound->second.back();
  }
  if (const auto known = elements_.find(text.text); known != elements_.end()) return known->second;
  if (const auto defined = definitions_.find(text.text); defined != definitions_.end()) {
    return call(defined->second, {});
  }
  // An element that nothing declares has its sort in its name, as `S3_!val!0` or `@uc_S3__0` do.
  for (const auto& [name, sort] : sorts_) {
    if (text.text.find(name) != std::string_view::npos) return element(text.text, sort);
  }
  not_understood(text);
}

Term ModelReader::call(const Definition& definition, std::span<const Term> arguments) {
  if (!definition.body || arguments.size() != definition.parameters.size()) {
    not_understood(definition.text);
  }
  TermMap bound;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const Term argument = as_sort(store_, arguments[i], definition.parameters[i].sort());
    if (!argument) not_understood(definition.text);
    bound.emplace(definition.parameters[i], argument);
  }
  return substitute(store_, definition.body, bound);
}

Term ModelReader::application(const SExpression& text, std::vector<Term> operands) {
  if (const auto defined = definitions_.find(text[0].text); defined != definitions_.end()) {
    return call(defined->second, operands);
  }
  const std::optional<Kind> kind = operator_named(text[0].text, operands.size());
  if (!kind || !is_well_sorted(*kind, operands)) not_understood(text);
  const auto is_huge = [](Term term) {
    return term.is(Kind::Numeral) && term.number().words() > most_factor_words;
  };
  if (*kind == Kind::Multiply && std::ranges::any_of(operands, is_huge)) not_understood(text);
  return import_operator(store_, *kind, std::move(operands));
}

}  // namespace ltlrace
