// The syntax of aaltaf: `X` is strong, `N` is weak, and every binary operator groups to the left.
#include <algorithm>
#include <array>

#include "engine/formats/assemble.h"
#include "engine/formats/ltlf/dialect.h"
#include "engine/formats/ltlf/dialect_writer.h"
#include "engine/formats/ltlf/tools.h"

namespace ltlrace {
namespace ltlf {
namespace {

constexpr std::array aaltaf_lexemes = {
    Lexeme{"(", Part::Open},
    Lexeme{")", Part::Close},
    Lexeme{"<->", Part::Infix, Kind::Iff, 1},
    Lexeme{"->", Part::Infix, Kind::Implies, 2},
    Lexeme{"|", Part::Infix, Kind::Or, 3},
    Lexeme{"||", Part::Infix, Kind::Or, 3},
    Lexeme{"&", Part::Infix, Kind::And, 4},
    Lexeme{"&&", Part::Infix, Kind::And, 4},
    Lexeme{"R", Part::Infix, Kind::Release, 5},
    Lexeme{"V", Part::Infix, Kind::Release, 5},
    Lexeme{"U", Part::Infix, Kind::Until, 6},
    Lexeme{"W", Part::Infix, Kind::WeakUntil, 7},
    Lexeme{"!", Part::Prefix, Kind::Not},
    Lexeme{"~", Part::Prefix, Kind::Not},
    Lexeme{"X", Part::Prefix, Kind::Tomorrow},
    Lexeme{"N", Part::Prefix, Kind::WeakTomorrow},
    Lexeme{"F", Part::Prefix, Kind::Eventually},
    Lexeme{"<>", Part::Prefix, Kind::Eventually},
    Lexeme{"G", Part::Prefix, Kind::Always},
    Lexeme{"[]", Part::Prefix, Kind::Always},
    Lexeme{"1", Part::Constant, Kind::True},
    Lexeme{"true", Part::Constant, Kind::True},
    Lexeme{"True", Part::Constant, Kind::True},
    Lexeme{"TRUE", Part::Constant, Kind::True},
    Lexeme{"0", Part::Constant, Kind::False},
    Lexeme{"false", Part::Constant, Kind::False},
    Lexeme{"False", Part::Constant, Kind::False},
    Lexeme{"FALSE", Part::Constant, Kind::False},
};

/// The proposition by which the tool's own procedure marks the last state.
constexpr std::string_view aaltaf_end_marker = "Tail";

bool starts_with_digit(std::string_view text) { return text[0] >= '0' && text[0] <= '9'; }

Token next_aaltaf_token(Scanner& in) {
  if (in.rest().empty()) return in.take({});
  const Lexeme* lexeme = in.longest(aaltaf_lexemes);
  const std::size_t size = starts_with_digit(in.rest()) ? 0 : in.word_size();
  if (in.rest().substr(0, size) == aaltaf_end_marker) {
    in.fail(
        "aaltaf keeps the name 'Tail' for itself: rename it, or write 'N false' for the last "
        "state");
  }
  if (size > (lexeme ? lexeme->text.size() : 0)) return in.take_name(size);
  if (!lexeme) in.fail_as_unknown("aaltaf");
  return in.take(*lexeme);
}

std::string aaltaf_name(std::string_view name) {
  const std::string plain = word_characters(name);
  const bool reserved = starts_with_digit(plain) || plain == aaltaf_end_marker ||
                        std::ranges::count(aaltaf_lexemes, plain, &Lexeme::text) > 0;
  return reserved ? "p_" + plain : plain;
}

}  // namespace
}  // namespace ltlf

bool recognise_aaltaf(std::string_view text) { return ltlf::has_word(text, "N"); }

Input read_aaltaf(const Source& source, const ReadOptions& /*options*/) {
  return ltlf::read_dialect(source, ltlf::next_aaltaf_token);
}

std::string write_aaltaf(Problem& problem) {
  return ltlf::write_dialect(problem, {.tool = "aaltaf",
                                       .strong_next = "X",
                                       .weak_next = "N",
                                       .has_weak_until = true,
                                       .spell = ltlf::aaltaf_name});
}

}  // namespace ltlrace
