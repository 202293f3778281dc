// Options on the command line, [variants] in a suite, and the figures that say where time went.
#include <nlohmann/json.hpp>
#include <sstream>

#include "cli/tests/bench_fixture.h"

namespace ltlrace::test {
namespace {

using Variants = Bench;

const char* const frozen = "c = 2 & x = 0 & G(wnext(c) = c & wnext(x) = x + c) & F(x = 8)";

TEST_F(Variants, SolveTakesOptionsAndPrintsStats) {
  const auto stats = [&](const std::string& config) {
    const Outcome run =
        box_.run({"solve", "--stats", "-o", "json", "--config", config, "-f", frozen});
    EXPECT_EQ(run.status, 0) << run.err;
    return nlohmann::json::parse(run.out).at("stats");
  };
  const nlohmann::json plain = stats("doubling/z3:seed=3,passes=none");
  EXPECT_EQ(plain.at("setup"), "doubling/z3:passes=none,seed=3");
  EXPECT_GT(plain.at("terms"), stats("doubling/z3").at("terms"));
  EXPECT_LE(plain.at("encode_s").get<double>() + plain.at("solver_s").get<double>() +
                plain.at("check_s").get<double>(),
            plain.at("wall_s").get<double>());
  EXPECT_EQ(stats("portfolio:probing=off").at("setup"), "portfolio:probing=off");

  const Outcome readable = box_.run({"solve", "--stats", "--config", "unravel/z3", "-f", frozen});
  EXPECT_TRUE(readable.out.starts_with("SAT\nconfig        unravel/z3\n")) << readable.out;
  EXPECT_TRUE(contains(readable.out, "\nsolver_s      0.")) << readable.out;
}

TEST_F(Variants, AMisspeltOptionIsRefusedBeforeAnythingRuns) {
  for (const auto& [config, remedy] : {std::pair{"doubling/z3:pases=none", "did you mean 'passes'"},
                                       {"doubling/*:passes=nome", "did you mean 'none'"},
                                       {"portfolio:probin=off", "did you mean 'probing'"},
                                       {"portfolio:colour=3", "no member of the portfolio"},
                                       {"pdr/z3+unravel/z3:z3.smt.relevancyy=0", "did you mean"}}) {
    const Outcome run =
        box_.run({"bench", "--family", "counter=1", "--config", config, "--out", "r.csv"});
    EXPECT_EQ(run.status, 2) << config;
    EXPECT_TRUE(contains(run.err, remedy)) << run.err;
    EXPECT_FALSE(box_.exists("r.csv"));
  }
}

TEST_F(Variants, ASuiteNamesSweepsAndRacesThem) {
  box_.write("s.toml", R"(configs = ["plain", "seeded", "plain+unravel/cvc5", "lean", "more"]
    families = { recursion = 3 }
    [variants.plain]
    config = "doubling/z3"
    options = { passes = "none" }
    [variants.more]
    config = "plain"
    options = { freeze = true, "z3.smt.relevancy" = 0 }
    [variants.seeded]
    config = "doubling/cvc5"
    options = { seed = [1, 2], growth = 3 }
    [variants.lean]
    config = "portfolio"
    options = { passes = "none" })");
  const Outcome run = box_.run({"bench", "s.toml", "--out", "r.csv"});
  ASSERT_EQ(run.status, 0) << run.err;
  std::vector<std::string> found;
  for (const Record& row : rows()) {
    found.push_back(row.config + " is " + row.setup);
    EXPECT_EQ(row.status, Status::Sat) << row.config;
    EXPECT_TRUE(row.encode_s && row.solver_s && row.check_s && row.terms) << row.config;
  }
  ASSERT_EQ(found.size(), 6U);
  EXPECT_EQ(found[0], "lean is portfolio:passes=none");
  EXPECT_EQ(found[1], "more is doubling/z3:freeze=on,passes=none,z3.smt.relevancy=0");
  EXPECT_EQ(found[2], "plain is doubling/z3:passes=none");
  EXPECT_TRUE(contains(found[3], "doubling/z3:passes=none")) << found[3];
  EXPECT_EQ(found[5], "seeded:seed=2 is doubling/cvc5:growth=3,seed=2");
}

TEST_F(Variants, ABadOneIsRefusedAtItsPlace) {
  for (const auto& [text, message] :
       {std::pair{"config = 'doubling/z3'\noptions = { seed = [1, -2] }", "s.toml:4:24"},
        {"config = 'doubling/z3'\noptions = { z3.smt.relevancy = 0 }", "in quotes"},
        {"config = 'doubling/z3+pdr/z3'", "one configuration"},
        {"options = { seed = 1 }", "has no config"}}) {
    box_.write("s.toml", std::string("families.counter = 1\n[variants.v]\n") + text);
    const Outcome run = box_.run({"bench", "s.toml", "--out", "r.csv"});
    EXPECT_EQ(run.status, 2) << text;
    EXPECT_TRUE(contains(run.err, message)) << run.err;
  }
}

TEST_F(Variants, TheAblationSuiteChangesEveryListedOption) {
  const std::string suite = shell("cat '" + source_dir() + "/benchmarks/suites/ablation.toml'").out;
  std::istringstream listing(box_.run({"list", "options"}).out);
  std::size_t options = 0;
  for (std::string line; std::getline(listing, line);) {
    const std::string name = line.substr(0, line.find(' '));
    if (name == "OPTION" || name == "seed" || name.ends_with(".NAME")) continue;
    if (contains(line, "Has no effect")) continue;
    ++options;
    EXPECT_TRUE(contains(suite, ":" + name + "=")) << name << " has no row in ablation.toml";
  }
  EXPECT_GT(options, 20U);
}

}  // namespace
}  // namespace ltlrace::test
