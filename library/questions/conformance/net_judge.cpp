#include <fmt/format.h>

#include "library/questions/conformance/judge.h"
#include "library/questions/conformance/net_replay.h"
#include "support/text.h"

namespace ltlrace::conformance {
namespace {

/// Terms are never freed, so the net is read anew once the cases' values have added so many.
constexpr std::size_t most_added_terms = 200'000;
constexpr std::size_t most_named_strangers = 100;

class NetJudge final : public Judge {
 public:
  NetJudge(std::string_view text, ReadOptions options, bool strict)
      : text_(text),
        options_(std::move(options)),
        strict_(strict),
        replayer_(std::make_unique<NetReplayer>(text_, options_)),
        schema_(replayer_->schema()),
        most_terms_(replayer_->data().store().size() + most_added_terms) {}

  const std::vector<std::string>& warnings() const { return replayer_->model().runs.warnings; }
  const logs::Schema& schema() const override { return schema_; }
  std::vector<ConstraintCounts> counts() const override { return {}; }

  void judge(const logs::Case& record, Findings& findings) override {
    for (const logs::Event& event : record.events) {
      if (event.declared || strict_) continue;
      ++left_out_;
      if (strangers_.size() < most_named_strangers) strangers_.insert(quote(event.activity));
    }
    try {
      replay(record, findings);
    } catch (const Unsupported& error) {
      replayer_->data().recover();
      findings.obstacle = error.what();
    }
    if (replayer_->data().store().size() > most_terms_)
      replayer_ = std::make_unique<NetReplayer>(text_, options_);
  }

  void conclude(const std::string& log, const logs::WarningSink& warn) const override {
    if (left_out_ == 0) return;
    warn(fmt::format(
        "{}: note: left out {} that no visible transition has: {}. With --strict, "
        "each is a deviation",
        log, counted(left_out_, "event"), short_list({strangers_.begin(), strangers_.end()}, 5)));
  }

 private:
  void replay(const logs::Case& record, Findings& findings) {
    Replay replay = replayer_->start(true);
    for (std::size_t i = 0; i < record.events.size(); ++i) {
      const logs::Event& event = record.events[i];
      if (!event.declared && strict_)
        return findings.add({i, i, "", "the net has no such activity"});
      if (!event.declared) continue;
      std::string refusal = replayer_->advance(replay, event);
      if (!replay.is_stuck()) continue;
      if (replay.obstacle.empty()) return findings.add({i, i, "", std::move(refusal)});
      break;
    }
    const std::optional<bool> ends = replayer_->can_end(replay);
    if (!ends) {
      findings.obstacle = replay.obstacle;
    } else if (const std::size_t end = record.events.size(); !*ends) {
      findings.add({end, end, "", "no final marking is reached"});
    }
  }

  std::string_view text_;
  ReadOptions options_;
  bool strict_;
  std::unique_ptr<NetReplayer> replayer_;
  logs::Schema schema_;
  std::size_t most_terms_;
  std::uint64_t left_out_ = 0;
  std::set<std::string> strangers_;
};

}  // namespace

std::unique_ptr<Judge> net_judge(std::string_view text, const ReadOptions& options, bool strict,
                                 const logs::WarningSink& warn) {
  auto judge = std::make_unique<NetJudge>(text, options, strict);
  for (const std::string& warning : judge->warnings()) warn(warning);
  return judge;
}

}  // namespace ltlrace::conformance
