#include "engine/formats/declare/declare.h"
#include "library/questions/monitoring/declare_system.h"
#include "library/questions/monitoring/follower.h"
#include "library/questions/monitoring/look_ahead.h"

namespace ltlrace::monitoring {
namespace {

class DeclareFollower final : public Follower {
 public:
  DeclareFollower(declare::Meaning meaning, Seconds limit)
      : meaning_(std::move(meaning)),
        tracker_(meaning_),
        system_(meaning_, tracker_),
        queries_(*meaning_.input.problem.store) {
    for (const bool satisfied : {false, true}) {
      const StepSystem ahead = system_.towards(satisfied);
      searches_.push_back(std::make_unique<LookAhead>(queries_, ahead, ahead.state.size(), limit));
    }
  }

  const logs::Schema& schema() const override { return tracker_.schema(); }

  Outlook advance(std::any& kept, const logs::Event& event) override {
    if (!kept.has_value()) kept = tracker_.start();
    auto& state = std::any_cast<logs::DeclareState&>(kept);
    tracker_.advance(state, event);
    const std::string* violated = nullptr;
    for (std::size_t c = 0; c < state.constraints.size(); ++c) {
      const std::string& name = meaning_.constraints[c].name;
      if (state.constraints[c].breach) return {false, true, name};
      if (violated == nullptr && tracker_.breach(state, c)) violated = &name;
    }
    Outlook outlook = outlook_of(violated == nullptr, can_become(state, violated != nullptr));
    if (violated != nullptr) outlook.constraint = *violated;
    return outlook;
  }

 private:
  std::optional<bool> can_become(const logs::DeclareState& state, bool satisfied) {
    const auto can = [&](bool favourable) {
      return searches_[satisfied ? 1 : 0]->can_finish(system_.values_of(state, favourable),
                                                      queries_.store().boolean(true));
    };
    const std::optional<bool> surely = can(!satisfied);
    if (surely == true || system_.is_exact()) return surely;
    return can(satisfied) == false ? std::optional(false) : std::nullopt;
  }

  declare::Meaning meaning_;
  logs::DeclareTracker tracker_;
  DeclareSystem system_;
  conformance::Queries queries_;
  /// Towards a violation, and towards satisfaction.
  std::vector<std::unique_ptr<LookAhead>> searches_;
};

}  // namespace

std::unique_ptr<Follower> declare_follower(std::string_view text, const ReadOptions& reading,
                                           const Options& options) {
  if (reading.property)
    throw InputError("monitor takes no --property beside a Declare model; give it alone, with -f");
  declare::Meaning meaning = read_declare_for_logs(Source(reading.name, text), reading);
  for (const std::string& warning : meaning.input.problem.warnings) options.on_warning(warning);
  return std::make_unique<DeclareFollower>(std::move(meaning), options.limit);
}

}  // namespace ltlrace::monitoring
