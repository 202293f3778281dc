#include "engine/invariants/schedule.h"

#include <algorithm>
#include <array>
#include <iterator>

namespace ltlrace {
namespace {

constexpr std::array schedule{
    Scheduled{1, {"bounds and equalities", Partition::None, Domain::Plain, Congruences::Off}, true},
    Scheduled{2, {"congruences", Partition::None, Domain::Plain, Congruences::On}, true},
    Scheduled{3, {"bounds on pairs", Partition::None, Domain::Pairs, Congruences::Off}, true},
    Scheduled{3,
              {"bounds on quadratic forms", Partition::None, Domain::Quadratic, Congruences::Off}},
    Scheduled{5,
              {"guarded bounds and equalities", Partition::Guards, Domain::Plain, Congruences::Off},
              true},
    Scheduled{
        6,
        {"bounds and congruences by requests", Partition::Booleans, Domain::Plain, Congruences::On},
        true},
    Scheduled{7, {"remainders", Partition::None, Domain::Remainders, Congruences::On}},
    Scheduled{
        9, {"bounds on pairs by requests", Partition::Booleans, Domain::Pairs, Congruences::Off}},
    Scheduled{10, {"guarded congruences", Partition::Guards, Domain::Plain, Congruences::On}},
    Scheduled{
        11,
        {"tight bounds by requests", Partition::Booleans, Domain::Plain, Congruences::Off, true}},
    Scheduled{
        13, {"bounds and equalities by phase", Partition::Phases, Domain::Pairs, Congruences::Off}},
    Scheduled{14, {"congruences by phase", Partition::Phases, Domain::Plain, Congruences::On}},
    Scheduled{
        15, {"combinations of remainders", Partition::Phases, Domain::Remainders, Congruences::On}},
    Scheduled{
        17, {"polynomial equalities", Partition::None, Domain::Quadratic, Congruences::Off, true}},
    Scheduled{19,
              {"tight guarded bounds", Partition::Guards, Domain::Plain, Congruences::Off, true}},
};
}  // namespace

bool InvariantOptions::allow(const Template& shape) const {
  const bool partitioned = partitioning || shape.partition == Partition::None;
  switch (shape.domain) {
    case Domain::Plain:
      return partitioned && (shape.congruences == Congruences::On ? congruences : bounds);
    case Domain::Remainders: return partitioned && remainders;
    case Domain::Pairs: return partitioned && pairs;
    case Domain::Quadratic: return partitioned && quadratic_bounds;
    case Domain::Atoms: break;  // Only PDR's predicates come from it.
  }
  return false;
}

std::vector<Scheduled> invariant_schedule(const InvariantOptions& options) {
  std::vector<Scheduled> allowed;
  std::ranges::copy_if(schedule, std::back_inserter(allowed),
                       [&](const Scheduled& row) { return options.allow(row.shape); });
  return allowed;
}

}  // namespace ltlrace
