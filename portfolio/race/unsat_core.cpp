#include "portfolio/race/unsat_core.h"

#include <algorithm>
#include <map>
#include <numeric>

#include "portfolio/race/run.h"

namespace ltlrace::portfolio {
namespace {

/// Positions from `first` up to, but without, `last`.
struct Block {
  std::size_t first;
  std::size_t last;
};

class Deletion {
 public:
  Deletion(std::size_t count, const SubsetCheck& check, const std::function<bool()>& exhausted)
      : check_(check), exhausted_(exhausted), kept_(count), needed_(count) {
    std::iota(kept_.begin(), kept_.end(), 0);
  }

  Core run() {
    for (std::vector<Block> open = {{0, kept_.size()}}; !open.empty() && !exhausted_();) {
      const Block block = open.back();
      open.pop_back();
      if (try_without(block) || block.last - block.first == 1) continue;
      const std::size_t middle = std::midpoint(block.first, block.last);
      open.push_back({block.first, middle});
      open.push_back({middle, block.last});
    }
    // A check that was too hard may be easy now that there is less.
    for (const auto& [position, size] : std::map(undecided_at_)) {
      if (size > kept_.size() && !exhausted_()) try_without({position, position + 1});
    }
    Core core = {kept_, kept_};
    std::erase_if(core.undecided, [&](std::size_t position) { return needed_[position]; });
    return core;
  }

 private:
  /// Deletes the block if the rest still conflict. If the rest of one conjunct have a model, so
  /// has each part of them, and that conjunct stays needed whatever else is deleted.
  bool try_without(Block block) {
    std::vector<std::size_t> rest = kept_;
    std::erase_if(rest, [&](std::size_t i) { return block.first <= i && i < block.last; });
    const Verdict verdict = rest.empty() ? Verdict::Sat : check_(rest);
    if (verdict == Verdict::Unsat) {
      kept_ = std::move(rest);
    } else if (block.last - block.first == 1) {
      needed_[block.first] = verdict == Verdict::Sat;
      if (verdict == Verdict::Unknown) undecided_at_[block.first] = kept_.size();
    }
    return verdict == Verdict::Unsat;
  }

  const SubsetCheck& check_;
  const std::function<bool()>& exhausted_;
  std::vector<std::size_t> kept_;
  std::vector<bool> needed_;
  /// For each conjunct whose check gave no verdict, how many were kept then.
  std::map<std::size_t, std::size_t> undecided_at_;
};

}  // namespace

Core minimise_core(std::size_t count, const SubsetCheck& check,
                   const std::function<bool()>& exhausted) {
  return Deletion(count, check, exhausted).run();
}

CoreSearch::CoreSearch(const RaceConfig& config, Query query, Setup setup, Seconds spent)
    : config_(config),
      query_(std::move(query)),
      setup_(std::move(setup)),
      total_(setup_.limits.time.value_or(Seconds::max()) - spent),
      short_limit_(std::max(Seconds(0.25), 4 * spent)),
      long_limit_(std::max({Seconds(5), 10 * spent, setup_.limits.time.value_or(Seconds()) / 10})) {
  query_.bound.reset();  // A part of the formula may need a longer model.
  query_.witness = WitnessFormat::None;
}

Core CoreSearch::run(std::size_t count) {
  const auto exhausted = [this] {
    const bool stopped = setup_.stop != nullptr && setup_.stop->requested();
    return stopped || conflict_ || time_left() <= Seconds();
  };
  Core rough = minimise_core(
      count, [this](const auto& conjuncts) { return check(conjuncts, short_limit_); }, exhausted);
  if (rough.undecided.empty() || exhausted()) return rough;
  const auto lift = [&](std::vector<std::size_t> positions) {
    for (std::size_t& position : positions) position = rough.conjuncts[position];
    return positions;
  };
  const Core fine = minimise_core(
      rough.conjuncts.size(), [&](const auto& part) { return check(lift(part), long_limit_); },
      exhausted);
  Core core = {lift(fine.conjuncts), lift(fine.undecided)};
  std::erase_if(core.undecided, [&](std::size_t position) {
    return !std::ranges::binary_search(rough.undecided, position);
  });
  return core;
}

Seconds CoreSearch::time_left() const { return total_ - Seconds(Clock::now() - start_); }

Verdict CoreSearch::check(const std::vector<std::size_t>& conjuncts, Seconds limit) {
  query_.conjuncts = conjuncts;
  setup_.limits.time = std::min(limit, time_left() / 3);  // One hard check must not take it all.
  const Reply reply = portfolio::run(config_, query_, setup_).reply;
  if (reply.status == Status::Wrong) conflict_ = reply;
  if (!is_verdict(reply.status) || reply.provisional) return Verdict::Unknown;
  return reply.status == Status::Sat ? Verdict::Sat : Verdict::Unsat;
}

}  // namespace ltlrace::portfolio
