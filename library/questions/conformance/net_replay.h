// Replays events on a data Petri net, in all the ways that silent steps and missing values allow.
#pragma once

#include <map>

#include "engine/logs/compiled_terms.h"
#include "engine/logs/event.h"
#include "library/questions/soundness/net_run.h"

namespace ltlrace::conformance {

using KnownValues = std::vector<std::optional<Number>>;

/// The states with one marking in which some variables have known values, and the others any that
/// satisfy `rest`, of which there are some.
struct NetState {
  /// Each marking is kept once, so equal ones have one address.
  const soundness::Marking* marking = nullptr;
  KnownValues values;
  Term rest;

  friend auto operator<=>(const NetState&, const NetState&) = default;
};

struct Replay {
  struct Node {
    NetState state;
    std::size_t parent = 0;
    std::size_t transition = 0;
  };

  /// Whether the nodes that led to the current ones are kept, so that a run can be shown.
  bool keeps_trail = false;
  std::vector<Node> nodes = {};
  /// The nodes from here on are the states in which the latest event may have left the net.
  std::size_t current = 0;
  /// Why there may be more such states than these. Empty if there are none.
  std::string obstacle = {};

  bool is_stuck() const { return current == nodes.size(); }
};

class NetReplayer {
 public:
  /// Throws InputError, and Unsupported for more tokens than can be counted.
  NetReplayer(std::string_view text, const ReadOptions& options);

  const pnml::NetModel& model() const { return model_; }
  const soundness::TokenGame& game() const { return game_; }
  soundness::DataSpace& data() { return data_; }
  /// The labels of the visible transitions, and a field for each variable.
  const logs::Schema& schema() const { return schema_; }

  Replay start(bool keeps_trail);
  /// Takes silent steps, and then a transition of the event's activity, after which each variable
  /// has any value that the event gives it. Returns why none could fire, if the replay gets stuck.
  std::string advance(Replay& replay, const logs::Event& event);

  /// Whether silent steps lead to a final marking. If the replay keeps its trail, the evaluator
  /// checks that run. Nothing if a limit leaves it open.
  std::optional<bool> can_end(Replay& replay);
  /// The same for any steps, by a search that is quick only where the answer is near.
  std::optional<bool> can_end_soon(Replay replay);

 private:
  struct Step {
    std::size_t transition;
    const soundness::Marking* marking;
  };
  struct Guard {
    logs::CompiledTerms test;
    /// The variables whose values before it reads, and those whose values after.
    std::array<std::vector<std::size_t>, 2> reads;
  };
  /// A position among the activities, or one of these two.
  using Aim = std::size_t;
  static constexpr Aim silent_end = SIZE_MAX;
  static constexpr Aim any_end = SIZE_MAX - 1;

  void describe();
  const soundness::Marking* intern(soundness::Marking marking);
  const std::vector<Step>& steps(const soundness::Marking* marking, Aim aim);
  /// Adds nodes for the steps that lead towards the aim, until `visit` returns true of one.
  bool explore(Replay& replay, Aim aim, const std::function<bool(std::size_t)>& visit);
  std::optional<std::size_t> find_end(Replay& replay, Aim aim);
  /// `shown` is null for a step that no event shows.
  std::vector<NetState> fire(const NetState& state, const Step& step, const logs::Event* shown,
                             std::string& obstacle);
  bool take_values(const logs::Event& event, std::size_t transition, KnownValues& before,
                   KnownValues& after);
  std::vector<NetState> fire_symbolically(const NetState& state, const Step& step,
                                          const KnownValues& before, const KnownValues& after,
                                          std::string& obstacle);
  TermMap terms_for(const KnownValues& before, const KnownValues& after) const;
  NetState with_fixed_values(NetState state) const;
  soundness::Values sample(Term formula, KnownValues known);
  void check_run(const Replay& replay, std::size_t last);

  pnml::NetModel model_;
  TermStore& store_;
  soundness::TokenGame game_;
  soundness::DataSpace data_;
  bool partial_;
  logs::Schema schema_;
  /// For each activity, its transitions.
  std::vector<std::vector<std::size_t>> labelled_;
  /// No silent transition writes, so that the order of independent ones shows in no value.
  bool reduces_ = true;
  /// The variables, and then their values after a step.
  logs::Slots slots_;
  std::vector<Value> frame_;
  std::vector<Guard> guards_;
  std::vector<logs::CompiledTerms> domains_;
  std::set<soundness::Marking> markings_;
  std::map<std::pair<const soundness::Marking*, Aim>, std::vector<Step>> steps_;
  std::map<std::pair<Term, std::size_t>, soundness::Move> moves_;
  std::unordered_map<Term, soundness::Values> samples_;
  /// Why the latest event's transition did not fire.
  std::string refusal_;
  /// A silent transition on the way to it whose guard did not hold.
  std::optional<std::size_t> blocked_;
};

}  // namespace ltlrace::conformance
