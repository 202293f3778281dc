// How a worker sends its reply.
#pragma once

#include <functional>
#include <iosfwd>

#include "portfolio/worker/query.h"

namespace ltlrace::portfolio {

class Replier {
 public:
  /// Takes stdout for itself, and leaves stderr in its place: whatever a solver library prints is
  /// not the reply.
  Replier();

  /// Ends the process if nobody listens.
  void send(Reply reply) const;
  /// Sends it, and ends the process without running destructors: freeing a large problem, or a
  /// solver's tables, would only delay the answer.
  [[noreturn]] void finish(Reply reply) const;
  /// The same, but the model is written only once the verdict is out.
  [[noreturn]] void finish(Reply reply, const std::function<void(std::ostream&)>& model) const;
  /// Calls `work`, which must finish. If it throws, that is the reply.
  [[noreturn]] void guard(const std::function<void()>& work) const;

 private:
  int output_;
};

}  // namespace ltlrace::portfolio
