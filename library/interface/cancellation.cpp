#include "ltlrace/cancellation.h"

#include <stop_token>

#include "library/interface/access.h"

namespace ltlrace::v1 {

struct Cancellation::State {
  std::stop_source source;
};

struct CancellationAccess {
  static std::stop_token token(const Cancellation& of) { return of.state_->source.get_token(); }
};

Cancellation::Cancellation() : state_(std::make_shared<State>()) {}

void Cancellation::cancel() const { state_->source.request_stop(); }
bool Cancellation::cancelled() const { return state_->source.stop_requested(); }

}  // namespace ltlrace::v1

namespace ltlrace::library {

std::stop_token token_of(const std::optional<v1::Cancellation>& cancellation) {
  return cancellation ? v1::CancellationAccess::token(*cancellation) : std::stop_token();
}

}  // namespace ltlrace::library
