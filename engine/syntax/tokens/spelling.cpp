#include "engine/syntax/tokens/spelling.h"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "support/unicode.h"

namespace ltlrace::syntax {
namespace {

/// Several spellings of one thing, with spaces between them.
struct Row {
  std::string_view spellings;
  Kind kind = Kind::True;
  std::string_view advice = {};
};

constexpr Row miss(std::string_view spellings, std::string_view advice) {
  return {spellings, Kind::True, advice};
}

/// Beside those of the table of kinds.
constexpr std::array other_spellings = {
    Row{"true TRUE ⊤", Kind::True},
    Row{"false FALSE ⊥", Kind::False},
    Row{"NOT ~ ¬", Kind::Not},
    Row{"AND && ∧", Kind::And},
    Row{"OR || ∨", Kind::Or},
    Row{"THEN => → ⇒ ⟶ ⟹", Kind::Implies},
    Row{"IFF <=> ↔ ⇔ ⟷ ⟺", Kind::Iff},
    Row{"≠ =\u0338", Kind::Distinct},
    Row{"≤ ⩽ ≦", Kind::LessEqual},
    Row{"≥ ⩾ ≧", Kind::GreaterEqual},
    Row{"− – ‐ ‑", Kind::Subtract},
    Row{"× · ⋅ ∗", Kind::Multiply},
    Row{"÷ ∕", Kind::Divide},
    Row{"∀", Kind::Forall},
    Row{"∃", Kind::Exists},
    Row{"○ ◯", Kind::Tomorrow},
    Row{"□ ◻ ☐", Kind::Always},
    Row{"◇ ◊ ♢ ⋄", Kind::Eventually},
    Row{"V", Kind::Release},
    miss("== ===", "write '=' for equality, or '<->' between formulas"),
    miss("!== ~= /= =/=", "write '!='"),
    miss("<>", "write '!=' for inequality, or 'F' for eventually"),
    miss("=<", "write '<='"),
    miss("--> ==>", "write '->'"),
    miss("<--> <==>", "write '<->'"),
    miss("/\\", "write '&'"),
    miss("\\/", "write '|'"),
    miss("[]", "write 'G' for always"),
    miss("[!]", "write 'X' for the strong next X[!], and 'wX' for the weak one"),
    miss("[ ]", "write round brackets; square ones only hold bounds, as in F[0,3] p"),
    miss("' ′ ’ ´", "write next(x) for x', or wnext(x) if the word may end here"),
    miss("\" “ ” ‘ `",
         "there are no strings: write a value without quotes, and an odd name as {order total}"),
    miss("^", "write a power as a product, as in x * x, and exclusive or as !(p <-> q)"),
    miss("** ² ³", "write a power as a product, as in x * x"),
    miss("∈", "write ':' before a sort, as in forall a : Int ."),
    miss("＝ ＜ ＞ ＋ － ＊ ／ ＆ ｜ ！ （ ） ， ： ；",
         "it is a full-width form, so write the ASCII one"),
    miss("%", "write 'mod' for a remainder, or '#' to start a comment"),
    miss("// /*", "write '#' to start a comment, or 'div' for integer division"),
};

constexpr std::array foreign_words = {
    miss("and And", "write '&' or 'AND'"),
    miss("or Or", "write '|' or 'OR'"),
    miss("not Not", "write '!' or 'NOT'"),
    miss("implies IMPLIES then", "write '->' or 'THEN'"),
    miss("iff", "write '<->' or 'IFF'"),
    miss("xor XOR", "write !(p <-> q)"),
    miss("until UNTIL", "write 'U'"),
    miss("always Always ALWAYS", "write 'G'"),
    miss("eventually Eventually EVENTUALLY", "write 'F'"),
    miss("Next NEXT", "write 'next' for a term, or 'X' for a formula"),
    miss("Wnext WNext wNext WNEXT", "write 'wnext' for a term, or 'wX' for a formula"),
    miss("Prev PREV", "write 'prev' for a term, or 'Y' for a formula"),
    miss("abs min max ite", "write out the cases, as in if x < 0 then -x else x"),
    miss("sqrt pow", "write a product, as in y * y = x"),
    miss("N WX", "write 'wX' for the weak next"),
    miss("Exists EXISTS", "write 'exists'"),
    miss("Forall FORALL", "write 'forall'"),
    miss("DIV", "write 'div'"),
    miss("MOD", "write 'mod'"),
};

/// Spellings by their first byte, longest first.
class Index {
 public:
  explicit Index(std::span<const Row> rows) {
    for (const Row& row : rows) add(row);
  }

  void add(const Row& row) {
    for (std::string_view rest = row.spellings; !rest.empty();) {
      const std::string_view text = rest.substr(0, rest.find(' '));
      rest.remove_prefix(std::min(rest.size(), text.size() + 1));
      auto& bucket = buckets_[static_cast<unsigned char>(text[0])];
      const auto shorter = [&](const Spelling& other) { return other.text.size() < text.size(); };
      bucket.insert(std::ranges::find_if(bucket, shorter), {text, row.kind, row.advice});
    }
  }

  const Spelling* longest_prefix(std::string_view text) const {
    for (const Spelling& spelling : buckets_[static_cast<unsigned char>(text[0])]) {
      if (text.starts_with(spelling.text)) return &spelling;
    }
    return nullptr;
  }

  const Spelling* exactly(std::string_view text) const {
    const Spelling* found = longest_prefix(text);
    return found && found->text.size() == text.size() ? found : nullptr;
  }

 private:
  std::array<std::vector<Spelling>, 256> buckets_;
};

const Index& operators() {
  static const Index index = [] {
    Index all(other_spellings);
    for (int i = 0; i <= static_cast<int>(Kind::Triggered); ++i) {
      const auto kind = static_cast<Kind>(i);
      if (kind != Kind::Negate && kind != Kind::Ite) all.add({info(kind).text, kind});
    }
    return all;
  }();
  return index;
}

bool is_letter(char byte) { return ((byte | 32) >= 'a' && (byte | 32) <= 'z') || byte == '_'; }

bool belongs_in_name(char32_t code, bool first) {
  const auto category = utf8proc_category(static_cast<utf8proc_int32_t>(code));
  if (category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_LO) return true;
  const bool subscript = code >= U'₀' && code <= U'₉';
  const bool joiner = code == 0x200C || code == 0x200D;  // Part of Persian and Indic spelling.
  const bool mark_or_digit = category >= UTF8PROC_CATEGORY_MN && category <= UTF8PROC_CATEGORY_NL;
  return !first && (mark_or_digit || subscript || joiner);
}

}  // namespace

std::optional<Kind> keyword(std::string_view word) {
  const Spelling* found = operators().exactly(word);
  return found ? std::optional(found->kind) : std::nullopt;
}

const Spelling* leading_symbol(std::string_view text) { return operators().longest_prefix(text); }

std::string_view advice_for_word(std::string_view word) {
  static const Index index(foreign_words);
  const Spelling* found = index.exactly(word);
  return found ? found->advice : "";
}

Offset word_size(std::string_view text) {
  Offset size = 0;
  while (size < text.size()) {
    const char byte = text[size];
    if ((byte & 0x80) == 0) {
      if (!is_letter(byte) && (size == 0 || byte < '0' || byte > '9')) break;
      ++size;
    } else {
      const Character next = first_character(text.substr(size));
      if (!belongs_in_name(next.code, size == 0)) break;
      size += next.size;
    }
  }
  return size;
}

bool is_blank(char32_t code) {
  const auto category = utf8proc_category(static_cast<utf8proc_int32_t>(code));
  const bool variation_selector = code >= 0xFE00 && code <= 0xFE0F;
  return (category >= UTF8PROC_CATEGORY_ZS && category <= UTF8PROC_CATEGORY_ZP) ||
         category == UTF8PROC_CATEGORY_CF || variation_selector;
}

std::size_t leading_operator_letters(std::string_view name) {
  if (name.starts_with("wX")) return 2;
  return !name.empty() && std::string_view("XFGYZOH").find(name[0]) != std::string_view::npos;
}

std::string as_operators(std::string_view name) {
  std::string spaced;
  while (const std::size_t size = leading_operator_letters(name)) {
    spaced.append(spaced.empty() ? "" : " ").append(name.substr(0, size));
    name.remove_prefix(size);
  }
  return name.empty() && spaced.find(' ') != std::string::npos ? spaced : "";
}

}  // namespace ltlrace::syntax
