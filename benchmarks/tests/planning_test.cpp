// Suites, and the order of their runs. cli/tests/bench_test.cpp makes real runs.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "benchmarks/run/experiment.h"
#include "benchmarks/run/frontier.h"
#include "portfolio/outside/smtlib.h"
#include "support/error.h"

namespace ltlrace::benchmarks {
namespace {

using results::Status;
using Titles = std::vector<std::string>;

struct Planned {
  explicit Planned(std::string_view text, Shard shard = {})
      : suite(parse_suite(text, "s.toml")), experiment(suite, context, shard) {}

  /// Takes all that can start now.
  std::vector<Run> take() {
    std::vector<Run> runs;
    while (const auto run = experiment.take()) runs.push_back(*run);
    return runs;
  }

  Titles titles() {
    Titles all;
    for (const Run& run : take()) all.push_back(run.title());
    return all;
  }

  Suite suite;
  BenchContext context{{.cores = 2, .defined = suite.defined}};
  Experiment experiment;
};

std::string error_of(std::string_view text) {
  try {
    const Planned planned(text);
  } catch (const InputError& error) {
    return error.what();
  }
  return "no error";
}

TEST(Suite, MistakesAreNamedWithTheirPlace) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"repeat = 2\ntimeuot = 5", "s.toml:2:1: unknown key 'timeuot'; did you mean 'timeout'?"},
      {"[families]\ncountr = 5", "s.toml:2:1: unknown family 'countr'; did you mean 'counter'?"},
      {"[families]\ncounter = 5\ntimeout = 1", "s.toml:3:1: 'timeout' is no family"},
      {"[families]\ncounter = '5..1'", "s.toml:2:11: "},
      {"[families]\ncounter = 1..5", "this is not TOML"},
      {"[[groups]]\nconfig = 'all'", "s.toml:2:1: unknown key 'config'; did you mean 'configs'?"},
      {"[[groups]]\ntimeout = 1", "this group has no families and no files"},
      {"configs = ['unravel/z3',\n 'unravel/z4']", "s.toml:2:2: "},
      {"configs = []", "this list is empty"},
      {"timeout = 0", "s.toml:1:11: '0' is not a time limit"},
      {"timeout = true", "expected a number"},
      {"memory = 512", "is not a memory limit"},
      {"repeat = 1.5", "is not a whole number"},
      {"sort = 'Bool'", "s.toml:1:8: the sort is"},
      {"files = '/no/such/file.ltl'", "s.toml:1:9: cannot read /no/such/file.ltl"},
      {"[solvers.a]\ncommand = 'a {file}'", "s.toml:2:11: no shell reads a command"},
      {"[solvers.a]\ncommand = ['a', '{file}']", "needs patterns"},
      {"[solvers.a]\ncommand = ['a']\nsat = 'S'", "is never given the formula"},
      {"[solvers.a]\ncommand = ['a', '{flie}']\nsat = 'S'", "'{flie}' is no placeholder"},
      {"[solvers.a]\ncommand = ['a', '{file}']\nsat = '('", "s.toml:3:7: '(' is not a POSIX"},
      {"[solvers.'a+b']", "a solver's name"},
      {"[solvers.a]\ncommand = ['a', '{file}', '-t{timeuot}']\nsat = 'S'",
       "did you mean 'timeout'?"},
      {"[solvers.a]\ncommand = ['a', '{file}']\nsat_exit = 1\nunsat_exit = [2, 1]",
       "s.toml:4:18: this exit status has a meaning"},
      {"[solvers.a]\ncommand = ['a', '{file}']\nsat_exit = 256", "at most 255"},
      {"[solvers.a]\ncommand = ['a', '{file}']\nsat = 'S'\nparameters.h = [1, 2]", "is never used"},
      {"[solvers.a]\ncommand = ['a', '{file}', '{h}']\nsat = 'S'\nparameters.h = [1, 1]",
       "'a:h=1' is defined twice"},
      {"[solvers.a]\ncommand = ['a', '{file}']\nsat = 'S'\nparameters.file = 1",
       "has a meaning already"},
      {"[solvers.a]\ncommand = ['a', '{file}']\nsat = 'S'\ncolumns.c = 'c [0-9]+'", "in brackets"},
      {"[solvers.a]\ncommand = ['a', '{file}']\nsat = 'S'\ncolumns.wall_s = '(.)'", "of their own"},
      {"[solvers.a]\ncommand = ['a', '{file}']\nformat = 'horm'", "did you mean 'horn'?"},
      {"[solvers.a]\ncommand = ['a', '{file}']\nextension = '../x'", "no extension"},
      {"[solvers.a]\ncommand = ['a', '{file}']\nenv = {'A=B' = 1}", "environment variable"},
      {"[generators.counter]\ntemplate = 'x = {n}'", "s.toml:1:13: 'counter' is a built-in family"},
      {"[generators.a]\nverdict = 'sat'", "either a template or a command"},
      {"[generators.a]\ntemplate = 'x = {m}'",
       "s.toml:2:12: this gives the same formula at every size"},
      {"[generators.a]\ncommand = ['a', '{size}']", "'{size}' is no placeholder"},
      {"[generators.a]\ntemplate = 'x = {n}'\nverdict = 'valid'", "s.toml:3:11: the verdict is"},
      {"families.a = 1\n[generators.a]\ntemplate = 'x = {n}'\nleast = 2",
       "the sizes of a start at 2"},
      {"families.laddr = 1\n[generators.ladder]\ntemplate = 'x = {n}'", "did you mean 'ladder'?"},
      {"files = '/no/such/*.ltl'", "no formula file matches /no/such/*.ltl"},
      {"timeout = 5", "there is nothing to run"},
      {"repeat = 1000\nfamilies.counter = '1..1000000'", "past the limit of 100000000 runs"}};
  for (const auto& [text, message] : cases) {
    EXPECT_NE(error_of(text).find(message), std::string::npos) << text << '\n' << error_of(text);
  }
}

TEST(Suite, AGeneratorKeepsTheNameThatALaterBuiltInFamilyHas) {
  const Suite suite = parse_suite("[generators.warehouse]\ntemplate = 'x = {n}'", "s.toml");
  EXPECT_EQ(&find_family("warehouse", suite.own_families()), suite.own_families().at(0));
}

TEST(Suite, GroupsInheritAndTheCommandLinePrevails) {
  const Suite suite = parse_suite(
      "\xEF\xBB\xBFtimeout = 5\r\nrepeat = 2\r\n[[groups]]\r\nrepeat = 3\r\nfamilies.sum = [1, "
      "'4..5']",
      "s");
  const Group& group = suite.groups.at(0);
  EXPECT_EQ(group.settings.timeout, portfolio::Seconds(5));
  EXPECT_EQ(group.settings.repeat, 3U);
  EXPECT_EQ(group.families.at(0).sizes, (std::vector<std::size_t>{1, 4, 5}));
  const Suite chosen = select({{"paper"}, {"chain=3"}, {.repeat = 7}});
  for (const Group& one : chosen.groups) {
    EXPECT_EQ(one.settings.repeat, 7U);
    EXPECT_EQ(one.settings.timeout, portfolio::Seconds(300));
  }
  EXPECT_EQ(chosen.groups.size(), 2U);
}

TEST(Suite, BuiltInsKeepTheirPromises) {
  std::set<std::string_view> names;
  for (const BuiltinSuite& builtin : builtin_suites()) {
    EXPECT_GT(Planned(builtin.text).experiment.remaining(), 0U);
    names.insert(builtin.name);
  }
  EXPECT_EQ(names, (std::set<std::string_view>{"ablation", "ci", "encodings", "paper", "quick"}));
  const Suite quick = load_suite("quick");
  std::set<const Family*> covered;
  for (const Group& group : quick.groups) {
    for (const FamilySizes& sweep : group.families) covered.insert(sweep.family);
  }
  for (const Family& family : families()) EXPECT_TRUE(covered.contains(&family)) << family.name;
  Planned ci(std::ranges::find(builtin_suites(), "ci", &BuiltinSuite::name)->text);
  for (const benchmarks::Run& run : ci.take()) EXPECT_EQ(run.config->race.members.size(), 1U);
}

TEST(Suite, SweepStandsForEachOfItsPointsAloneAndInRaces) {
  EXPECT_EQ(
      Planned("configs = ['s', 's+unravel/z3']\nfamilies.sum = 1\n[solvers.s]\nsat = 'S'\n"
              "command = ['echo', '{file}', '{a}{b}']\nparameters = {a = [1, '2+3'], b = true}")
          .titles(),
      (Titles{"sum-1, s:a=1", "sum-1, s:a=2+3", "sum-1, s:a=1+unravel/z3",
              "sum-1, s:a=2+3+unravel/z3"}));
}

TEST(Smtlib, StatusIsReadOnlyFromItsCommand) {
  EXPECT_EQ(portfolio::smtlib_status("(set-info\r\n:status unsat)(check-sat)"), Verdict::Unsat);
  EXPECT_EQ(portfolio::smtlib_status(
                "; (set-info :status unsat)\n(set-info :source |set-info :status unsat|)"
                "(echo \"\"\"set-info :status unsat\")(set-info :status sat)"),
            Verdict::Sat);
  EXPECT_EQ(portfolio::smtlib_status("(set-info :status unknown)"), std::nullopt);
  EXPECT_EQ(portfolio::smtlib_status("(set-info :status sat)(check-sat)(set-info :status unsat)"),
            std::nullopt);
  EXPECT_EQ(portfolio::smtlib_status("(set-info :source |:status sat"), std::nullopt);
  EXPECT_TRUE(portfolio::is_smtlib_script("\xEF\xBB\xBF; a comment\n( set-logic QF_BV)"));
  EXPECT_FALSE(portfolio::is_smtlib_script("(set - logic > 0)"));
}

TEST(Experiment, RepetitionsAreInterleaved) {
  EXPECT_EQ(Planned("configs = 'unravel/*'\nrepeat = 2\nfamilies.sum = 1").titles(),
            (Titles{"sum-1, unravel/z3", "sum-1, unravel/cvc5", "sum-1, unravel/z3, repetition 2",
                    "sum-1, unravel/cvc5, repetition 2"}));
}

TEST(Experiment, RunThatIsAskedForTwiceIsMadeOnce) {
  Planned planned(
      "configs = ['unravel/z3', 'unravel/z3']\nfamilies.sum = '1,2'\n"
      "[[groups]]\nrepeat = 2\nfamilies.sum = 2");
  EXPECT_EQ(planned.experiment.planned(), 3U);
  EXPECT_EQ(planned.titles(),
            (Titles{"sum-1, unravel/z3", "sum-2, unravel/z3", "sum-2, unravel/z3, repetition 2"}));
}

TEST(Experiment, ShardsPartitionEvenlyAndMixConfigurations) {
  const std::string_view text = "configs = ['unravel/*', 'doubling/*']\nfamilies.sum = '1..30'";
  for (const std::size_t count : {2U, 4U, 7U}) {
    std::multiset<std::string> all;
    for (std::size_t index = 1; index <= count; ++index) {
      Planned planned(text, {index, count});
      std::set<const BenchConfig*> configs;
      EXPECT_LE(planned.experiment.remaining() - 120 / count, 1U);
      for (const benchmarks::Run& run : planned.take()) {
        all.insert(run.title());
        configs.insert(run.config);
      }
      EXPECT_EQ(configs.size(), 4U);
    }
    const Titles whole = Planned(text).titles();
    EXPECT_EQ(all, std::multiset(whole.begin(), whole.end()));
  }
  for (const char* bad : {"0/2", "3/2", "2", "1/", "a/b", "1/2/3"}) {
    EXPECT_THROW(parse_shard(bad), InputError) << bad;
  }
}

TEST(Experiment, SkippingDoesNotDependOnHowManyRunAtOnce) {
  Planned planned("skip_after = 2\nfamilies.sum = '1..9'");
  const std::set<std::size_t> too_hard = {2, 4, 5, 6, 7};
  std::set<std::size_t> skipped;
  for (auto runs = planned.take(); !runs.empty(); runs = planned.take()) {
    EXPECT_LE(runs.size(), 2U);
    std::ranges::reverse(runs);
    for (const benchmarks::Run& run : runs) {
      const Status status = too_hard.contains(run.instance.n) ? Status::Timeout : Status::Unsat;
      if (!run.skip.empty()) skipped.insert(run.instance.n);
      results::Record record;
      record.status = run.skip.empty() ? status : Status::Skipped;
      planned.experiment.finish(run, record);
    }
  }
  EXPECT_EQ(skipped, (std::set<std::size_t>{6, 7, 8, 9}));
  EXPECT_EQ(planned.experiment.remaining(), 0U);
}

/// The answer and the number of runs, for a solver that solves up to `limit`.
std::pair<std::optional<std::size_t>, std::size_t> searched(const SearchRange& range,
                                                            std::size_t limit) {
  std::map<std::size_t, bool> tried;
  while (const auto n = search(range, tried).next) tried[*n] = *n <= limit;
  return {search(range, tried).solved, tried.size()};
}

TEST(Frontier, IsExactInLogarithmicallyManyRuns) {
  for (std::size_t limit = 1; limit < 256; ++limit) {
    const auto [found, runs] = searched({}, limit);
    EXPECT_EQ(found, limit);
    EXPECT_LE(runs, 16U);
  }
  EXPECT_EQ(searched({}, 0).first, std::nullopt);
  EXPECT_EQ(searched({.least = 3, .most = 100}, 500).first, 100U);
  EXPECT_EQ(searched({}, max_family_size).first, max_family_size);
}

TEST(Frontier, PrecisionSavesRuns) {
  const auto [found, runs] = searched({.precision = 5}, 1'000'000);
  EXPECT_GE(found, 950'000U);
  EXPECT_LE(found, 1'000'000U);
  EXPECT_LT(runs + 10, searched({}, 1'000'000).second);
}

}  // namespace
}  // namespace ltlrace::benchmarks
