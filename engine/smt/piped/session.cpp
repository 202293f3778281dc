#include "engine/smt/piped/session.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include <utility>
#include "engine/error.h"
#include "support/text.h"
#include "support/unicode.h"

namespace ltlrace {
namespace {

constexpr std::size_t longest_response = std::size_t{256} << 20;
/// Up to this size, a response that is still arriving is parsed anew after each piece.
constexpr std::size_t short_response = std::size_t{64} << 10;
constexpr std::size_t command_shown = 60;
constexpr std::size_t response_shown = 300;
constexpr std::string_view name_query = "(get-info :name)";
constexpr std::string_view confirmation_option = "(set-option :print-success true)";

bool is_name(const SExpression& response) {
  return response.size() == 2 && response[0].text == ":name";
}

std::ptrdiff_t bracket_balance(std::string_view text) {
  return std::ranges::count(text, '(') - std::ranges::count(text, ')');
}

/// The start of a text, fit for a message.
std::string excerpt(std::string_view text, std::size_t size) {
  text = trim(text);
  return printable(text.substr(0, size)) + (text.size() > size ? "..." : "");
}

}  // namespace

Response::Response(std::string text) : parsed_(std::make_unique<Parsed>(std::move(text))) {
  const std::optional<SExpression> root = parsed_->reader.next();
  if (!root) throw SExpressionError("there is no expression", 0, true);
  parsed_->root = *root;
}

bool Response::is_refusal() const {
  return parsed_->root.is_symbol("unsupported") || parsed_->root.starts_with("error");
}

template <class Error>
void Session::die(const std::string& message) {
  failure_ = std::make_exception_ptr(Error(name_ + " " + message));
  channel_.reset();
  std::rethrow_exception(failure_);
}

Session::Session(const SolverProgram& program, const ChannelOpener& open) : name_(program.name) {
  try {
    channel_ = open(program);
  } catch (const SolverFailure& failure) {
    die<SolverFailure>(failure.what());
  }
  tell(confirmation_option);
  tell(name_query);
}

void Session::tell(std::string_view command) {
  send(command);
  unconfirmed_.emplace_back(command.substr(0, command_shown + 2));
}

bool Session::offer(std::string_view command) {
  send(command);
  confirm_told();
  const Response response = read(command);
  if (!response.is_refusal() && !response->is_symbol("success")) reject(command, *response);
  return !response.is_refusal();
}

Response Session::ask(std::string_view command) {
  Response response = try_asking(command);
  if (response.is_refusal()) reject(command, *response);
  return response;
}

Response Session::try_asking(std::string_view command, bool may_not_know) {
  if (!tells_name_) confirm_told();
  const bool marks_by_name = tells_name_.value();
  send(command);
  send(marks_by_name ? name_query : confirmation_option);
  confirm_told();
  skips_syntax_error_ = may_not_know;
  Response response = read(command);
  const bool skipped = std::exchange(skips_syntax_error_, false) != may_not_know;
  if (skipped && !response.is_refusal()) reject(command, *response);
  try {
    const Response marker = read(command);
    if (marks_by_name ? !is_name(*marker) : !marker->is_symbol("success")) reject(command, *marker);
  } catch (const SolverFailure&) {
    // Many solvers exit after an error, which then tells more than their exit does.
    if (response.is_refusal()) reject(command, *response);
    throw;
  }
  return response;
}

void Session::reject(std::string_view command, const SExpression& response) {
  const std::string asked = excerpt(command, command_shown);
  if (response.is_symbol("unsupported")) die<Unsupported>("does not support " + asked);
  if (response.starts_with("error") && response.size() == 2) {
    die<SolverFailure>(
        fmt::format("gave an error for {}: {}", asked, excerpt(response[1].text, response_shown)));
  }
  die<SolverFailure>(fmt::format("gave '{}', which is no response to {}",
                                 excerpt(response.text, response_shown), asked));
}

void Session::send(std::string_view command) {
  if (failure_) std::rethrow_exception(failure_);
  channel_->send(command);
  channel_->send("\n");
}

void Session::confirm_told() {
  for (; !unconfirmed_.empty(); unconfirmed_.pop_front()) {
    const Response response = read(unconfirmed_.front());
    if (unconfirmed_.front() == name_query && (is_name(*response) || response.is_refusal())) {
      tells_name_ = !response.is_refusal();
    } else if (unconfirmed_.front() == name_query || !response->is_symbol("success")) {
      reject(unconfirmed_.front(), *response);
    }
  }
}

Response Session::read(std::string_view command) {
  std::string fault;
  try {
    for (bool may_be_whole = true; received_.size() - taken_ <= longest_response;) {
      if (may_be_whole) {
        if (std::optional<Response> response = take_response()) return std::move(*response);
      }
      received_.erase(0, std::exchange(taken_, 0));
      const std::string more = channel_->receive();
      received_ += more;
      open_lists_ += bracket_balance(more);
      may_be_whole = more.find('\n') != std::string::npos &&
                     (open_lists_ <= 0 || received_.size() <= short_response);
    }
    fault = "wrote without end";
  } catch (const SExpressionError&) {
    fault = "wrote text that is not SMT-LIB";
  } catch (const SolverFailure& ending) {
    fault = ending.what();
  }
  const std::string rest = excerpt(std::string_view(received_).substr(taken_), response_shown);
  die<SolverFailure>(fmt::format("{}, at {}{}", fault, excerpt(command, command_shown),
                                 rest.empty() ? "" : ", after writing '" + rest + "'"));
}

std::optional<Response> Session::take_response() {
  // A word is whole only once its line is.
  std::string_view lines = std::string_view(received_).substr(taken_);
  lines = lines.substr(0, lines.rfind('\n') + 1);
  const std::size_t start = std::min(lines.find_first_not_of(" \t\r\n"), lines.size());
  const std::string_view first = lines.substr(start, lines.find('\n', start) - start);
  if (skips_syntax_error_ && !first.starts_with('(') &&
      first.find("syntax error") != std::string_view::npos) {
    skips_syntax_error_ = false;
    taken_ += start + first.size();
    open_lists_ -= bracket_balance(first);
    lines.remove_prefix(start + first.size());
  }
  SExpressionReader reader(lines);
  bool found = false;
  try {
    found = reader.next().has_value();
  } catch (const SExpressionError& error) {
    if (error.unfinished) return std::nullopt;
    throw;
  }
  // Without a response, the lines are comments, and all of them go.
  if (found) lines = lines.substr(0, reader.position());
  taken_ += lines.size();
  open_lists_ -= bracket_balance(lines);
  return found ? std::optional(Response(std::string(lines))) : std::nullopt;
}

}  // namespace ltlrace
