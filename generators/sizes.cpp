#include "generators/sizes.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "support/error.h"

namespace ltlrace {
namespace {

class SizesReader {
 public:
  explicit SizesReader(std::string_view text) : text_(text), rest_(text) {}

  std::vector<std::size_t> read() {
    do {
      read_range();
    } while (accept(","));
    if (!rest_.empty()) fail(fmt::format("unexpected '{}'", rest_));
    std::sort(sizes_.begin(), sizes_.end());
    sizes_.erase(std::unique(sizes_.begin(), sizes_.end()), sizes_.end());
    return sizes_;
  }

 private:
  void read_range() {
    const std::size_t first = number();
    if (!accept("..")) return add(first);
    const std::size_t last = number();
    if (last < first) fail(fmt::format("the range {}..{} is empty", first, last));
    if (accept("x")) return add_multiples(first, last, number());
    add_steps(first, last, accept("+") ? number() : 1);
  }

  void add_steps(std::size_t first, std::size_t last, std::size_t step) {
    if (step == 0) fail("the step after '+' must be at least 1");
    for (std::size_t n = first; n <= last; n += step) add(n);
  }

  void add_multiples(std::size_t first, std::size_t last, std::size_t factor) {
    if (factor < 2) fail("the factor after 'x' must be at least 2");
    if (first == 0) fail("a range with a factor cannot start at 0");
    add(first);
    while (sizes_.back() <= last / factor) add(sizes_.back() * factor);
  }

  void add(std::size_t n) {
    if (sizes_.size() == max_size_count) {
      fail(fmt::format("that is more than the limit of {} sizes", max_size_count));
    }
    sizes_.push_back(n);
  }

  std::size_t number() {
    skip_blanks();
    std::size_t value = 0;
    const auto [end, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), value);
    if (error == std::errc::invalid_argument) {
      fail(rest_.empty() ? "a number is missing at the end"
                         : fmt::format("expected a whole number at '{}'", rest_));
    }
    if (error != std::errc() || value > max_family_size) {
      fail(fmt::format("a number is past the limit of {}", max_family_size));
    }
    rest_.remove_prefix(static_cast<std::size_t>(end - rest_.data()));
    return value;
  }

  bool accept(std::string_view token) {
    skip_blanks();
    if (!rest_.starts_with(token)) return false;
    rest_.remove_prefix(token.size());
    return true;
  }

  void skip_blanks() {
    while (rest_.starts_with(' ')) rest_.remove_prefix(1);
  }

  [[noreturn]] void fail(std::string_view why) const {
    throw InputError(fmt::format(
        "bad sizes '{}': {}. Sizes are written 7, or 1,2,5, or 1..50, or 10..2750+10, or 1..1024x2",
        text_, why));
  }

  std::string_view text_;
  std::string_view rest_;
  std::vector<std::size_t> sizes_;
};

}  // namespace

std::vector<std::size_t> parse_sizes(std::string_view text) { return SizesReader(text).read(); }

std::vector<FamilySizes> parse_family_sizes(std::string_view text,
                                            std::span<const Family* const> others) {
  // The name of a swept family holds a `=` of its own.
  const bool is_name = std::ranges::count(others, text, &Family::name) != 0;
  const std::size_t equals = is_name ? std::string_view::npos : text.rfind('=');
  const std::vector<const Family*> named = find_families(text.substr(0, equals), others);
  if (equals == std::string_view::npos) {
    throw InputError(fmt::format("the family '{0}' needs sizes: write {0}=10 or {0}=2..20", text));
  }
  const std::vector<std::size_t> sizes = parse_sizes(text.substr(equals + 1));
  std::vector<FamilySizes> requests;
  for (const Family* family : named) {
    check_size(*family, sizes.front());
    check_size(*family, sizes.back());
    requests.push_back({family, sizes});
  }
  return requests;
}

}  // namespace ltlrace
