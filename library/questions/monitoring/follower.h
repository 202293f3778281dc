// What the three kinds of model have in common when cases are monitored.
#pragma once

#include <any>

#include "engine/logs/event_table.h"
#include "library/questions/monitoring/monitor.h"

namespace ltlrace::monitoring {

class Follower {
 public:
  virtual ~Follower() = default;

  virtual const logs::Schema& schema() const = 0;
  /// Once the table's header has come.
  virtual void prepare(const logs::EventTable& /*table*/, const logs::EventDecoder& /*decoder*/) {}
  /// `state` is all that is kept of the event's case, and is empty before its first.
  virtual Outlook advance(std::any& state, const logs::Event& event) = 0;
};

// Each passes on the model's warnings, and throws InputError.
std::unique_ptr<Follower> formula_follower(std::string_view text, const ReadOptions& reading,
                                           const Options& options);
std::unique_ptr<Follower> declare_follower(std::string_view text, const ReadOptions& reading,
                                           const Options& options);
std::unique_ptr<Follower> net_follower(std::string_view text, const ReadOptions& reading,
                                       const Options& options);

/// Given whether further rows can reverse the verdict.
inline Outlook outlook_of(bool satisfied, std::optional<bool> reversible) {
  return {satisfied, reversible ? std::optional(!*reversible) : std::nullopt};
}

}  // namespace ltlrace::monitoring
