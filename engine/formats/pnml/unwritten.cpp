#include "engine/formats/pnml/unwritten.h"

#include <set>

#include "support/text.h"

namespace ltlrace::pnml {
namespace {

/// Each variable takes a pass over the net. Beyond this many steps the rest are warned of unseen.
constexpr std::size_t most_search_steps = 2'000'000;

/// Which transitions need tokens from which places.
struct Needs {
  std::vector<std::vector<std::size_t>> consumers;  // For each place.
  std::vector<std::size_t> inputs;                  // For each transition, how many.
  std::size_t size = 0;

  explicit Needs(const Net& net) : consumers(net.places.size()), inputs(net.transitions.size()) {
    size = consumers.size() + inputs.size();
    for (std::size_t t = 0; t < inputs.size(); ++t) {
      size += net.transitions[t].arcs.size();
      for (const auto& [place, arcs] : net.transitions[t].arcs) {
        if (arcs.consumed.is_zero() && arcs.read.is_zero()) continue;
        consumers[place].push_back(t);
        ++inputs[t];
      }
    }
  }
};

/// Marks every place that a token can reach without a writer of the variable, as if tokens were
/// never used up. That finds every early read, and perhaps some that cannot happen.
bool may_read_early(const Net& net, const std::vector<Access>& accesses, const Needs& needs,
                    std::size_t variable) {
  std::vector<std::size_t> missing = needs.inputs;
  std::vector<std::size_t> enabled;
  std::vector<bool> marked(net.places.size());
  const auto mark = [&](std::size_t place) {
    if (marked[place]) return;
    marked[place] = true;
    for (const std::size_t t : needs.consumers[place]) {
      if (--missing[t] == 0) enabled.push_back(t);
    }
  };
  for (std::size_t t = 0; t < missing.size(); ++t) {
    if (missing[t] == 0) enabled.push_back(t);
  }
  for (std::size_t place = 0; place < marked.size(); ++place) {
    if (!net.places[place].initial.is_zero()) mark(place);
  }
  while (!enabled.empty()) {
    const std::size_t t = enabled.back();
    enabled.pop_back();
    if (accesses[t].read.contains(variable)) return true;
    if (accesses[t].written.contains(variable)) continue;
    for (const auto& [place, arcs] : net.transitions[t].arcs) {
      if (!arcs.produced.is_zero()) mark(place);
    }
  }
  return false;
}

}  // namespace

void warn_of_unwritten(process::Builder& builder, const Net& net,
                       const std::vector<Access>& accesses) {
  std::set<std::size_t> read;
  for (const Access& access : accesses) read.insert(access.read.begin(), access.read.end());
  const Needs needs(net);
  std::size_t steps = 0;
  for (const std::size_t index : read) {
    const Variable& variable = net.variables[index];
    if (variable.initial) continue;
    steps += needs.size;
    if (steps <= most_search_steps && !may_read_early(net, accesses, needs, index)) continue;
    builder.warn(variable.at,
                 "a guard may read " + quote(variable.name) +
                     " before it is written. It starts with any value, where other "
                     "tools take 0; an 'initialValue' here says which, or --initial zero");
  }
}

void check_never_zero(process::Builder& builder, const Net& net,
                      const std::vector<Access>& accesses, const std::set<std::size_t>& variables) {
  const Needs needs(net);
  std::size_t steps = 0;
  for (const std::size_t index : variables) {
    const Variable& variable = net.variables[index];
    const std::string fault = "the bounds of " + quote(variable.name) + " exclude 0";
    steps += needs.size;
    if (steps > most_search_steps || may_read_early(net, accesses, needs, index)) {
      builder.source().fail(variable.at, fault +
                                             ", and a guard may read it before it is written: "
                                             "give it an 'initialValue'");
    }
    builder.warn(variable.at, fault + ", so it starts with any value. No guard reads that one");
  }
}

}  // namespace ltlrace::pnml
