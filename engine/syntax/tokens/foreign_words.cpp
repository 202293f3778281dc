// The words are those of Spot, LTLf2DFA, flloat, NuSMV, Lustre and SMT-LIB, the spelt-out names of
// the operators, and the functions of a pocket calculator.
#include "engine/syntax/tokens/foreign_words.h"

#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "engine/syntax/tokens/spelling.h"
#include "support/text.h"

namespace ltlrace::syntax {
namespace {

/// Words with spaces between them. One in small letters stands for itself in any letter case.
struct ForeignWords {
  std::string_view words;
  std::string_view remedy;
  ForeignUse use = ForeignUse::Call;
};

constexpr std::array foreign_words = std::to_array<ForeignWords>({
    // Constants
    {"tt true", "write 'True'", ForeignUse::Proposition},
    {"ff false", "write 'False'", ForeignUse::Proposition},
    {"last", "write 'wX False' for the last state", ForeignUse::Proposition},
    {"end", "write 'wX False' for the last state, or 'False' for the empty rest after it",
     ForeignUse::Proposition},
    {"start first init", "write 'Z False' for the first state", ForeignUse::PastProposition},
    {"pi", "write a numeral, as in define pi := 3.14159;", ForeignUse::Number},
    {"infinity", "every number is finite, so leave the bound out", ForeignUse::Number},
    // Connectives and quantifiers
    {"and", "write '&' or 'AND'"},
    {"or", "write '|' or 'OR'"},
    {"not", "write '!' or 'NOT'"},
    {"implies imply then", "write '->' or 'THEN'"},
    {"iff xnor equiv", "write '<->' or 'IFF'"},
    {"xor", "write !(p <-> q)"},
    {"nand", "write !(p & q)"},
    {"nor", "write !(p | q)"},
    {"exists", "write 'exists'"},
    {"forall", "write 'forall'"},
    {"ite if case esac merge", "write if c then a else b"},
    {"let", "write a define before the formula, as in define gap := x - y;"},
    // The future
    {"always globally ALL", "write 'G'"},
    {"eventually finally sometime sometimes", "write 'F'"},
    {"next tomorrow", "write 'next' for a term, or 'X' for a formula"},
    {"wnext weaknext weak_next", "write 'wnext' for a term, or 'wX' for a formula"},
    {"N WX", "write 'wX' for the weak next"},
    {"until", "write p U q"},
    {"release releases", "write p R q"},
    {"weakuntil weak_until unless", "write p W q"},
    {"never", "write G !p"},
    {"AG EG", "a model is a single trace, so write 'G'"},
    {"AF EF", "a model is a single trace, so write 'F'"},
    {"AX EX", "a model is a single trace, so write 'X'"},
    {"ABF EBF", "write the bounds after 'F', as in F[0,3] p"},
    {"ABG EBG", "write the bounds after 'G', as in G[0,3] p"},
    {"BU", "write the bounds after 'U', as in p U[0,3] q"},
    {"within", "write bounds, as in F[0,3] p"},
    {"first_match", "there are no regular expressions, so write it with X and U"},
    // The past
    {"pre prev previous yesterday before", "write 'prev' for a term, or 'Y' for a formula"},
    {"wprev", "write 'wprev' for a term, or 'Z' for a formula"},
    {"WY", "write 'Z' for the weak yesterday"},
    {"once", "write 'O'"},
    {"historically sofar", "write 'H'"},
    {"since", "write p S q"},
    {"triggered", "write p T q"},
    {"init", "a formula outside G speaks of the first state, so write x = 0 for init(x) = 0"},
    {"fby", "write y = a & G(wnext(y) = b) for y = a fby b"},
    {"when current condact",
     "there are no clocks, so hold a value as in G(wnext(y) = (if wnext(c) then wnext(x) else y))"},
    // Numbers
    {"abs", "write out the cases, as in define abs(a) := if a < 0 then -a else a;"},
    {"min", "write out the cases, as in define min(a, b) := if a < b then a else b;"},
    {"max", "write out the cases, as in define max(a, b) := if a < b then b else a;"},
    {"sign sgn signum", "write out the cases, as in if x < 0 then -1 else if x = 0 then 0 else 1"},
    {"count", "write a sum, as in (if p then 1 else 0) + (if q then 1 else 0)"},
    {"floor to_int", "write to_int(x), which rounds down"},
    {"toint int", "write to_int(x), which rounds down, or if p then 1 else 0 for a proposition"},
    {"ceil ceiling", "write -to_int(-x)"},
    {"round", "write to_int(x + 0.5)"},
    {"trunc", "write if x < 0 then -to_int(-x) else to_int(x)"},
    {"real toreal to_real", "write to_real(x)"},
    {"bool", "write x != 0"},
    {"is_int", "write x = to_int(x)"},
    {"div", "write x div y"},
    {"mod rem", "write x mod y, which is never negative"},
    {"divisible", "write x mod n = 0"},
    {"distinct", "write x != y for each pair"},
    {"sqrt pow", "write a product, as in y * y = x"},
    {"sin cos tan asin acos atan exp ln log gcd lcm",
     "it is not built in, so declare it with 'fun', and state what you need of it"},
    // Other theories
    {"in union", "there are no sets, so write x = 1 | x = 2"},
    {"select", "write a[i] for an entry of an array"},
    {"store", "write a[i := v] for an array with one entry replaced"},
    {"word1 signed unsigned extend resize sizeof uwconst swconst",
     "for bit-vectors, declare var w : Bits[8]; and use SMT-LIB's names, as in zero_extend(4, w)"},
    {"concat extract bv2nat int2bv bvnot bvand bvor bvxor bvnand bvnor bvxnor bvcomp bvneg bvadd "
     "bvsub bvmul bvudiv bvurem bvsdiv bvsrem bvsmod bvshl bvlshr bvashr bvult bvule bvugt bvuge "
     "bvslt bvsle bvsgt bvsge zero_extend sign_extend rotate_left rotate_right",
     "there are no bit-vectors here, so declare one, as in var w : Bits[8];"},
});

/// No longer name is taken apart.
constexpr std::size_t longest_formula_name = 64;

bool is_capital(char letter) { return letter >= 'A' && letter <= 'Z'; }

bool is_truth_value(std::string_view word) {
  return keyword(word) == Kind::True || keyword(word) == Kind::False;
}

/// Moves one unary temporal operator from the start of `name` to `spaced`, in our spelling.
bool take_unary(std::string_view& name, std::string& spaced) {
  const bool weak = name.starts_with("wX") || name.starts_with("WX") || name.starts_with("WY");
  if (!weak && name.find_first_of("XFGYZOH") != 0) return false;
  spaced.append(!weak ? name.substr(0, 1) : name[1] == 'X' ? "wX" : "Z").append(" ");
  name.remove_prefix(weak ? 2 : 1);
  return true;
}

bool is_letter_with_digits(std::string_view word) {
  return !word.empty() && word[0] >= 'a' && word[0] <= 'z' &&
         word.find_first_not_of("0123456789_", 1) == std::string_view::npos;
}

bool is_everyday_word(std::string_view name) {
  constexpr std::array words = {"Go", "Ok", "On", "Of", "Or", "Hi", "Id"};
  return std::ranges::find(words, name) != words.end() || name.ends_with("Up");
}

}  // namespace

std::string_view remedy_for(std::string_view word, ForeignUse use) {
  static const auto remedies = [] {
    std::map<std::pair<std::string_view, ForeignUse>, std::string_view> all;
    for (const ForeignWords& row : foreign_words) {
      for (std::string_view one : words_of(row.words))
        all.emplace(std::pair(one, row.use), row.remedy);
    }
    return all;
  }();
  auto found = remedies.find({word, use});
  if (found == remedies.end()) found = remedies.find({lower_case(word), use});
  return found == remedies.end() ? "" : found->second;
}

std::string as_operators(std::string_view name) {
  std::string spaced;
  std::size_t count = 0;
  while (take_unary(name, spaced)) ++count;
  return name.empty() && count > 1 ? std::string(trim(spaced)) : "";
}

std::string as_operators_and_name(std::string_view name, const IsName& is_name) {
  std::string spaced;
  while (spaced.size() < longest_formula_name && take_unary(name, spaced) && !name.empty()) {
    if (is_truth_value(name) || is_name(name)) return spaced.append(name);
  }
  return "";
}

std::string as_formula(std::string_view name, bool before_bracket, const IsName& is_name) {
  if (name.size() > longest_formula_name || is_everyday_word(name)) return "";
  const std::size_t size = name.size();
  std::string spaced;
  while (true) {
    std::size_t operators = 0;
    while (take_unary(name, spaced)) ++operators;
    if (name.empty()) return before_bracket ? std::string(trim(spaced)) : "";
    const std::string_view operand(name.begin(), std::ranges::find_if(name, is_capital));
    // Hardly a word starts with two such capitals, so after those any operand will do.
    const bool likely =
        !operand.empty() && (is_letter_with_digits(operand) || is_truth_value(operand) ||
                             is_name(operand) || (operators > 1 && operand[0] >= 'a'));
    if (!likely || operand.size() == size) return "";
    spaced.append(operand);
    name.remove_prefix(operand.size());
    if (name.empty()) return before_bracket ? "" : spaced;
    if (name.find_first_of("URVWMST") != 0) return "";
    spaced.append(" ").append(name.substr(0, 1)).append(" ");
    name.remove_prefix(1);
  }
}

}  // namespace ltlrace::syntax
