// Spot's LTL syntax over finite words: `X` is weak, and `X[!]` is strong.
#include <algorithm>
#include <array>
#include <charconv>

#include "engine/formats/ltlf/dialect.h"
#include "engine/formats/ltlf/dialect_writer.h"
#include "engine/formats/ltlf/tools.h"
#include "engine/logic/bounded.h"
#include "support/text.h"

namespace ltlrace {
namespace ltlf {
namespace {

std::vector<Lexeme> spot_lexemes() {
  std::vector<Lexeme> lexemes = {{"(", Part::Open}, {")", Part::Close}};
  const auto add = [&](std::initializer_list<std::string_view> texts, Part part, Kind kind,
                       int level = 0, Grouping grouping = Grouping::Left) {
    for (const std::string_view text : texts)
      lexemes.push_back({text, part, kind, level, grouping});
  };
  add({"->", "-->", "=>", "→", "⟶", "⇒", "⟹"}, Part::Infix, Kind::Implies, 1, Grouping::Right);
  add({"<->", "<-->", "<=>", "↔", "⇔"}, Part::Infix, Kind::Iff, 1, Grouping::Right);
  add({"|", "||", "+", "\\/", "∨", "∪"}, Part::Infix, Kind::Or, 2);
  add({"xor", "^", "⊕"}, Part::Infix, Kind::Distinct, 3);
  add({"&", "&&", "*", "/\\", "∧", "∩"}, Part::Infix, Kind::And, 4);
  add({"U"}, Part::Infix, Kind::Until, 5, Grouping::Right);
  add({"R", "V"}, Part::Infix, Kind::Release, 5, Grouping::Right);
  add({"W"}, Part::Infix, Kind::WeakUntil, 5, Grouping::Right);
  add({"M"}, Part::Infix, Kind::StrongRelease, 5, Grouping::Right);
  add({"!", "~", "¬"}, Part::Prefix, Kind::Not);
  add({"F", "<>", "◇", "⋄", "♢"}, Part::Prefix, Kind::Eventually);
  add({"G", "[]", "□", "⬜", "◻"}, Part::Prefix, Kind::Always);
  add({"X", "()", "○", "◯"}, Part::Prefix, Kind::WeakTomorrow);
  add({"Ⓧ"}, Part::Prefix, Kind::Tomorrow);
  add({"1"}, Part::Constant, Kind::True);
  add({"0"}, Part::Constant, Kind::False);
  return lexemes;
}

bool is_digit_byte(char byte) { return byte >= '0' && byte <= '9'; }

class SpotLexer {
 public:
  Token operator()(Scanner& in) {
    while (in.rest().starts_with("/*")) skip_comment(in);
    Token token = read(in);
    after_operand_ = token.lexeme.part == Part::Name || token.lexeme.part == Part::Close;
    if (token.lexeme.part == Part::Name) read_suffix(in, token);
    return token;
  }

 private:
  Token read(Scanner& in) const {
    const std::string_view rest = in.rest();
    if (rest.empty()) return in.take({});
    if (rest[0] == '"') return read_quoted(in);
    const Lexeme* lexeme = in.longest(lexemes_);
    const std::size_t size = name_size(in);
    for (const std::string_view word : {"true", "false"}) {
      if (size > word.size() || lower_case(rest.substr(0, word.size())) != word) continue;
      return in.take(
          {rest.substr(0, word.size()), Part::Constant, word == "true" ? Kind::True : Kind::False});
    }
    if (size > (lexeme ? lexeme->text.size() : 0)) return in.take_name(size);
    if (rest[0] == '{') in.fail("PSL's regular expressions, in braces, are not supported");
    if (rest.starts_with("\\exists") || rest.starts_with("\\forall") || rest.starts_with("∃") ||
        rest.starts_with("∀")) {
      in.fail("quantified propositions are not supported");
    }
    if (!lexeme) in.fail_as_unknown("Spot");
    Token token = in.take(*lexeme);
    if (rest[0] == 'F' || rest[0] == 'G' || rest[0] == 'X') read_bounds(in, token);
    return token;
  }

  /// `GFa` is `G F a`, but `F1` and `aUb` are names. `Ub` is `U b` only after an operand.
  std::size_t name_size(const Scanner& in) const {
    const std::string_view rest = in.rest();
    const auto starts_with_any = [&](std::string_view letters) {
      return letters.find(rest[0]) != letters.npos;
    };
    if (is_digit_byte(rest[0]) || (after_operand_ && starts_with_any("FGXMRUVW"))) return 0;
    if (starts_with_any("FGX") && (rest.size() == 1 || !is_digit_byte(rest[1]))) return 0;
    return in.word_size(".");
  }

  static Token read_quoted(Scanner& in) {
    const std::string_view rest = in.rest();
    std::string name;
    std::size_t end = 1;
    for (; end < rest.size() && rest[end] != '"'; ++end) {
      if (rest[end] == '\\' && end + 1 < rest.size()) ++end;
      name += rest[end];
    }
    if (end == rest.size()) in.fail("this '\"' is never closed");
    Token token = in.take_name(end + 1);
    token.name = std::move(name);
    return token;
  }

  /// `a=0`, and `a` with a bar over it, are `!a`.
  static void read_suffix(Scanner& in, Token& name) {
    for (in.skip_blanks(); in.rest().starts_with("/*");) skip_comment(in);
    if (!in.accept("=1"))
      name.negated = in.accept("=0") || in.accept("\u0305") || in.accept("\u0304");
  }

  /// `X[!]`, `X[3]`, `F[1:3]`, `G[2..]` and so on. A `!` before the `]` makes the steps strong.
  static void read_bounds(Scanner& in, Token& token) {
    in.skip_blanks();
    if (in.rest().starts_with("[]") || !in.accept("[")) return;
    const bool single = token.lexeme.kind == Kind::WeakTomorrow;
    const std::optional<std::int64_t> low = read_count(in);
    if (single && !low && in.accept("!]")) {
      token.lexeme.kind = Kind::Tomorrow;
      return;
    }
    const bool range = in.accept(":") || in.accept("..") || in.accept(",") || in.accept("to");
    Steps steps = {low.value_or(0), range ? read_count(in) : low};
    if (!steps.high && (in.accept("$") || in.accept("inf"))) in.skip_blanks();
    steps.strong = in.accept("!]");
    if (!low || range == single || !(steps.strong || in.accept("]"))) {
      in.source().fail(token.begin, "expected bounds as in X[!], X[3], X[3!], F[1:3] or G[2:]");
    }
    if (steps.high && *steps.high < steps.low) std::swap(steps.low, *steps.high);
    token.steps = steps;
  }

  static std::optional<std::int64_t> read_count(Scanner& in) {
    in.skip_blanks();
    const std::string_view rest = in.rest();
    if (rest.empty() || !is_digit_byte(rest[0])) return std::nullopt;
    std::int64_t count = 0;
    const auto [end, error] = std::from_chars(rest.data(), rest.data() + rest.size(), count);
    if (error != std::errc() || count > max_time_bound)
      in.fail("the bound is beyond the limit of 10^18");
    in.skip(static_cast<std::size_t>(end - rest.data()));
    in.skip_blanks();
    return count;
  }

  /// Comments nest.
  static void skip_comment(Scanner& in) {
    const Offset begin = in.offset();
    std::size_t depth = 0;
    do {
      if (in.rest().empty()) in.source().fail(begin, "this comment is never closed");
      if (in.accept("/*")) {
        ++depth;
      } else if (in.accept("*/")) {
        --depth;
      } else {
        in.skip(1);
      }
    } while (depth > 0);
    in.skip_blanks();
  }

  std::vector<Lexeme> lexemes_ = spot_lexemes();
  bool after_operand_ = false;
};

/// In quotation marks, unless it is plainly a name.
std::string spot_name(std::string_view name) {
  const bool keyword = name == "xor" || name == "true" || name == "false" || name == "first_match";
  if (is_lower_case_name(name) && !keyword) return std::string(name);
  std::string quoted = "\"";
  for (const char byte : one_line(name)) {
    if (byte == '"' || byte == '\\') quoted += '\\';
    quoted += byte;
  }
  return quoted + '"';
}

}  // namespace
}  // namespace ltlf

bool recognise_spot(std::string_view text) {
  constexpr std::array<std::string_view, 6> marks = {"!]", "\"", "[]", "<>", "/\\", "\\/"};
  return ltlf::has_word(text, "xor") ||
         std::ranges::any_of(marks, [&](auto mark) { return text.find(mark) != text.npos; });
}

Input read_spot(const Source& source, const ReadOptions& /*options*/) {
  return ltlf::read_dialect(source, ltlf::SpotLexer());
}

std::string write_spot(Problem& problem) {
  return ltlf::write_dialect(problem, {.tool = "Spot",
                                       .strong_next = "X[!]",
                                       .weak_next = "X",
                                       .has_weak_until = true,
                                       .has_strong_release = true,
                                       .spell = ltlf::spot_name});
}

}  // namespace ltlrace
