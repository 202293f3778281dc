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

constexpr Row foreign(std::string_view spellings, std::string_view advice) {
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
    foreign("== ===", "write '=' for equality, or '<->' between formulas"),
    foreign("!== ~= /= =/=", "write '!='"),
    foreign("<>", "write '!=' for inequality, or 'F' for eventually"),
    foreign("=<", "write '<='"),
    foreign("--> ==>", "write '->'"),
    foreign("<--> <==>", "write '<->'"),
    foreign("/\\", "write '&'"),
    foreign("\\/", "write '|'"),
    foreign("[]", "write 'G' for always"),
    foreign("[!]", "write 'X' for the strong next X[!], and 'wX' for the weak one"),
    foreign("' ′ ’ ´", "write next(x) for x', or wnext(x) if the word may end here"),
    foreign("\" “ ” ‘ `",
            "there are no strings: write a value without quotes, and an odd name as {order total}"),
    foreign("^", "write a power as a product, as in x * x, and exclusive or as !(p <-> q)"),
    foreign("** ² ³", "write a power as a product, as in x * x"),
    foreign("∈", "write ':' before a sort, as in forall a : Int ."),
    foreign("＝ ＜ ＞ ＋ － ＊ ／ ＆ ｜ ！ （ ） ， ： ；",
            "it is a full-width form, so write the ASCII one"),
    foreign("%", "write 'mod' for a remainder, or '#' to start a comment"),
    foreign("// /*", "write '#' to start a comment, or 'div' for integer division"),
};

/// Spellings by their first byte, longest first.
class Index {
 public:
  explicit Index(std::span<const Row> rows) {
    for (const Row& row : rows) add(row);
  }

  void add(const Row& row) {
    for (const std::string_view text : words_of(row.spellings)) {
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

/// The words of arrays and bit-vectors came later, and stay usable as names.
bool is_reserved(Kind kind) {
  const bool later =
      category(kind) == Category::Bits || category(kind) == Category::Array || is_bit_order(kind);
  return !later && !is_bounded(kind) && kind != Kind::Negate && kind != Kind::Ite;
}

const Index& operators() {
  static const Index index = [] {
    Index all(other_spellings);
    for (const Kind kind : all_kinds()) {
      if (is_reserved(kind)) all.add({info(kind).text, kind});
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

std::vector<std::string_view> words_of(std::string_view list) {
  std::vector<std::string_view> words;
  while (!list.empty()) {
    words.push_back(list.substr(0, list.find(' ')));
    list.remove_prefix(std::min(list.size(), words.back().size() + 1));
  }
  return words;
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

}  // namespace ltlrace::syntax
