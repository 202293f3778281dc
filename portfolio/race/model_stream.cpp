#include "portfolio/race/model_stream.h"

namespace ltlrace::portfolio {

std::string ModelStream::read(const Process::Sink& sink, const Stop* stop) {
  bool wanted = sink(std::exchange(start_, {}));
  const auto pass_on = [&](std::string_view block) { return wanted = wanted && sink(block); };
  const Termination termination = worker_->wait(pass_on, Stop(stop));
  if (wanted && termination.cause == ExitCause::Exited && termination.code == 0) return {};
  if (!wanted || termination.cause == ExitCause::Cancelled) return "interrupted";
  return "its worker ended with " + describe(termination) + last_line_of(worker_->errors());
}

}  // namespace ltlrace::portfolio
