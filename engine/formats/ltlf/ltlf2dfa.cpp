// The syntax of LTLf2DFA's LTLfParser: names are in lower case, `X` is strong and `WX` is weak.
#include <array>

#include "engine/formats/assemble.h"
#include "engine/formats/ltlf/dialect.h"
#include "engine/formats/ltlf/dialect_writer.h"
#include "engine/formats/ltlf/tools.h"
#include "support/text.h"

namespace ltlrace {
namespace ltlf {
namespace {

constexpr std::array ltlf2dfa_lexemes = {
    Lexeme{"(", Part::Open},
    Lexeme{")", Part::Close},
    Lexeme{"<->", Part::Infix, Kind::Iff, 1, Grouping::AllEqual},
    Lexeme{"<=>", Part::Infix, Kind::Iff, 1, Grouping::AllEqual},
    Lexeme{"->", Part::Infix, Kind::Implies, 2},
    Lexeme{"=>", Part::Infix, Kind::Implies, 2},
    Lexeme{"|", Part::Infix, Kind::Or, 3},
    Lexeme{"||", Part::Infix, Kind::Or, 3},
    Lexeme{"&", Part::Infix, Kind::And, 4},
    Lexeme{"&&", Part::Infix, Kind::And, 4},
    Lexeme{"U", Part::Infix, Kind::Until, 5, Grouping::Right},
    Lexeme{"R", Part::Infix, Kind::Release, 6, Grouping::Right},
    Lexeme{"!", Part::Prefix, Kind::Not},
    Lexeme{"~", Part::Prefix, Kind::Not},
    Lexeme{"X", Part::Prefix, Kind::Tomorrow},
    Lexeme{"WX", Part::Prefix, Kind::WeakTomorrow},
    Lexeme{"F", Part::Prefix, Kind::Eventually},
    Lexeme{"G", Part::Prefix, Kind::Always},
};

/// These may be in any case.
constexpr std::array ltlf2dfa_words = {Lexeme{"true", Part::Constant, Kind::True},
                                       Lexeme{"false", Part::Constant, Kind::False},
                                       Lexeme{"last", Part::Last}};

bool is_small_letter(char byte) { return byte >= 'a' && byte <= 'z'; }

Token next_ltlf2dfa_token(Scanner& in) {
  const std::string_view rest = in.rest();
  if (rest.empty()) return in.take({});
  const std::size_t size =
      is_small_letter(rest[0])
          ? std::min(rest.size(), rest.find_first_not_of(lower_case_name_bytes))
          : 0;
  for (const Lexeme& word : ltlf2dfa_words) {
    const bool spelt = lower_case(rest.substr(0, word.text.size())) == word.text;
    if (spelt && size <= word.text.size()) return in.take(word);
  }
  if (size > 0) return in.take_name(size);
  const Lexeme* lexeme = in.longest(ltlf2dfa_lexemes);
  const bool capital = rest[0] >= 'A' && rest[0] <= 'Z';
  if (lexeme) {
    const std::string_view after = rest.substr(lexeme->text.size());
    if (!capital || after.empty() || !is_small_letter(after[0])) return in.take(*lexeme);
    in.fail("LTLf2DFA needs a space or a bracket after " + quote(lexeme->text) +
            ", and its names have no capitals");
  }
  if (!capital) in.fail_as_unknown("LTLf2DFA");
  const std::string_view word = rest.substr(0, in.word_size());
  if (word == "Y" || word == "WY" || word == "O" || word == "H" || word == "S" || word == "P") {
    in.fail("LTLf2DFA's pure-past formulas are not supported, and this is " + quote(word) +
            ": our own syntax has past operators");
  }
  in.fail(quote(word) + " is no operator of LTLf2DFA, and its names have no capitals");
}

/// The tool reads a keyword even where more letters follow it.
std::string ltlf2dfa_name(std::string_view name) {
  const std::string plain = lower_case(word_characters(name));
  bool reserved = !is_small_letter(plain[0]);
  for (const Lexeme& word : ltlf2dfa_words) reserved |= plain.starts_with(word.text);
  return reserved ? "p_" + plain : plain;
}

}  // namespace
}  // namespace ltlf

bool recognise_ltlf2dfa(std::string_view text) { return ltlf::has_word(text, "WX"); }

Input read_ltlf2dfa(const Source& source, const ReadOptions& /*options*/) {
  return ltlf::read_dialect(source, ltlf::next_ltlf2dfa_token);
}

std::string write_ltlf2dfa(Problem& problem) {
  return ltlf::write_dialect(
      problem,
      {.tool = "LTLf2DFA", .strong_next = "X", .weak_next = "WX", .spell = ltlf::ltlf2dfa_name});
}

}  // namespace ltlrace
