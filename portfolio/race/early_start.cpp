#include "portfolio/race/early_start.h"

#include <fcntl.h>
#include <sys/single_threaded.h>
#include <unistd.h>

#include <algorithm>
#include <utility>

#include "portfolio/race/aggregate.h"
#include "portfolio/worker/worker.h"

namespace ltlrace::portfolio {
namespace {

/// About as long as the preparer takes to load.
constexpr Seconds early_time{0.004};
/// A longer text cannot even be read in that time.
constexpr std::size_t longest_early_text = megabyte / 16;

/// Nothing if it needs another program.
std::optional<Member> first_member(const Plan& plan) {
  const auto first = std::ranges::min_element(plan, {}, &Member::delay);
  if (first == plan.end()) return std::nullopt;
  const auto* config = std::get_if<Config>(&first->solver);
  return config != nullptr && !config->starts_programs() ? std::optional(*first) : std::nullopt;
}

/// Starts a supervisor whose solver is a fork that calls `work`.
Launch::Delegate forking(Budget& budget, const std::function<void()>& work) {
  return [&](const Launch& launch, std::array<int, 3> ends) {
    const Descriptor input(checked(open(launch.input.c_str(), O_RDONLY | O_CLOEXEC), "open input"));
    const CoreMask cores(launch.cores);
    const std::function<void()> body = [&] {
      if (launch.cores.empty() || cores.apply()) work();
      _exit(1);
    };
    return start_supervisor({.descriptors = {input.get(), ends[0], ends[1], ends[2], -1},
                             .budget = &budget,
                             .member = 0,
                             .body = &body,
                             .time = launch.time,
                             .may_fork = false});
  };
}

}  // namespace

std::optional<Result> start_early(const Query& query, const Setup& setup,
                                  const std::string& formula_path, const OnReading& on_reading) {
  if (setup.wait_for_cleanup || __libc_single_threaded == 0 || setup.program != this_program() ||
      query.text.size() > longest_early_text) {
    return std::nullopt;
  }
  const auto budget = Budget::create(setup.limits.memory, setup.limits.cpu_time);
  const RaceContext context = {query, setup, formula_path, *budget};
  const std::function<void()> work = [&] {
    serve_chosen(query, [&](const FormulaInfo& info) {
      const std::optional<Member> member = first_member(on_reading.choose(info));
      if (!member) _exit(1);
      return request_for(*member, query);
    });
  };
  const Member unknown = {Config{}};
  const Seconds time = std::min(early_time, setup.limits.time.value_or(early_time));
  MemberResult answer = RunningMember(unknown, 0, context, time, nullptr, forking(*budget, work))
                            .wait(Stop(setup.stop));
  if (!is_final(answer.reply) || !answer.reply.info) return std::nullopt;

  const FormulaInfo info = *std::exchange(answer.reply.info, std::nullopt);
  if (on_reading.notify) on_reading.notify(info);
  answer.name = first_member(on_reading.choose(info)).value().name();
  if (answer.model) answer.model->hold(budget);
  const Seconds wall = answer.usage.wall;
  return aggregate({{0, wall, std::move(answer)}});
}

}  // namespace ltlrace::portfolio
