#include "engine/formats/pnml/final_markings.h"

#include <algorithm>

#include "support/text.h"

namespace ltlrace::pnml {
namespace {

/// The places that can get a token, and from which no arc leads.
std::vector<std::size_t> sinks_of(const Net& net) {
  std::vector<bool> entered(net.places.size());
  std::vector<bool> left(net.places.size());
  for (const Transition& transition : net.transitions) {
    for (const auto& [place, arcs] : transition.arcs) {
      if (!arcs.produced.is_zero()) entered[place] = true;
      if (!arcs.consumed.is_zero() || arcs.reset) left[place] = true;
    }
  }
  std::vector<std::size_t> sinks;
  for (std::size_t place = 0; place < entered.size(); ++place) {
    if ((entered[place] || !net.places[place].initial.is_zero()) && !left[place])
      sinks.push_back(place);
  }
  return sinks;
}

bool can_take_last_token(const Transition& transition) {
  const auto produces = [](const auto& entry) { return !entry.second.produced.is_zero(); };
  return !transition.arcs.empty() && std::ranges::none_of(transition.arcs, produces);
}

/// A place has room for only one `finalMarking`, so tools give it the most of any listed marking.
bool agrees(const Marking& marked, const std::vector<Marking>& listed) {
  Marking most;
  for (const Marking& marking : listed) {
    for (const auto& [place, tokens] : marking) most[place] = std::max(most[place], tokens);
  }
  return marked.empty() || marked == most || std::ranges::count(listed, marked) > 0;
}

}  // namespace

FinalMarkings final_markings(process::Builder& builder, const Net& net) {
  const Source& source = builder.source();
  const std::vector<Marking>& listed = net.listed_markings;
  // ProM lists a marking without tokens where it was given none.
  if (!std::ranges::all_of(listed, [](const Marking& marking) { return marking.empty(); })) {
    if (agrees(net.marked_final, listed)) return {listed};
    source.fail(net.final_at,
                "the places' own 'finalMarking' gives another marking than these; list each final "
                "marking here, and delete those of the places");
  }
  if (!net.marked_final.empty()) return {{net.marked_final}};

  const std::vector<std::size_t> sinks = sinks_of(net);
  const std::string lack =
      listed.empty() ? "the net has no final marking" : "the net has no final marking with a token";
  const Offset at = listed.empty() ? net.at : net.final_at;
  if (sinks.size() == 1) {
    Number tokens = 0;
    for (const NetPlace& place : net.places) tokens += place.initial;
    // A workflow net ends with one token, as it starts. Of other nets, the number is not known.
    builder.note(at, lack + ", so runs end with " + (tokens == 1 ? "one token" : "all tokens") +
                         " in its only sink, " + quote(net.places[sinks[0]].label));
    return {{{{sinks[0], 1}}}, tokens != 1};
  }
  if (!listed.empty() && sinks.empty() &&
      std::ranges::any_of(net.transitions, can_take_last_token)) {
    builder.note(at, "runs end when no token is left, as this final marking says");
    return {{Marking()}};
  }
  source.fail(at, lack + ", and " + (sinks.empty() ? "no sink" : counted(sinks.size(), "sink")) +
                      ": give a place a 'finalMarking', or let runs end anywhere with --partial");
}

}  // namespace ltlrace::pnml
