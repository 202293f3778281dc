#include "portfolio/worker/user_programs.h"

#include <fmt/format.h>

#include <algorithm>
#include <memory>
#include <utility>

#include "portfolio/outside/placeholders.h"
#include "portfolio/process/process.h"
#include "portfolio/worker/solver_pipe.h"
#include "support/input_size.h"
#include "support/text.h"

namespace ltlrace::portfolio {
namespace {

constexpr std::chrono::seconds default_patience{60};
constexpr std::string_view persistent_mark = "(set-info :persistent true)";
constexpr std::string_view query_end = "(check-sat)";

/// One program and its file. Each error names the program, and the bound that it was asked for.
class ProgramRuns final : public QuerySource {
 public:
  ProgramRuns(std::string title, const UserProgram& program, std::string_view file,
              std::optional<Clock::time_point> deadline)
      : title_(std::move(title)), command_(program.command), file_(file), run_deadline_(deadline) {}

  std::string query(std::size_t bound) override { return ask(bound); }

  std::string ask(std::optional<std::size_t> bound) try {
    asked_ = Clock::now();
    bound_ = bound;
    running_ ? running_->send(fmt::format("{}\n", bound.value())) : start();
    for (std::size_t searched = 0;;) {
      persistent_ |=
          bound && trim(std::string_view(output_).substr(0, 256)).starts_with(persistent_mark);
      const std::size_t end = persistent_ ? output_.find(query_end, searched) : std::string::npos;
      if (end != std::string::npos)
        return std::exchange(output_, output_.substr(end + query_end.size()))
            .substr(0, end + query_end.size());
      if (persistent_) searched = output_.size() - std::min(output_.size(), query_end.size());
      if (!read_more()) break;
    }
    const std::string ending = running_->ending();
    if (persistent_ || !running_->succeeded())
      throw SolverFailure(ending + (persistent_ ? " before (check-sat)" : ""));
    running_.reset();
    return std::exchange(output_, {});
  } catch (const SolverFailure& failure) {
    throw SolverFailure(fmt::format("{} {}", subject(), failure.what()));
  }

 private:
  std::string subject() const {
    return bound_ ? fmt::format("{}, for k = {},", title_, *bound_) : title_;
  }

  void start() {
    const Placeholders values = {{"file", file_.path()}, {"k", std::to_string(bound_.value_or(0))}};
    std::vector<std::string> words = command_;
    for (std::string& word : words) word = fill_placeholders(word, values);
    running_ = std::make_unique<PipeChannel>(words);
    if (!bound_) running_->close_input();
  }

  /// False at the end of its output.
  bool read_more() {
    const std::optional<std::string> block =
        running_->receive_until(run_deadline_.value_or(asked_ + default_patience));
    if (!block) {
      throw ProgramTimeout(
          fmt::format("timeout: {} had not answered after {:.2f} s{}", subject(),
                      Seconds(Clock::now() - asked_).count(),
                      run_deadline_ ? "" : "; a time limit would replace this one"));
    }
    output_ += *block;
    if (output_.size() > max_formula_bytes)
      throw SolverFailure("printed more than the limit of 256 MB");
    return !block->empty();
  }

  std::string title_;
  std::vector<std::string> command_;
  MemoryFile file_;
  std::optional<Clock::time_point> run_deadline_;
  std::unique_ptr<PipeChannel> running_;
  bool persistent_ = false;
  std::string output_;
  // Of the latest question.
  Clock::time_point asked_;
  std::optional<std::size_t> bound_;
};

}  // namespace

// Just ahead of the supervisor, which could not say who was being waited for.
UserPrograms::UserPrograms(std::optional<Seconds> time) {
  if (!time) return;
  const Seconds margin = std::min(*time / 20, Seconds(0.1));
  deadline_ = Clock::now() + std::chrono::duration_cast<Clock::duration>(*time - margin);
}

std::string UserPrograms::preprocess(const UserProgram& program, std::string_view formula) const {
  return ProgramRuns("the preprocessor of " + quote(program.name), program, formula, deadline_)
      .ask({});
}

EncodingOpener UserPrograms::encodings() const {
  return [deadline = deadline_](const UserProgram& program, std::string_view file) {
    return std::make_unique<ProgramRuns>("the encoding " + quote(program.name), program, file,
                                         deadline);
  };
}

}  // namespace ltlrace::portfolio
