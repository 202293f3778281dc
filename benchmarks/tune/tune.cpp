#include "benchmarks/tune/tune.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <random>

#include "benchmarks/tune/candidates.h"
#include "benchmarks/tune/racing.h"
#include "benchmarks/tune/tuned_suite.h"
#include "results/analysis/table.h"
#include "support/error.h"
#include "support/text.h"

namespace ltlrace::benchmarks {
namespace {

using portfolio::Seconds;

/// Of the budget: when the first race takes no further instance if there are options to try, and
/// when all racing ends.
constexpr double first_race_share = 0.4;
constexpr double racing_share = 0.7;
constexpr std::size_t challengers_at_once = 6;

class Tuner {
 public:
  Tuner(const TuneOptions& options, const Suite& suite, const portfolio::Stop& stop,
        const Observer& observer, const std::function<void(const std::string&)>& note)
      : options_(options),
        suite_(suite),
        stop_(stop),
        note_(note),
        split_(split_instances(suite, options.held_out_percent, options.seed)),
        candidates_(checked_candidates()),
        context_(context_for(suite)),
        trials_(options.runs, options.if_exists, options.cores, observer),
        random_(options.seed) {}

  Tuning run() {
    context_.configs({.configs = candidates_});  // A solver that is missing should fail at once.
    note_lowered_limit();
    const portfolio::Stop racing_over(&stop_);
    racing_over.request(racing_share * options_.budget - elapsed());
    Racing racing(split_.training,
                  {options_.members, options_.cores.size(),
                   [this](const TuningInstance& instance) { return limit_of(instance); }, note_},
                  trials_, context_, racing_over);
    racing.race(candidates_, [&] {
      return elapsed() < first_race_share * options_.budget || challengers(racing).empty();
    });
    while (!racing_over.requested()) {
      const std::vector<std::string> next = challengers(racing);
      if (next.empty()) break;
      racing.challenge(next);
    }
    Tuning tuning = {.candidates = racing.candidates_tried(),
                     .trained_on = racing.instances_taken(),
                     .training = split_.training.size(),
                     .held_out = split_.held_out.size(),
                     .wrong = racing.wrong()};
    if (stop_.requested()) return tuning;
    require_result(racing);
    tuning.members = racing.chosen();
    const std::string text = tuned_suite(options_.selection, tuning.members, folder());
    results::File(options_.out).replace(text);
    tuning.tests = test(parse_suite(text, options_.out, folder()));
    return tuning;
  }

 private:
  Seconds elapsed() const { return portfolio::Clock::now() - start_; }
  std::string folder() const { return options_.out.substr(0, options_.out.rfind('/') + 1); }

  BenchContext context_for(const Suite& suite) const {
    ContextOptions context = options_.context;
    context.defined = suite.defined;
    return BenchContext(std::move(context));
  }

  std::vector<std::string> checked_candidates() const {
    tuned_suite(options_.selection, {}, folder());
    if (std::ranges::count(suite_.defined.names(), tuned_name) != 0)
      throw InputError("the suite defines 'tuned' already: tune the suite that it extends");
    std::vector<std::string> names = candidates_of(suite_);
    if (options_.members <= std::min(names.size(), portfolio::max_members)) return names;
    throw InputError(options_.members > portfolio::max_members
                         ? fmt::format("--members: a race takes at most {}", portfolio::max_members)
                         : fmt::format("--members {} is more than the suite's {}: {}",
                                       options_.members, counted(names.size(), "configuration"),
                                       short_list(names, 10)));
  }

  /// An instance that nobody solves may take no more than a part of the budget.
  Seconds longest_limit() const {
    const double rounds = double(candidates_.size()) / double(options_.cores.size());
    return options_.budget / std::max(8.0, 4 * rounds);
  }

  static Seconds suite_limit(const TuningInstance& instance) {
    return instance.group->settings.timeout.value_or(default_timeout);
  }

  Seconds limit_of(const TuningInstance& instance) const {
    return std::min(suite_limit(instance), longest_limit());
  }

  void note_lowered_limit() const {
    const auto is_lowered = [&](const TuningInstance& own) {
      return limit_of(own) < suite_limit(own);
    };
    if (std::ranges::none_of(split_.training, is_lowered)) return;
    note_(fmt::format("warning: to fit the budget, the time limit is lowered to {}",
                      results::format_seconds(longest_limit().count())));
  }

  /// Some untried neighbours of the chosen members, drawn at random.
  std::vector<std::string> challengers(const Racing& racing) {
    std::vector<std::string> untried;
    if (!options_.vary_options || !racing.solves_any()) return untried;
    for (const std::string& member : racing.chosen()) {
      for (const std::string& name : neighbours_of(member, suite_.defined)) {
        if (!racing.has_tried(name) && std::ranges::count(untried, name) == 0)
          untried.push_back(name);
      }
    }
    const std::size_t count = std::min(untried.size(), challengers_at_once);
    for (std::size_t i = 0; i < count; ++i)
      std::swap(untried[i], untried[i + random_() % (untried.size() - i)]);
    untried.resize(count);
    return untried;
  }

  void require_result(const Racing& racing) const {
    if (racing.solves_any() && !racing.chosen().empty()) return;
    std::string why = "the budget ran out on the first instance; raise --budget";
    if (racing.instances_taken() > 0) {
      why = fmt::format("no candidate solves any of {}; see {}, or raise --budget and -t",
                        counted(racing.instances_taken(), "instance"), options_.runs);
    }
    for (const std::string& line : racing.wrong()) why += '\n' + line;
    throw InputError("there is nothing to choose by: " + why);
  }

  /// The two portfolios take turns, until the instances or the budget run out.
  std::vector<results::Record> test(const Suite& tuned) {
    note_(fmt::format("Testing on the {}", counted(split_.held_out.size(), "held-out instance")));
    const portfolio::Stop over(&stop_);
    over.request(options_.budget - elapsed());
    std::vector<Trial> trials;
    for (const TuningInstance& instance : split_.held_out) {
      for (const char* config : {tuned_name, "portfolio"})
        trials.push_back({&instance, config, limit_of(instance)});
    }
    BenchContext context = context_for(tuned);
    const std::vector<const results::Record*> records = trials_.run(trials, context, over);
    std::vector<results::Record> tests;
    for (std::size_t i = 0;
         i < records.size() && records[i] != nullptr && records[i + 1] != nullptr; i += 2)
      tests.insert(tests.end(), {*records[i], *records[i + 1]});
    return tests;
  }

  const portfolio::Clock::time_point start_ = portfolio::Clock::now();
  const TuneOptions& options_;
  const Suite& suite_;
  const portfolio::Stop& stop_;
  const std::function<void(const std::string&)>& note_;
  const Split split_;
  const std::vector<std::string> candidates_;
  BenchContext context_;
  Trials trials_;
  std::mt19937_64 random_;
};

}  // namespace

Tuning tune(const TuneOptions& options, const Suite& suite, const portfolio::Stop& stop,
            const Observer& observer, const std::function<void(const std::string&)>& note) {
  return Tuner(options, suite, stop, observer, note).run();
}

}  // namespace ltlrace::benchmarks
