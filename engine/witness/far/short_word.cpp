// The stretches are found by bisection, so the work grows with the logarithm of a loop's count.
#include "engine/witness/far/short_word.h"

#include <algorithm>

namespace ltlrace::witness {
namespace {

/// An atom that has asked for this many cuts gets no more, and stays Unknown where it is unsettled.
constexpr std::size_t most_cuts_for_atom = 30'000;
/// Limits on the truth values in the word, and on the states that are evaluated.
constexpr std::size_t most_truth_values = 50'000'000;
constexpr std::size_t most_evaluations = 3'000'000;
/// What a state of the word costs beyond its truth values, in those.
constexpr std::size_t state_overhead = 24;

class Shortener {
 public:
  Shortener(const std::vector<Segment>& segments, FarAtoms& atoms, std::uint64_t copies)
      : segments_(segments), atoms_(atoms), copies_(copies) {}

  std::optional<ShortWord> run() {
    ShortWord word;
    append(0, segments_.size(), word);
    return too_long_ ? std::nullopt : std::optional(std::move(word));
  }

 private:
  /// The depth of a loop whose current stretch must be cut in two. The word is then void.
  using Cut = std::optional<std::size_t>;

  // NOLINTBEGIN(misc-no-recursion): once for each loop round a state, at most max_loop_nesting.
  Cut append(std::size_t begin, std::size_t end, ShortWord& word) {
    for (std::size_t at = begin; at < end && !too_long_; at += 1 + segments_[at].body) {
      if (const Cut cut = segments_[at].is_loop() ? append_loop(at, word) : append_state(at, word))
        return cut;
    }
    return std::nullopt;
  }

  Cut append_loop(std::size_t loop, ShortWord& word) {
    ShortWord latest;
    std::uint64_t repeats = 0;  // Of `latest`, at the end of the word.
    for (std::vector<Iterations> open{{0, segments_[loop].count - 1}};
         !open.empty() && !too_long_;) {
      const auto [first, last] = iterations_.emplace_back(open.back());
      open.pop_back();
      ShortWord body;
      const Cut cut = append(loop + 1, loop + 1 + segments_[loop].body, body);
      iterations_.pop_back();
      if (cut && *cut < iterations_.size()) return cut;
      if (cut) {
        const std::uint64_t middle = first + (last - first) / 2;
        open.insert(open.end(), {{middle + 1, last}, {first, middle}});
        continue;
      }
      if (body != latest) repeats = 0;
      latest = std::move(body);
      for (std::uint64_t i = first; i <= last && repeats < copies_ && !too_long_; ++i, ++repeats) {
        word.insert(word.end(), latest.begin(), latest.end());
        too_long_ = word.size() * (cuts_.size() + state_overhead) > most_truth_values;
      }
    }
    return std::nullopt;
  }
  // NOLINTEND(misc-no-recursion)

  Cut append_state(std::size_t state, ShortWord& word) {
    too_long_ = ++evaluations_ > most_evaluations;
    const std::vector<AtomTruth> found = atoms_.evaluate(state, iterations_);
    cuts_.resize(found.size());
    std::vector<Truth>& letter = word.emplace_back();
    for (std::size_t atom = 0; atom < found.size(); ++atom) {
      if (found[atom].split && ++cuts_[atom] <= most_cuts_for_atom) return found[atom].split;
      letter.push_back(found[atom].value);
    }
    return std::nullopt;
  }

  const std::vector<Segment>& segments_;
  FarAtoms& atoms_;
  std::uint64_t copies_;
  std::vector<Iterations> iterations_;  // Of the loops round the current segment.
  std::vector<std::size_t> cuts_;       // By atom.
  std::size_t evaluations_ = 0;
  bool too_long_ = false;
};

}  // namespace

std::optional<ShortWord> short_word(const std::vector<Segment>& segments, FarAtoms& atoms,
                                    std::uint64_t copies) {
  return Shortener(segments, atoms, copies).run();
}

}  // namespace ltlrace::witness
