// The ways to make a formula's text a little smaller.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/formats/format.h"

namespace ltlrace::benchmarks {

/// Gives the text after one edit, which need not be well-formed or smaller. Empty if it has none.
using Edit = std::function<std::string()>;

/// One thread at a time may use it and its edits, which it must outlive.
class Edits {
 public:
  virtual ~Edits() = default;

  /// The parts of the formula that can be edited, outermost first.
  virtual std::size_t places() const = 0;
  /// The boldest first.
  virtual std::vector<Edit> at(std::size_t place) = 0;
};

/// Of subformulas, terms and constants. `format` must have a writer. Throws InputError.
std::unique_ptr<Edits> term_edits(std::string_view text, const ReadOptions& options,
                                  const Format& format);
/// The problem as those edits write it: with no declaration that it can do without.
std::string lean_text(Problem& problem, const ReadOptions& options, const Format& format);

/// Of the text as it stands, whatever its format: of its lists if it is made of S-expressions, and
/// else of its lines and their indented blocks.
std::unique_ptr<Edits> text_edits(std::string text);
bool is_s_expressions(std::string_view text);

/// The ranges that delta debugging takes out of a list of this size: its halves, then its
/// quarters, and so on down to single items.
std::vector<std::pair<std::size_t, std::size_t>> chunks_of(std::size_t size);
/// Numbers between this one and zero, the nearest to zero first. They close in on it by halves.
std::vector<Number> numbers_below(const Number& number);

}  // namespace ltlrace::benchmarks
