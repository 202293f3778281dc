// A case can still fit if one of the states in which it may have left the net can finish. For each
// marking that a case meets, the values that can are found once, as `analyze` finds them.
#include <algorithm>

#include "engine/logic/simplify.h"
#include "library/questions/conformance/net_replay.h"
#include "library/questions/monitoring/follower.h"
#include "library/questions/soundness/finishing.h"
#include "support/text.h"

namespace ltlrace::monitoring {
namespace {

using conformance::NetState;
using conformance::Replay;

/// About what a solver gets through, in units of `DataSpace::work`.
constexpr double work_a_second = 100'000;
constexpr std::size_t most_tried_continuations = 200;

class NetFollower final : public Follower {
 public:
  NetFollower(std::string_view text, const ReadOptions& reading, Options options)
      : replayer_(text, reading), partial_(reading.partial), options_(std::move(options)) {
    for (const std::string& warning : replayer_.model().runs.warnings) options_.on_warning(warning);
    for (const Term variable : replayer_.model().variables) slots_.emplace(variable, slots_.size());
  }

  const logs::Schema& schema() const override { return replayer_.schema(); }
  void prepare(const logs::EventTable& /*table*/, const logs::EventDecoder& decoder) override {
    decoder_ = &decoder;
  }

  Outlook advance(std::any& state, const logs::Event& event) override {
    if (!state.has_value()) state = replayer_.start(false);
    auto& replay = std::any_cast<Replay&>(state);
    if (event.declared) {
      replayer_.advance(replay, event);
    } else if (options_.strict) {
      return {false, true};
    } else if (!std::exchange(has_left_out_, true)) {
      options_.on_warning(decoder_->place(event.line) + ": note: no visible transition has " +
                          quote(event.activity) +
                          ", so such events are left out. With --strict, each is a deviation");
    }
    Replay ending = replay;
    const std::optional<bool> fits = replayer_.can_end(ending);
    if (!fits) return {false, std::nullopt};
    return outlook_of(*fits, *fits ? can_deviate(replay) : can_fit(replay));
  }

 private:
  /// Bounds on the values with which a marking can finish.
  struct Prospect {
    Term values;
    logs::CompiledTerms test = {};
    std::vector<Term> variables = {};
    bool suffices = false;
    bool is_needed = false;
  };

  Prospect& prospect(const soundness::Marking* marking) {
    soundness::DataSpace& data = replayer_.data();
    const Term anything = data.store().boolean(true);
    const auto [entry, is_new] = prospects_.try_emplace(marking, Prospect{anything});
    if (!is_new) return entry->second;
    const auto budget =
        static_cast<std::uint64_t>(std::min(options_.limit.count(), 1e6) * work_a_second);
    try {
      const soundness::StateSpace space(replayer_.game(), data, *marking, anything, {{}, budget});
      const soundness::Finishing found = finishing_states(replayer_.game(), data, space, budget);
      const Term values = found.values[0];
      entry->second = {values,
                       {values, slots_},
                       soundness::variables_in(values),
                       space.is_closed(),
                       found.complete};
    } catch (const Unsupported&) {
      data.recover();
    }
    return entry->second;
  }

  std::optional<bool> meets(const NetState& state, Prospect& prospect) try {
    std::vector<Value> values;
    values.reserve(state.values.size());
    for (const std::optional<Number>& value : state.values) values.emplace_back(value.value_or(0));
    const auto is_known = [&](Term variable) {
      return state.values[slots_.at(variable)].has_value();
    };
    if (std::ranges::all_of(prospect.variables, is_known)) return prospect.test.holds(values);
    TermStore& store = replayer_.data().store();
    TermMap known;
    for (const Term variable : prospect.variables) {
      if (is_known(variable))
        known.emplace(variable, value_term(store, values[slots_.at(variable)], variable.sort()));
    }
    return replayer_.data().satisfiable(
        conjunction(store, {state.rest, substitute(store, prospect.values, known)}));
  } catch (const Unsupported&) {
    replayer_.data().recover();
    return std::nullopt;
  }

  std::optional<bool> can_fit(const Replay& replay) {
    Replay doubtful{.obstacle = replay.obstacle};
    for (const Replay::Node& node : replay.nodes) {
      if (partial_) return true;
      Prospect& own = prospect(node.state.marking);
      const std::optional<bool> inside = meets(node.state, own);
      if (inside == true && own.suffices) return true;
      if (inside != false || !own.is_needed) doubtful.nodes.push_back(node);
    }
    return replayer_.can_end_soon(std::move(doubtful));
  }

  /// Tries further events without values, and then with one. Only for a net without variables are
  /// those all that there are.
  std::optional<bool> can_deviate(const Replay& replay) {
    if (options_.strict) return true;
    std::vector<Replay> reached{replay};
    std::set<std::set<NetState>> seen;
    bool complete = schema().fields.empty() || schema().activities.empty();
    for (std::size_t i = 0; i < reached.size(); ++i) {
      for (const logs::Event& event : probes()) {
        Replay next = reached[i];
        replayer_.advance(next, event);
        const std::optional<bool> fits = replayer_.can_end(next);
        if (fits == false) return true;
        complete = complete && next.obstacle.empty() && reached.size() < most_tried_continuations;
        std::set<NetState> states;
        for (const Replay::Node& node : next.nodes) states.insert(node.state);
        if (reached.size() < most_tried_continuations && seen.insert(std::move(states)).second)
          reached.push_back(std::move(next));
      }
    }
    return complete ? std::optional(false) : std::nullopt;
  }

  const std::vector<logs::Event>& probes() {
    if (!probes_.empty()) return probes_;
    const std::size_t fields = schema().fields.size();
    for (std::size_t choice = 0; choice <= 2 * fields; ++choice) {
      for (std::size_t activity = 0; activity < schema().activities.size(); ++activity) {
        logs::Event& event = probes_.emplace_back(logs::Event{.declared = activity});
        event.values.resize(fields);
        if (choice > 0) event.values[(choice - 1) / 2] = Value(choice % 2 == 0 ? 1 : 0);
      }
    }
    return probes_;
  }

  conformance::NetReplayer replayer_;
  bool partial_;
  Options options_;
  const logs::EventDecoder* decoder_ = nullptr;
  logs::Slots slots_;
  std::map<const soundness::Marking*, Prospect> prospects_;
  std::vector<logs::Event> probes_;
  bool has_left_out_ = false;
};

}  // namespace

std::unique_ptr<Follower> net_follower(std::string_view text, const ReadOptions& reading,
                                       const Options& options) {
  return std::make_unique<NetFollower>(text, reading, options);
}

}  // namespace ltlrace::monitoring
