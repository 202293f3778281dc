#include "engine/syntax/tokens/bounds.h"

#include <charconv>
#include <string>

#include "engine/logic/bounded.h"
#include "engine/syntax/tokens/spelling.h"
#include "support/text.h"
#include "support/unicode.h"

namespace ltlrace::syntax {
namespace {

std::string_view equivalent_with_bounds(Kind kind) {
  if (kind == Kind::Release) return "!(!p U[a,b] !q)";
  if (kind == Kind::Triggered) return "!(!p S[a,b] !q)";
  if (kind == Kind::WeakUntil) return "(p U[a,b] q) | G[0,b] p";
  return "q U[a,b] (p & q)";
}

class BoundsReader {
 public:
  BoundsReader(const Source& source, Offset open, Kind kind)
      : source_(source),
        at_(open + 1),
        name_(info(kind).text),
        counts_(kind == Kind::Tomorrow || kind == Kind::WeakTomorrow || kind == Kind::Yesterday ||
                kind == Kind::WeakYesterday) {}

  Bounds read() {
    const Offset first = at_;
    Bounds bounds;
    bounds.low = bounds.high = number();
    if (!counts_) {
      expect(',');
      bounds.high = number();
    }
    expect(']');
    if (bounds.low > bounds.high) source_.fail(first, "the lower bound is above the upper one");
    return bounds;
  }

  Offset end() const { return at_; }

 private:
  std::string_view rest() {
    for (; at_ < source_.text().size();) {
      const Character next = first_character(source_.text().substr(at_));
      if (!is_blank(next.code) && (next.code < '\t' || next.code > '\r')) break;
      at_ += next.size;
    }
    return source_.text().substr(at_);
  }

  std::int64_t number() {
    const std::string_view text = rest();
    std::uint64_t value = 0;
    const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error == std::errc::invalid_argument) fail();
    if (error != std::errc() || value > max_time_bound) {
      source_.fail(at_, "this bound is above the limit of 10^18");
    }
    at_ += static_cast<Offset>(stop - text.data());
    return static_cast<std::int64_t>(value);
  }

  void expect(char mark) {
    if (!rest().starts_with(mark)) fail();
    ++at_;
  }

  [[noreturn]] void fail() const {
    source_.fail(
        at_, counts_ ? quote(name_) + " takes a count of steps in digits, as in " + name_ + "[3]"
                     : quote(name_) + " takes two bounds in digits, as in " + name_ +
                           "[0,3]; both ends count");
  }

  const Source& source_;
  Offset at_;
  std::string name_;
  bool counts_;
};

}  // namespace

Offset read_bounds(const Source& source, Offset open, Token& token) {
  const std::optional<Kind> bounded = with_bounds(token.kind);
  if (!bounded) {
    source.fail(open, quote(info(token.kind).text) + " takes no bounds: write " +
                          std::string(equivalent_with_bounds(token.kind)));
  }
  BoundsReader reader(source, open, token.kind);
  token.bounds = reader.read();
  token.kind = *bounded;
  token.word = false;
  return reader.end();
}

}  // namespace ltlrace::syntax
