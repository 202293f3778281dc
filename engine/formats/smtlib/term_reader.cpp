#include "engine/formats/smtlib/term_reader.h"

#include <algorithm>
#include <array>
#include <string>

#include "engine/formats/smtlib/operators.h"
#include "engine/formats/smtlib/theories.h"
#include "support/suggestion.h"
#include "support/text.h"

namespace ltlrace::smtlib {
namespace {

/// Attributes that steer a solver, and change no meaning.
constexpr std::array<std::string_view, 6> solver_hints = {":pattern", ":no-pattern", ":weight",
                                                          ":qid",     ":skolemid",   ":predicate"};

}  // namespace

Sort TermReader::read_sort(const SExpression& text) const {
  return read_theory_sort(builder_, text,
                          [&](const SExpression& name) { return named_sort(name); });
}

Sort TermReader::named_sort(const SExpression& text) const {
  const auto found = sorts_.find(text.text);
  if (text.is_symbol() && found != sorts_.end()) return found->second;
  refuse_other_theory(source_, text);
  source_.fail(text.begin,
               "unknown sort " + quote(text.text) + suggestion(text.text, {"Bool", "Int", "Real"}));
}

void TermReader::define_sort(const SExpression& name, Sort sort) {
  if (sorts_.emplace(name.text, sort).second) return;
  source_.fail(name.begin, "there is a sort " + quote(name.text) + " already");
}

void TermReader::define(const SExpression& name, Definition definition) {
  definition.offset = name.begin;
  const auto [known, fresh] = definitions_.try_emplace(name.text, std::move(definition));
  if (fresh) return;
  source_.fail(name.begin, quote(name.text) + " is declared twice",
               source_.note(known->second.offset, "the first declaration is here"));
}

Definition TermReader::read_definition(const SExpression& parameters, const SExpression& body,
                                       Sort sort) {
  Definition definition = {declare_bound(parameters), {}};
  const std::size_t binders = parameters.size() > 0 ? 1 : 0;
  bind(parameters, definition.parameters);
  open_binders_ += binders;
  definition.body = read(body, sort);
  open_binders_ -= binders;
  unbind(parameters);
  return definition;
}

Term TermReader::read(const SExpression& text, Sort sort) {
  values_.clear();
  enter(text);
  while (!frames_.empty()) {
    if (const SExpression* operand = next_operand(frames_.back())) {
      enter(*operand);
      continue;
    }
    const Frame frame = frames_.back();
    frames_.pop_back();
    const Term term = finish(frame, std::span(values_).subspan(frame.first_value));
    values_.resize(frame.first_value);
    values_.push_back(term);
  }
  return coerce(builder_, values_.back(), sort, text);
}

void TermReader::enter(const SExpression& text) {
  if (const Term literal = read_bits_literal(builder_, text)) return values_.push_back(literal);
  if (!text.is_list()) return values_.push_back(read_atom(text));
  frames_.push_back({&text, form_of(text), values_.size()});
  if (frames_.back().form == Form::Let) check_pairs(text[1], "((a (+ x 1)))");
  if (frames_.back().form != Form::Quantifier) return;
  const std::vector<Term> bound = declare_bound(text[1]);
  values_.insert(values_.end(), bound.begin(), bound.end());
  bind(text[1], bound);
  ++open_binders_;
}

TermReader::Form TermReader::form_of(const SExpression& list) const {
  if (list.size() == 0) source_.fail(list.begin, "expected a term, but these brackets are empty");
  const SExpression& head = list[0];
  const auto is = [&](std::string_view word) { return head.is_symbol(word) && !head.quoted; };
  if (is("!") && list.size() > 1) return Form::Annotated;
  if (is("let") || is("forall") || is("exists")) {
    if (list.size() == 3) return is("let") ? Form::Let : Form::Quantifier;
    source_.fail(list.begin, quote(head.text) + " takes a list of names and one term");
  }
  if (is("_") || is("as")) fail_as_unknown(list);
  const bool known = head.is_symbol() ? is_operator(head.text) || definitions_.contains(head.text)
                                      : head.size() == 3 && head.starts_with("_") &&
                                            head[1].is_symbol("divisible");
  if (!known && !is_theory_operator(head) && !is_constant_array(head)) fail_as_unknown(head);
  return Form::Call;
}

const SExpression* TermReader::next_operand(Frame& frame) {
  const SExpression& text = *frame.text;
  const std::size_t position = frame.entered++;
  switch (frame.form) {
    case Form::Call: return position + 1 < text.size() ? &text[position + 1] : nullptr;
    case Form::Quantifier: return position == 0 ? &text[2] : nullptr;
    case Form::Annotated: return position == 0 ? &text[1] : nullptr;
    case Form::Let: break;
  }
  // The terms of a `let` are all read before any of its names is bound.
  if (position < text[1].size()) return &text[1][position][1];
  if (position > text[1].size()) return nullptr;
  bind(text[1], std::span(values_).subspan(frame.first_value));
  return &text[2];
}

Term TermReader::finish(const Frame& frame, std::span<Term> values) {
  const SExpression& text = *frame.text;
  switch (frame.form) {
    case Form::Call: return call(text, values);
    case Form::Annotated: annotate(text, values.back()); return values.back();
    case Form::Let: unbind(text[1]); return values.back();
    case Form::Quantifier: break;
  }
  unbind(text[1]);
  --open_binders_;
  const Term body = coerce(builder_, values.back(), Sort::boolean(), text[2]);
  if (values.size() == 1) return body;
  const Term term = builder_.make(text.starts_with("forall") ? Kind::Forall : Kind::Exists, values);
  builder_.place(term, text.begin);
  return term;
}

Term TermReader::read_atom(const SExpression& text) {
  if (text.is_symbol()) {
    const auto bound = bindings_.find(text.text);
    if (bound != bindings_.end() && !bound->second.empty()) return bound->second.back().term;
    if (definitions_.contains(text.text)) return call(text, {});
    if (text.text == "true" || text.text == "false") {
      return builder_.store().boolean(text.text == "true");
    }
  }
  const bool bare = !text.quoted && text.type != SExpression::Type::String;
  if (const Term number = bare ? read_number(builder_.store(), text.text) : Term()) return number;
  fail_as_unknown(text);
}

Term TermReader::call(const SExpression& text, std::span<Term> arguments) {
  const SExpression& name = text.is_list() ? text[0] : text;
  if (is_constant_array(name)) return constant_array(builder_, text, read_sort(name[2]), arguments);
  const auto found = name.is_list() ? definitions_.end() : definitions_.find(name.text);
  if (found == definitions_.end()) {
    if (!name.is_list() && is_operator(name.text)) return apply_operator(builder_, text, arguments);
    return is_theory_operator(name) ? apply_theory_operator(builder_, text, arguments)
                                    : divisible(text, arguments);
  }
  const Definition& definition = found->second;
  if (arguments.size() != definition.parameters.size()) {
    source_.fail(text.begin, quote(name.text) + " has " + counted(arguments.size(), "argument"),
                 source_.note(definition.offset,
                              "but it takes " + std::to_string(definition.parameters.size())));
  }
  TermMap replacements;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const Term parameter = definition.parameters[i];
    replacements.emplace(parameter, coerce(builder_, arguments[i], parameter.sort(), text[i + 1]));
  }
  const Term term = arguments.empty() ? definition.body
                                      : builder_.instantiate(definition.body,
                                                             std::move(replacements), text.begin);
  if (term.is(Kind::Apply)) builder_.place(term, text.begin);
  return term;
}

Term TermReader::divisible(const SExpression& text, std::span<Term> arguments) {
  TermStore& store = builder_.store();
  const SExpression& index = text[0][2];
  const Term zero = store.numeral(0, Sort::integer());
  const Term divisor =
      index.type == SExpression::Type::Numeral ? read_number(store, index.text) : zero;
  if (divisor == zero || arguments.size() != 1) {
    source_.fail(text.begin, "expected a test of divisibility, as in ((_ divisible 3) x)");
  }
  const Term dividend = coerce(builder_, arguments[0], Sort::integer(), text[1]);
  return builder_.make(Kind::Equal, {builder_.make(Kind::Modulo, {dividend, divisor}), zero});
}

void TermReader::annotate(const SExpression& text, Term term) {
  const auto is_keyword = [&](std::size_t i) { return text[i].type == SExpression::Type::Keyword; };
  for (std::size_t i = 2; i < text.size(); ++i) {
    const SExpression& keyword = text[i];
    if (!is_keyword(i)) source_.fail(keyword.begin, "expected an attribute, such as ':named'");
    const SExpression* value = i + 1 < text.size() && !is_keyword(i + 1) ? &text[++i] : nullptr;
    if (std::ranges::find(solver_hints, keyword.text) != solver_hints.end()) continue;
    const bool closed = open_binders_ == 0 || !term.has(Trait::Bound);
    if (keyword.text == ":named") {
      if (closed && value) define(*value, {{}, term});
    } else if (closed) {
      annotations_.push_back({term, keyword.text, value ? value->text : "", keyword.begin});
    } else {
      source_.fail(keyword.begin, quote(keyword.text) + " is on a term with a bound variable");
    }
  }
}

void TermReader::fail_as_unknown(const SExpression& name) const {
  refuse_other_theory(source_, name);
  std::vector<std::string_view> known;
  for (const auto& entry : definitions_) known.push_back(entry.first);
  for (const auto& [word, terms] : bindings_) {
    if (!terms.empty()) known.push_back(word);
  }
  source_.fail(name.begin, quote(name.text) + " is neither declared nor an operator that we know" +
                               suggestion(name.text, known));
}

void TermReader::check_pairs(const SExpression& list, std::string_view example) const {
  const auto is_pair = [](const SExpression& pair) {
    return pair.size() == 2 && pair[0].is_symbol();
  };
  const auto wrong = std::ranges::find_if_not(list.items, is_pair);
  if (list.is_list() && wrong == list.items.end()) return;
  source_.fail(list.is_list() ? wrong->begin : list.begin,
               "expected a list of pairs, as in " + std::string(example));
}

std::vector<Term> TermReader::declare_bound(const SExpression& list) {
  check_pairs(list, "((x Int) (y Real))");
  std::vector<Term> bound;
  bound.reserve(list.size());
  for (const SExpression& pair : list.items) {
    const std::string name = pair[0].text.empty() ? "_" : one_line(pair[0].text);
    bound.push_back(builder_.store().fresh(Role::Bound, name, read_sort(pair[1])));
  }
  return bound;
}

void TermReader::bind(const SExpression& list, std::span<const Term> terms) {
  for (std::size_t i = 0; i < list.size(); ++i) {
    const SExpression& name = list[i][0];
    std::vector<Binding>& shadowed = bindings_[name.text];
    if (!shadowed.empty() && shadowed.back().list == &list) {
      source_.fail(name.begin, quote(name.text) + " is bound twice in one list");
    }
    shadowed.push_back({terms[i], &list});
  }
}

void TermReader::unbind(const SExpression& list) {
  for (const SExpression& pair : list.items) bindings_.at(pair[0].text).pop_back();
}

}  // namespace ltlrace::smtlib
