#include "engine/syntax/grammar/readings.h"

#include <utility>

#include "support/text.h"

namespace ltlrace::syntax {

std::string Readings::bracketed(const Operand& operand) const {
  return "(" + abridge(source_.text(operand.begin, lexer_.previous().end)) + ")";
}

void Readings::check_arrow(const Operation& outer, const Operand& operand, bool on_left) {
  const bool grouping = on_left && outer.kind == Kind::Implies;
  const bool junction = outer.level == Level::And || outer.level == Level::Or;
  if (!(junction || grouping) || !operand.bare(Level::Arrow)) return;
  if (std::exchange(warned_of_arrow_, true)) return;
  const std::string name(info(outer.kind).text);
  const std::string rule =
      grouping ? "arrows group to the left" : "arrows bind tighter than '" + name + "'";
  const std::string reading =
      on_left ? bracketed(operand) + " " + name + " ..."
              : abridge(source_.text(outer.begin, operand.begin)) + bracketed(operand);
  warnings_.push_back(source_.warning(outer.at, rule + ", so this is read as '" + reading +
                                                    "'; add brackets to say what you mean"));
}

void Readings::check_else(const Operation& outer, const Operand& operand) {
  if (outer.level != Level::Choice || !(operand.bare(Level::And) || operand.bare(Level::Or)))
    return;
  if (std::exchange(warned_of_else_, true)) return;
  warnings_.push_back(source_.warning(
      outer.at, "an else branch goes on as far as it can, so this is read as 'else " +
                    bracketed(operand) + "'; add brackets to say what you mean"));
}

void Readings::check_tomorrow_as_term(const Operation& outer, const Operand& operand) {
  if (outer.kind != Kind::Tomorrow && outer.kind != Kind::WeakTomorrow) return;
  if (!operand.bracketed || source_.text(outer.at, operand.begin) != info(outer.kind).text) return;
  if (std::exchange(warned_of_tomorrow_, true)) return;
  warnings_.push_back(source_.warning(
      outer.at, "this covers the whole comparison; for a term's next value, write next(x)"));
}

void Readings::check_split_call(const Token& name) {
  const Offset open = lexer_.token().begin;
  if (source_.text(name.end, open).find_first_of("\r\n") == std::string_view::npos) return;
  if (std::exchange(warned_of_call_, true)) return;
  warnings_.push_back(
      source_.warning(open, "this is read as the arguments of " + quote(name.text) +
                                ": if a second formula starts here, join the two with '&'"));
}

}  // namespace ltlrace::syntax
