// The hot paths of a run, each at several sizes, so that a change in growth shows too.
#include <benchmark/benchmark.h>

#include "engine/solve.h"
#include "engine/syntax/parse.h"
#include "engine/system/unroll.h"
#include "engine/transform/pipeline.h"
#include "generators/family.h"
#include "portfolio/race/race.h"
#include "tests/paths.h"

namespace ltlrace {
namespace {

std::size_t size_of(const benchmark::State& state) {
  return static_cast<std::size_t>(state.range(0));
}

std::string text_of(std::string_view family, std::size_t n) {
  return generate(find_family(family), n);
}

/// Measures `work` on a new problem each time: in a used store, its terms would exist already.
template <class Work>
void on_fresh_problems(benchmark::State& state, const std::string& text, Work work) {
  std::optional<Problem> problem;
  while (state.KeepRunning()) {
    state.PauseTiming();
    problem.emplace(parse(text));
    state.ResumeTiming();
    work(*problem);
  }
  state.SetItemsProcessed(state.iterations() * state.range(0));
}

void parsing(benchmark::State& state) {
  const std::string text = text_of("random", size_of(state));
  while (state.KeepRunning()) benchmark::DoNotOptimize(parse(text));
  state.SetBytesProcessed(state.iterations() * std::ssize(text));
}

void normal_form(benchmark::State& state, std::span<const Pass> selected) {
  on_fresh_problems(state, text_of("random", size_of(state)), [&](Problem& problem) {
    benchmark::DoNotOptimize(Pipeline(problem, selected, false));
  });
}

/// An encoding at a bound, as far as its SMT-LIB text.
void unrolling(benchmark::State& state, const std::string& strategy) {
  on_fresh_problems(state, text_of("choice", 2 * size_of(state)), [&](Problem& problem) {
    benchmark::DoNotOptimize(encode(problem, {strategy}, size_of(state)));
  });
}

/// From our terms to a solver's, without solving.
void translation(benchmark::State& state, Backend backend) {
  Problem problem = parse(text_of("choice", size_of(state)));
  const TransitionSystem system = build_system(problem, problem.formula).system;
  Effort effort;
  Unroller unroller(*problem.store, effort);
  std::vector<Term> formulas;
  for (std::size_t i = 0; i < size_of(state); ++i) {
    for (const Request& request : system.requests) {
      formulas.push_back(unroller.at(request.body, i));
    }
  }
  std::optional<Solvers> solvers;
  std::unique_ptr<Solver> solver;
  while (state.KeepRunning()) {
    state.PauseTiming();
    solver.reset();
    solver = solvers.emplace(backend, *problem.store, effort).make({system.features});
    state.ResumeTiming();
    for (Term formula : formulas) solver->add(formula);
  }
  state.SetItemsProcessed(state.iterations() * state.range(0));
}

void solving(benchmark::State& state, const std::string& strategy) {
  on_fresh_problems(state, text_of("choice", size_of(state)), [&](Problem& problem) {
    if (solve(problem, {strategy}).verdict != Verdict::Sat) state.SkipWithError("no model");
  });
}

void witness_check(benchmark::State& state) {
  Problem problem = parse(text_of("counter", size_of(state)));
  const Witness witness = solve(problem, {"propagate"}).witness.value();
  while (state.KeepRunning()) {
    if (check(problem, witness).status != CheckStatus::Accepted) state.SkipWithError("rejected");
  }
  state.SetItemsProcessed(state.iterations() * state.range(0));
}

/// A whole worker process on a trivial formula.
void worker_start(benchmark::State& state, const Config& config) {
  portfolio::Setup setup;
  setup.program = test::program();
  while (state.KeepRunning()) {
    const portfolio::Result result = portfolio::race({{config}}, {"x > 0"}, setup);
    if (result.reply.status != portfolio::Status::Sat) state.SkipWithError("no model");
  }
}

template <class Function, class... Arguments>
void add(const std::string& name, std::int64_t largest, Function function, Arguments... arguments) {
  benchmark::RegisterBenchmark(name.c_str(), function, arguments...)
      ->RangeMultiplier(8)
      ->Range(64, largest)
      ->Unit(benchmark::kMicrosecond);
}

void add_all() {
  add("parsing", 262'144, parsing);
  add("normal_form/plain", 32'768, normal_form, std::span<const Pass>());
  add("normal_form/simplified", 32'768, normal_form, passes());
  for (const Config& config : all_configs()) {
    // The explicit tableau has no encoding, and its drawing grows exponentially.
    if (config.backend != Backend::Z3 || config.strategy == "tree") continue;
    add("unrolling/" + config.strategy, 512, unrolling, config.strategy);
  }
  add("translation/z3", 4096, translation, Backend::Z3);
  add("translation/cvc5", 4096, translation, Backend::Cvc5);
  add("solving/propagate", 4096, solving, std::string("propagate"));
  add("solving/explore", 4096, solving, std::string("explore"));
  add("witness_check", 262'144, witness_check);
  for (const char* name : {"propagate/z3", "doubling/z3", "doubling/cvc5"}) {
    const std::string title = std::string("worker_start/") + name;
    benchmark::RegisterBenchmark(title.c_str(), worker_start, parse_config(name))
        ->UseRealTime()
        ->Unit(benchmark::kMillisecond);
  }
}

}  // namespace
}  // namespace ltlrace

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  ltlrace::add_all();
  benchmark::RunSpecifiedBenchmarks();
}
