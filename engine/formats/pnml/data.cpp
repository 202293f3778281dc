#include "engine/formats/pnml/data.h"

#include "engine/formats/pnml/date.h"
#include "engine/formats/pnml/string_filter.h"
#include "engine/formats/process/decimal.h"
#include "engine/formats/process/expression.h"
#include "engine/logic/simplify.h"
#include "support/suggestion.h"
#include "support/text.h"

namespace ltlrace::pnml {

class Data::GuardReader final : public process::ExpressionReader {
 public:
  GuardReader(Data& data, const Text& text, Access& access)
      : ExpressionReader(data.builder_.store(), text.content,
                         {.exact_division = data.java_, .java_suffixes = true}),
        data_(data),
        text_(text),
        access_(access) {}

 private:
  Operand read_operand() override {
    const std::size_t at = position();
    if (std::optional<std::string> text = read_quoted()) {
      return {store().numeral(0, Sort::integer()), true, at, *std::move(text)};
    }
    const auto ends = [](std::string_view after) { return !process::starts_in_word(after); };
    const auto found = process::longest_name(data_.spellings_, rest(), ends);
    if (found == data_.spellings_.end()) fail_unknown_operand();
    const auto [index, suffix] = found->second;
    const bool primed =
        suffix == Spelling::Plain && rest().substr(found->first.size()).starts_with('\'');
    skip(found->first.size() + (primed ? 1 : 0));

    const Variable& variable = data_.net_.variables[index];
    const Term term = data_.terms_[index];
    if (!primed && suffix != Spelling::Written) {
      access_.read.insert(index);
      return {term, variable.type == Type::String};
    }
    if (access_.written.insert(index).second && primed && data_.lists_writes_) {
      data_.builder_.warn(text_.offset(at), quote(variable.name) +
                                                " is primed, so the transition writes it, although "
                                                "it has no such 'writeVariable'");
    }
    return {store().make(Kind::Next, {term}), variable.type == Type::String};
  }

  /// A quoted text is a date beside a number, and otherwise a string.
  void meet(Kind /*kind*/, std::size_t /*at*/, Operand& left, Operand& right) override {
    for (const auto& [one, other] : {std::pair(&left, &right), std::pair(&right, &left)}) {
      if (!one->quoted_at) continue;
      const std::size_t at = *one->quoted_at;
      const std::string text = one->text;
      if (!data_.has_dates_ || other->is_string || !other->term.sort().is_numeric()) {
        *one = {store().numeral(data_.string_code(text), Sort::integer()), true};
        continue;
      }
      const std::optional<Number> date = data_.date_value(text, text_.offset(at));
      if (!date) fail(at, "expected a date such as \"2020-01-31T12:00:00.000+01:00\"");
      *one = {store().numeral(date.value_or(0), Sort::integer())};
    }
  }

  [[noreturn]] void fail_unknown_operand() {
    const std::size_t at = position();
    const std::string_view word = next_word();
    if (!process::starts_in_word(word)) fail(at, "expected an operand, but found " + quote(word));
    if (lower_case(word) == "null") {
      fail(at,
           "'null' is not supported: a variable always has a value here. To tell whether it "
           "was written, give it an 'initialValue' that no transition writes");
    }
    skip(word.size());
    if (accept("(")) fail(at, "functions such as " + quote(word) + " are not supported in a guard");
    const bool suffixed = word.ends_with("_r") || word.ends_with("_w");
    data_.fail_undeclared(text_.offset(at), word.substr(0, word.size() - (suffixed ? 2 : 0)));
  }

  [[noreturn]] void fail(std::size_t at, const std::string& message) const override {
    data_.builder_.source().fail(text_.offset(at), message);
  }

  Data& data_;
  const Text& text_;
  Access& access_;
};

Data::Data(process::Builder& builder, const Net& net, bool initial_zero)
    : builder_(builder), net_(net), initial_zero_(initial_zero) {
  const Source& source = builder.source();
  for (const Variable& variable : net.variables) {
    if (const auto [other, is_new] = indices_.emplace(variable.name, terms_.size()); !is_new) {
      source.fail(variable.at, "the variable " + quote(variable.name) + " is declared twice",
                  source.note(net.variables[other->second].at, "here is the other"));
    }
    java_ &= variable.java;
    has_dates_ |= variable.type == Type::Date;
    const Sort sort = variable.type == Type::Boolean ? Sort::boolean()
                      : variable.type == Type::Real  ? Sort::real()
                                                     : Sort::integer();
    require_values(variable, terms_.emplace_back(builder.variable(variable.name, sort)));
  }
  add_spellings();
  for (const Transition& transition : net.transitions) lists_writes_ |= !transition.written.empty();
}

// If both `x` and `x_r` are declared, `x_r` is the second in ProM's dialect, and the first in the
// other.
void Data::add_spellings() {
  for (std::size_t i = 0; i < terms_.size(); ++i) {
    spellings_[net_.variables[i].name + "_r"] = {i, Spelling::Read};
    spellings_[net_.variables[i].name + "_w"] = {i, Spelling::Written};
  }
  for (std::size_t i = 0; i < terms_.size(); ++i) {
    const Variable& variable = net_.variables[i];
    if (variable.java || !spellings_.contains(variable.name)) spellings_[variable.name] = {i};
  }
}

Number Data::string_code(const std::string& text) {
  const auto [entry, is_new] = codes_.emplace(text, strings_.size());
  if (is_new) strings_.push_back(text);
  return static_cast<std::int64_t>(entry->second);
}

std::optional<Number> Data::date_value(std::string_view text, Offset at) {
  const std::optional<Date> date = parse_date(trim(text));
  if (!date) return {};
  if (zoned_.value_or(date->zoned) != date->zoned) {
    builder_.source().fail(
        at, "some dates have a time zone and others none, so their order is open: give each one");
  }
  zoned_ = date->zoned;
  return date->milliseconds;
}

Number Data::value(const Variable& variable, const Text& text) {
  if (variable.type == Type::String) return string_code(text.content);
  const std::string word = lower_case(text.trimmed());
  const bool truth = variable.type == Type::Boolean;
  if (truth && (word == "true" || word == "false")) return word == "true" ? 1 : 0;
  std::optional<Number> number = process::parse_decimal(word);
  if (!number && variable.type == Type::Date) number = date_value(text.content, text.offset());
  if (truth || !number) {
    builder_.source().fail(text.offset(), std::string("expected ") +
                                              (truth ? "true or false" : "a number") +
                                              ", but found " + quote(text.trimmed()));
  }
  return *number;
}

void Data::require_values(const Variable& variable, Term term) {
  const Source& source = builder_.source();
  const auto bound = [&](const std::optional<Text>& text, std::string_view none) {
    const std::string word = text ? lower_case(text->trimmed()) : "";
    if (word.empty() || word == none) return std::optional<Number>();
    if (variable.type == Type::String) source.fail(text->offset(), "a string can have no bounds");
    return std::optional(value(variable, *text));
  };
  std::optional<Number> low = bound(variable.minimum, "-infinity");
  std::optional<Number> high = bound(variable.maximum, "infinity");
  if (low && term.sort().is_int()) low = low->ceil();
  if (high && term.sort().is_int()) high = high->floor();
  if (low && high && *low > *high) {
    source.fail(variable.at, "no value lies within the bounds of " + quote(variable.name));
  }

  const auto equals = [&](const Number& number) {
    return equality(builder_.store(), term, value_term(builder_.store(), number, term.sort()));
  };
  std::vector<Term> bounds;
  if (term.sort().is_bool()) {
    if (low.value_or(0) == high.value_or(1)) bounds.push_back(equals(low.value_or(0)));
  } else {
    if (low) bounds.push_back(builder_.compare(Kind::GreaterEqual, term, *low));
    if (high) bounds.push_back(builder_.compare(Kind::LessEqual, term, *high));
  }
  builder_.require(variable.at, builder_.always(domains_.emplace_back(builder_.all(bounds))));

  Term& start = starts_.emplace_back(builder_.store().boolean(true));
  if (!variable.initial && !initial_zero_) return;
  const Number initial = variable.initial                ? value(variable, *variable.initial)
                         : variable.type == Type::String ? string_code("")
                                                         : 0;
  const Offset at = variable.initial ? variable.initial->offset() : variable.at;
  if (initial < low.value_or(initial) || initial > high.value_or(initial) ||
      (term.sort().is_int() && !initial.is_integer())) {
    if (variable.initial) source.fail(at, quote(variable.name) + " cannot have this value");
    never_zero_.insert(starts_.size() - 1);
    return;
  }
  start = equals(initial);
  builder_.require(at, start);
}

void Data::fail_undeclared(Offset at, std::string_view name) const {
  std::vector<std::string_view> names;
  for (const Variable& variable : net_.variables) names.push_back(variable.name);
  builder_.source().fail(
      at, quote(name) + " is not among the net's 'variables'" + suggestion(name, names));
}

Access Data::access(const Transition& transition) {
  Access access{builder_.store().boolean(true), {}, {}};
  for (const Text& name : transition.written) {
    const auto found = indices_.find(name.trimmed());
    if (found == indices_.end()) fail_undeclared(name.offset(), name.trimmed());
    access.written.insert(found->second);
  }
  if (transition.guard) access.guard = GuardReader(*this, *transition.guard, access).read();
  return access;
}

void Data::declare_strings() {
  for (const std::string& text : strings_) {
    const Term constant = builder_.constant(text.empty() ? "empty_string" : text, Sort::integer());
    constants_.push_back(constant);
    if (const std::string& name = constant.symbol().name(); name.starts_with(text + '_')) {
      builder_.warn(net_.at, "in a property, " + quote(text) +
                                 " names a node or a variable; for the string, write " +
                                 quote(name));
    }
    builder_.require(net_.at, builder_.compare(Kind::Equal, constant,
                                               static_cast<std::int64_t>(codes_.at(text))));
  }
}

void Data::describe_strings(LogForm& form) const {
  for (std::size_t i = 0; i < terms_.size(); ++i) {
    if (net_.variables[i].type == Type::String) form.columns[terms_[i].symbol()].is_text = true;
  }
  for (const Term constant : constants_) form.text_constants.push_back(constant.symbol());
  form.texts = strings_;
}

PropertyFilter Data::string_filter() const {
  StringFilter filter;
  for (std::size_t i = 0; i < terms_.size(); ++i) {
    if (net_.variables[i].type == Type::String) filter.variables.insert(terms_[i]);
  }
  for (std::size_t i = 0; i < strings_.size(); ++i)
    filter.constants.emplace(strings_[i], constants_[i]);
  return filter;
}

}  // namespace ltlrace::pnml
