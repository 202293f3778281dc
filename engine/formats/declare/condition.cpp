#include "engine/formats/declare/condition.h"

#include <string>
#include <vector>

#include "engine/formats/declare/domain.h"
#include "engine/formats/declare/lines.h"
#include "engine/formats/process/decimal.h"
#include "engine/formats/process/expression.h"
#include "engine/logic/simplify.h"
#include "support/text.h"

namespace ltlrace::declare {
namespace {

class ConditionReader final : public process::ExpressionReader {
 public:
  ConditionReader(process::Builder& builder, Events& events, std::string_view text,
                  const Scope& scope)
      : ExpressionReader(builder.store(), text, {}),
        b_(builder),
        events_(events),
        model_(events.model()),
        start_(offset_of(builder.source(), text)),
        scope_(scope) {}

 private:
  /// An attribute of one of the two events.
  struct Reference {
    std::size_t attribute;
    Term term;
  };

  [[noreturn]] void fail(std::size_t at, const std::string& message) const override {
    b_.source().fail(start_ + static_cast<Offset>(at), message);
  }

  void meet(Kind kind, std::size_t at, Operand& left, Operand& right) override {
    if (category(kind) != Category::Comparison) return;
    warn_if_outside(kind, at, left.term, right.term, false);
    warn_if_outside(kind, at, right.term, left.term, true);
  }

  /// Of a number that the attribute never equals, or a bound that none of its values meets.
  void warn_if_outside(Kind kind, std::size_t at, Term term, Term number, bool mirrored) {
    const std::optional<std::size_t> attribute = events_.attribute_of(term);
    if (!attribute || !number.is(Kind::Numeral) || !term.sort().is_numeric()) return;
    const Domain& domain = events_.domain(*attribute);
    const Number& value = number.number();
    const Number& low = domain.listed.empty() ? domain.low : *domain.listed.begin();
    const Number& high = domain.listed.empty() ? domain.high : *domain.listed.rbegin();
    const bool equation = kind == Kind::Equal || kind == Kind::Distinct;
    const bool below = (kind == Kind::Less || kind == Kind::LessEqual) != mirrored;
    if (domain.admits(value) || (!equation && (below ? value > low : value < high))) return;
    b_.warn(start_ + static_cast<Offset>(at),
            quote(process::decimal_text(value)) + " is not in the domain of " +
                quote(model_.attributes[*attribute].name) +
                (equation ? ", so it never has that value" : ", and this never holds"));
  }

  /// A number goes on to the shared operators. Any other attribute is read with its whole test,
  /// since only its domain can tell where a value ends.
  Operand read_operand() override {
    const std::size_t at = position();
    if (const bool same = accept("same"); same || accept("different")) {
      const std::size_t attribute = read_attribute();
      const Term equal =
          equality(store(), of_event(false, attribute, at), of_event(true, attribute, at));
      return {same ? equal : negation(store(), equal)};
    }
    if (!at_event()) {
      fail(at,
           "expected an attribute of the activation or the target, such as A.amount or "
           "T.amount, but found " +
               quote(next_word()));
    }
    const Reference left = read_reference();
    if (accept("in")) return {read_set(left)};
    if (accept("not")) {
      if (!accept("in")) fail(position(), "expected 'not in', or 'is not'");
      return {negation(store(), read_set(left))};
    }
    if (is_number(left)) return {left.term};
    const bool is = accept("is");
    const bool negated =
        is ? !at_value_with_not(left) && accept("not") : accept("!=") || accept("≠");
    if (is || negated || accept("==") || accept("=")) {
      const Term equal = read_equal_to(left, false);
      return {negated ? negation(store(), equal) : equal};
    }
    if (left.term.sort().is_bool()) return {left.term};
    fail(position(), "the values of " + quote(model_.attributes[left.attribute].name) +
                         " are not numbers: expected 'is', 'is not', 'in' or 'not in'");
  }

  Type type_of(const Reference& reference) const {
    return events_.domain(reference.attribute).type;
  }

  bool is_number(const Reference& reference) const {
    return type_of(reference) == Type::Integer || type_of(reference) == Type::Real;
  }

  bool at_event() {
    const auto starts = [&](std::string_view name) {
      return starts_with_named_event(rest(), name);
    };
    return starts_with_event(rest()) || starts(scope_.activation_name) ||
           starts(scope_.target_name) || starts(scope_.other_name);
  }

  /// Whether a value such as `Not Started` follows, whose first word is then no negation.
  bool at_value_with_not(const Reference& left) {
    if (!process::starts_with_keyword(rest(), "not") || !starts_with_value(left, rest()))
      return false;
    if (rest().starts_with("not") && starts_with_value(left, trim(rest().substr(3)))) {
      fail(position(),
           "this 'not' may negate, or begin a value: write '=' or '!=' in place of 'is'");
    }
    return true;
  }

  bool starts_with_value(const Reference& of, std::string_view text) const {
    const auto known = process::longest_name(
        model_.value_index, text, [](std::string_view after) { return ends_value(after, false); });
    const Domain& domain = events_.domain(of.attribute);
    return known != model_.value_index.end() && domain.type == Type::Symbolic &&
           domain.listed.contains(static_cast<std::int64_t>(known->second));
  }

  auto known_attribute(std::string_view text) const {
    const auto ends = [](std::string_view after) {
      return !process::starts_in_word(after) && !after.starts_with(':');
    };
    return process::longest_name(model_.attribute_index, text, ends);
  }

  std::size_t read_attribute() {
    const auto found = known_attribute(rest());
    const std::string_view name = found != model_.attribute_index.end()
                                      ? std::string_view(found->first)
                                      : rest().substr(0, rest().find_first_of(" \t()<>=!+*/"));
    if (found == model_.attribute_index.end() || !model_.attributes[found->second].domain) {
      fail(position(),
           "the attribute " + quote(name) + " has no domain: add a line such as " +
               quote(std::string(name) + ": integer between 0 and 9") +
               (found == model_.attribute_index.end() ? suggest_from(model_.attribute_index, name)
                                                      : ""));
    }
    skip(name.size());
    return found->second;
  }

  Term of_event(bool target, std::size_t attribute, std::size_t at) const {
    if (target && !scope_.target) {
      fail(at, "this condition is about one event, A, so it cannot mention a target");
    }
    const std::size_t activity = target ? *scope_.target : scope_.activation;
    if (!model_.for_logs && !model_.carries(activity, attribute)) {
      fail(at, std::string(target ? "T" : "A") + " is " + quote(model_.activities[activity].name) +
                   " here, and no 'bind' line gives that the attribute " +
                   quote(model_.attributes[attribute].name));
    }
    events_.note_reading(activity, attribute);
    return target ? events_.variable(attribute) : events_.placeholder(attribute);
  }

  Reference read_reference() {
    const std::size_t at = position();
    const std::string_view event = rest().substr(0, rest().find('.'));
    if (event == scope_.other_name) {
      fail(at, "this condition is about the other event, so it cannot mention " + quote(event));
    }
    const bool named = event == scope_.activation_name || event == scope_.target_name;
    const bool target = named ? event == scope_.target_name : (event[0] | 32) != 'a';
    if (!named && (event[0] | 32) == 'b' && !scope_.target_is_second) {
      fail(at,
           "in a precedence B may mean either event: write A for the second activity, and T for "
           "the first");
    }
    skip(event.size() + 1);
    const std::size_t attribute = read_attribute();
    return {attribute, of_event(target, attribute, at)};
  }

  Term read_set(const Reference& left) {
    if (!accept("(")) fail(position(), "expected values in brackets, such as (a, b)");
    if (is_number(left)) require_plain_commas(b_.source(), rest().substr(0, rest().find(')')));
    std::vector<Term> cases;
    do {
      cases.push_back(read_equal_to(left, true));
    } while (accept(","));
    if (!accept(")")) fail(position(), "expected ',' or ')'");
    return b_.any(cases);
  }

  /// Reads a value or another attribute, and says that `left` equals it.
  Term read_equal_to(const Reference& left, bool in_list) {
    const std::size_t at = position();
    const Sort sort = left.term.sort();
    const std::string& name = model_.attributes[left.attribute].name;
    const auto known =
        process::longest_name(model_.value_index, rest(),
                              [&](std::string_view after) { return ends_value(after, in_list); });
    const bool is_known = known != model_.value_index.end() && type_of(left) == Type::Symbolic;
    if (!is_known && at_event()) {
      const Reference right = read_reference();
      if (is_number(left) && is_number(right))
        return combine_numbers(Kind::Equal, left.term, right.term);
      if (type_of(right) != type_of(left))
        fail(at, "this attribute has another type than " + quote(name));
      return equality(store(), left.term, right.term);
    }
    const std::string value = read_value(is_known ? known->first.size() : 0, in_list);
    if (type_of(left) == Type::Symbolic) return equals_symbol(left, value, at);
    if (const auto text = model_.text_index.find(value); type_of(left) == Type::Text) {
      if (text == model_.text_index.end())
        fail(at, quote(name) + " needs a domain to be compared with this");
      refuse_lost_connective(value, at, quote(value) + " would be read as one text");
      return equality(store(), left.term,
                      model_.for_logs ? events_.code(value) : events_.text(text->second));
    }
    const std::string word = lower_case(value);
    if (sort.is_bool() && (word == "true" || word == "false")) {
      return equality(store(), left.term, store().boolean(word == "true"));
    }
    const std::optional<Number> number = process::parse_decimal(value);
    if (sort.is_bool() || !number) {
      fail(at, quote(name) + (sort.is_bool() ? " is true or false" : " is a number") +
                   ", but not " + quote(value));
    }
    const Term numeral = store().numeral(*number, Sort::real());
    warn_if_outside(Kind::Equal, at, left.term, numeral, false);
    return combine_numbers(Kind::Equal, left.term, numeral);
  }

  /// The value has at least `size` bytes.
  std::string read_value(std::size_t size, bool in_list) {
    if (const std::optional<std::string> quoted = size == 0 ? read_quoted() : std::nullopt) {
      return name_of(*quoted);
    }
    const std::string_view text = rest();
    size = value_size(text, size, in_list);
    if (size == 0) fail(position(), "expected a value");
    skip(size);
    return name_of(text.substr(0, size));
  }

  /// A lost 'and' makes the rest of the condition look like one long value.
  void refuse_lost_connective(const std::string& value, std::size_t at,
                              const std::string& problem) const {
    if (value.find_first_of("<>=(") == std::string::npos && value.find(" is ") == std::string::npos)
      return;
    fail(at, problem + "; is an 'and' or an 'or' missing?");
  }

  Term equals_symbol(const Reference& left, const std::string& value, std::size_t at) {
    const auto found = model_.value_index.find(value);
    if (found != model_.value_index.end() &&
        events_.domain(left.attribute).listed.contains(static_cast<std::int64_t>(found->second))) {
      return equality(
          store(), left.term,
          model_.for_logs ? events_.code(value) : store().element(left.term.sort(), found->second));
    }
    const std::string problem =
        quote(value) + " is not in the domain of " + quote(model_.attributes[left.attribute].name);
    refuse_lost_connective(value, at, problem);
    if (b_.takes_warnings()) {
      b_.warn(
          start_ + static_cast<Offset>(at),
          problem + (model_.for_logs ? "" : ", so it never has that value") +
              (found == model_.value_index.end() ? suggest_from(model_.value_index, value) : ""));
    }
    return model_.for_logs ? equality(store(), left.term, events_.code(value))
                           : store().boolean(false);
  }

  process::Builder& b_;
  Events& events_;
  const Model& model_;
  Offset start_;
  Scope scope_;
};

}  // namespace

Term read_condition(process::Builder& builder, Events& events, std::string_view text,
                    const Scope& scope) {
  if (text.empty()) return builder.store().boolean(true);
  return ConditionReader(builder, events, text, scope).read();
}

}  // namespace ltlrace::declare
