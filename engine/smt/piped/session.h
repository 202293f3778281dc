// The exchange of SMT-LIB 2 commands and responses with one running solver.
//
// A response that is taken for that of another command could become a wrong verdict. So every
// command must be answered (`:print-success`), and each query is followed by `(get-info :name)`,
// whose response must come next. A solver that refuses that command gets one that it must answer
// with `success` in its place. After any surprise the session is dead: each call throws again.
#pragma once

#include <deque>
#include <exception>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "engine/smt/piped/channel.h"
#include "support/s_expression.h"

namespace ltlrace {

/// One S-expression, with the text that it points into.
class Response {
 public:
  /// Throws SExpressionError unless `text` starts with a whole one.
  explicit Response(std::string text);

  const SExpression& operator*() const { return parsed_->root; }
  const SExpression* operator->() const { return &parsed_->root; }
  /// Whether it is `unsupported` or an error.
  bool is_refusal() const;

 private:
  struct Parsed {
    explicit Parsed(std::string written) : text(std::move(written)) {}
    std::string text;
    SExpressionReader reader{text};
    SExpression root;
  };
  std::unique_ptr<Parsed> parsed_;
};

/// Calls throw Unsupported where the solver says `unsupported`, and SolverFailure for all else.
class Session {
 public:
  Session(const SolverProgram& program, const ChannelOpener& open);

  /// For a command that must succeed. It does not wait, so a later call reports a failure.
  void tell(std::string_view command);
  /// For a command that the solver may refuse. Gives whether it succeeded.
  bool offer(std::string_view command);
  /// For a query, which the solver must not refuse.
  Response ask(std::string_view command);
  /// For a query that it may refuse. If its parser `may_not_know` the command, a line about a
  /// syntax error may come before the refusal, as OpenSMT writes one.
  Response try_asking(std::string_view command, bool may_not_know = false);

  /// Ends the session over a response that makes no sense for its command.
  [[noreturn]] void reject(std::string_view command, const SExpression& response);

 private:
  void send(std::string_view command);
  void confirm_told();
  Response read(std::string_view command);
  std::optional<Response> take_response();
  template <class Error>
  [[noreturn]] void die(const std::string& message);

  std::string name_;
  std::unique_ptr<Channel> channel_;
  std::deque<std::string> unconfirmed_;  // The start of each command whose `success` is due.
  std::optional<bool> tells_name_;       // Unknown until it has answered the first request.
  bool skips_syntax_error_ = false;
  std::string received_;
  std::size_t taken_ = 0;          // Of `received_`.
  std::ptrdiff_t open_lists_ = 0;  // In the rest of it, if no string or comment holds a bracket.
  std::exception_ptr failure_;
};

}  // namespace ltlrace
