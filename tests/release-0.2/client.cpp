// Uses all that release 0.2 installed, in each way that a later header could break: positional
// initialisers, the addresses of functions, and each header by its own name. It exits with 0 if
// all is as it was. Its argument is a result file.
#include <ltlrace/error.h>
#include <ltlrace/formula.h>
#include <ltlrace/ltlrace.h>
#include <ltlrace/results.h>
#include <ltlrace/solve.h>

#include <iostream>

namespace {

int failures = 0;

void expect(bool holds, const char* what) {
  if (holds) return;
  std::cerr << "this has changed: " << what << '\n';
  ++failures;
}

void use_formulas() {
  const auto parse = &ltlrace::parse;
  const auto generate = &ltlrace::generate;
  const auto families = &ltlrace::families;
  const ltlrace::ParseOptions options = {"spec.pnml", ltlrace::Sort::Real, true};
  const ltlrace::Formula formula("# expect: sat\nXp & x > 1", options);
  ltlrace::Formula copy = parse("p", {});
  expect(copy.options().default_sort == ltlrace::Sort::Int, "the default sort");
  copy = formula;
  expect(copy.text() == formula.text() && copy.warnings().size() == 1, "a formula");
  expect(copy.options().name == "spec.pnml" && copy.options().flexible, "its options");
  expect(copy.expected() == ltlrace::Verdict::Sat, "its verdict");
  expect(ltlrace::race(copy).verdict == ltlrace::Verdict::Sat, "a name that selects no format");
  expect(generate(families().front(), 3).expected().has_value(), "a family");
  try {
    parse("p &", {});
    expect(false, "bad input");
  } catch (const ltlrace::Error& error) {
    expect(std::string(error.what()).find("formula:1:4") == 0, "the place of an error");
  }
}

void use_answers() {
  const auto solve = &ltlrace::solve;
  const auto race = &ltlrace::race;
  const auto configs = &ltlrace::configs;
  const ltlrace::Formula halving = ltlrace::parse("x = 1 & next(x) = x / 2 & X wX False");
  const ltlrace::SolveOptions here = {5};
  const ltlrace::RaceOptions raced = {"unravel/z3", std::chrono::seconds(60), 1U << 30, 5, ""};
  expect(!configs().empty(), "the configurations");
  for (const ltlrace::Answer& answer : {solve(halving, "unravel/z3", here), race(halving, raced)}) {
    const auto& [verdict, config, detail, model, cause] = answer;
    expect(verdict == ltlrace::Verdict::Sat && cause == ltlrace::Cause::None, "a verdict");
    expect(config == "unravel/z3" && detail.empty(), "who gave it");
    const auto& [size, values, json, checked] = model.value();
    expect(size == 2 && values.at("x").back() == "1/2" && checked && json[0] == '{', "a model");
  }
  expect(race(ltlrace::parse("p & !p"), {}).verdict == ltlrace::Verdict::Unsat, "a proof");
  int number = 0;
  for (const ltlrace::Cause cause :
       {ltlrace::Cause::None, ltlrace::Cause::GaveUp, ltlrace::Cause::Timeout,
        ltlrace::Cause::Memout, ltlrace::Cause::Fault})
    expect(static_cast<int>(cause) == number++, "the numbers of the causes");
}

void use_results(const std::string& path) {
  const auto read_results = &ltlrace::read_results;
  const ltlrace::Run made = {"counter-1", "counter", 1,   "portfolio", 1,    "sat",
                             0.1,         0.1,       9.0, 7,           60.0, {}};
  expect(made.effort == 7U && made.timeout_s == 60.0, "the order of a run's members");
  const ltlrace::Run run = read_results(path).at(0);
  expect(run.cells.at("instance") == run.instance && run.cells.at("status") == run.status, "a run");
}

}  // namespace

int main(int argc, char** argv) try {
  use_formulas();
  use_answers();
  use_results(argc > 1 ? argv[1] : "");
  return failures == 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
