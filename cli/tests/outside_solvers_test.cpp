// The keys of [solvers.NAME], and sets of SMT-LIB scripts.
#include <fmt/format.h>

#include <algorithm>
#include "cli/tests/bench_fixture.h"

namespace ltlrace::test {
namespace {

using Cells = std::vector<std::pair<std::string, std::string>>;

/// The error is reached, so a Horn solver says unsat, and we say SAT.
const std::string unsafe_clauses = R"smt((set-logic HORN)(set-info :status unsat)
  (declare-fun p (Int) Bool)
  (assert (forall ((x Int)) (=> (= x 0) (p x))))
  (assert (forall ((x Int)) (=> (and (p x) (= x 0)) false)))
  (check-sat))smt";

TEST_F(Bench, VerdictComesByExitStatusOrOnStderr) {
  const std::string script =
      "case $n in 1) exit 10;; 2) exit 20;; 3) echo SAT >/dev/stderr;; 4) echo SAT; exit 20;; 5) "
      "exit 3;; esac";
  const std::string families = "families.mine = '1..5'\ngenerators.mine.template = 'x = {n}'";
  suite(script, families, "sat_exit = 10\nunsat_exit = 20\nunknown_exit = [2, 3]");
  shell("ltlrace bench s.toml --out r.csv");
  EXPECT_EQ(statuses(), "sat unsat error error unknown");
  EXPECT_TRUE(contains(rows().at(2).detail, "stderr = true"));
  suite(script, families, "stderr = true");
  shell("ltlrace bench s.toml --out r.csv --overwrite");
  EXPECT_EQ(statuses(), "error error sat sat error");
}

TEST_F(Bench, SolverGetsLimitsSeedsParametersAndEnvironmentAsText) {
  box_.write("show.sh", R"sh(echo "got $1 $2 $3 $4 $HOME ${5##*.} $(cat "$5")"
    echo 'cost 1' >&2; echo 'cost =2,"' >&2; exit 10)sh");
  box_.write("f.ltl", "p");
  box_.write("s.toml", R"toml(configs = 'rival'
    [solvers.rival]
    command = ['sh', 'show.sh', '{timeout}', '{memory}', '{seed}', '{mode}', '{file}']
    parameters.mode = ['$(touch x)', '{seed}']
    env.HOME = 'home-{seed}'
    extension = 'in'
    sat_exit = 10
    columns = {got = '^got (.*)', cost = 'cost (.*)', never = '(nothing)'})toml");
  EXPECT_EQ(shell("mkdir tmp; TMPDIR=tmp ltlrace bench s.toml f.ltl -t 59.5 --memory 1G --repeat 2 "
                  "-j 1 --out r.csv && rmdir tmp")
                .status,
            0);
  ASSERT_EQ(rows().size(), 4U);
  EXPECT_EQ(rows().at(0).config, "rival:mode=$(touch x)");
  EXPECT_EQ(rows().at(0).added,
            (Cells{{"got", "60 1024 1 $(touch x) home-1 in p"}, {"cost", "=2,\""}}));
  EXPECT_EQ(rows().at(3).added.at(0).second, "60 1024 2 {seed} home-2 in p");
  EXPECT_TRUE(contains(rows().at(3).setup, "mode={seed} env=[HOME=home-{seed}]"));
  EXPECT_FALSE(box_.exists("x"));
}

TEST_F(Bench, FileWithAnExtensionIsRemovedEvenAfterAKill) {
  suite("exec sleep 200", "families.counter = 1", "extension = '.in'");
  const Outcome outcome = shell(R"(mkdir tmp; export TMPDIR=tmp
    start_marked ltlrace bench s.toml --out r.csv; parent=$!
    await has_marked 'sleep 200'; ls tmp; kill -KILL $parent; await rmdir tmp)");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_TRUE(contains(outcome.out, ".in\n"));
}

TEST_F(Bench, WitnessOfOutsideSolverIsChecked) {
  suite(R"(echo SAT; case $n in
    1 | 2) echo '{"size": 1, "states": [{"x": "1"}]}';;
    3) echo '{"size": 1, "states": [';;
    5) ltlrace solve -o json --config unravel/cvc5 "$1";; esac)",
        "families.mine = '1..5'\ngenerators.mine.template = 'x = {n}'", "witness = true");
  EXPECT_EQ(shell("ltlrace bench s.toml --out r.csv").status, 1);
  EXPECT_EQ(statuses(), "sat wrong error error sat");
  EXPECT_EQ(rows().at(0).length, 1U);
  EXPECT_TRUE(rows().at(1).detail.starts_with("fake says sat, but its model is false: "));
  EXPECT_EQ(rows().at(3).detail, "fake says sat, but prints no JSON model");
}

TEST_F(Bench, SolverIsGivenItsFormatAndAHornSolversSatIsOurUnsat) {
  suite(R"([[ $1 == *.smt2 ]] && grep -q HORN "$1" && echo UNSAT)", "families.counter = 3",
        "format = 'horn'");
  EXPECT_EQ(shell("ltlrace bench s.toml --out r.csv").status, 0);
  EXPECT_EQ(statuses(), "sat");
  suite("echo SAT", "families = {counter = 3, bit-counter = 3}", "format = 'spot'");
  EXPECT_EQ(
      shell("ltlrace bench s.toml --config fake --config fake+unravel/cvc5 --out r.csv --overwrite")
          .status,
      0);
  EXPECT_EQ(statuses(), "sat sat unknown sat");
  EXPECT_TRUE(rows().at(2).detail.starts_with("fake cannot be given this formula: "));
  EXPECT_EQ(rows().at(3).winner, "unravel/cvc5");
}

TEST_F(Bench, SmtlibSetsAreCheckedAgainstTheirStatus) {
  box_.write("set/a/bits.smt2", "(set-logic QF_BV)\n(set-info :status unsat)\n(check-sat)");
  box_.write("set/a/b/false.SMT2", "(set-info :status sat)(check-sat)");
  box_.write("set/horn.smt2", unsafe_clauses);
  box_.write("s.toml",
             "configs = 'smt'\nsolvers.smt = {command = ['echo', 'unsat'], stdin = true, sat = "
             "'^sat', unsat = '^unsat'}");
  EXPECT_EQ(shell("ltlrace bench s.toml set --out r.csv").status, 1);
  EXPECT_EQ(statuses(), "wrong unsat sat");
  EXPECT_EQ(rows().at(2).expected, Status::Sat);
  EXPECT_EQ(shell("ltlrace bench set --config unravel/cvc5 --out r.csv --overwrite").status, 2);
  EXPECT_EQ(statuses(), "error error sat");
  EXPECT_TRUE(contains(rows().at(0).detail, "only outside solvers"));
}

TEST_F(Bench, ResumeWarnsOfAnyChangeToASolverAndRowsTellItApart) {
  const std::string resume = "ltlrace bench s.toml --out r.csv --resume --family counter=1..";
  suite("echo SAT");
  shell(resume + "1");
  EXPECT_FALSE(contains(shell(resume + "1").err, "set-up differs"));
  int size = 1;
  for (const std::string edit :
       {"sed -i \"s/'{sort}'/&, '-x'/\" s.toml", "echo 'env.A = 1' >>s.toml",
        "sed -i 's/^ *sat = .^/&S*/' s.toml", "echo ' # rebuilt' >>fake.sh",
        "sed -i '1i cpu_time = 20' s.toml"}) {
    const Outcome outcome = shell(fmt::format("{}\n{}{}", edit, resume, ++size));
    EXPECT_TRUE(contains(outcome.err, "the setup of fake was 'command=[bash fake.sh"))
        << edit << outcome.err;
    const Records all = rows();
    EXPECT_NE(all.back().setup, all.at(all.size() - 2).setup) << edit;
  }
}

TEST_F(Bench, ABuildBehindEnvIsToldApartAlsoInADryRun) {
  box_.write("solver", "#!/bin/sh\necho SAT 12\n");
  box_.write("s.toml", R"toml(configs = 'mine'
    families.counter = 1
    [solvers.mine]
    command = ['env', 'A=1', './solver', '{file}']
    sat = '^SAT'
    columns = { cost = 'SAT (\d[\d.]*)' })toml");
  ASSERT_EQ(shell("chmod +x solver; ltlrace bench s.toml --out r.csv").status, 0);
  EXPECT_EQ(rows().at(0).added.at(0).second, "12");
  const std::string preview = "ltlrace bench s.toml --out r.csv --resume --dry-run";
  EXPECT_FALSE(contains(shell(preview).err, "set-up differs"));
  EXPECT_TRUE(contains(shell("echo '# rebuilt' >>solver; " + preview).err, "set-up differs"));
}

TEST_F(Bench, AFrontierNamesItsCpuLimitAndResumesUnderNoOther) {
  const std::string search =
      "ltlrace frontier --family counter --config explore/z3 -t 60 --max 2 --out r.csv --resume";
  EXPECT_TRUE(contains(shell(search + " --cpu-time 30").out, "and 30.00 s of CPU time"));
  EXPECT_EQ(shell(search + " --cpu-time 30").status, 0);
  EXPECT_EQ(shell(search + " --cpu-time 20").status, 2);
  EXPECT_EQ(shell(search).status, 2);
}

TEST_F(Bench, ANearMissForTheSizeInATemplateIsRefused) {
  const auto generate = [&](const std::string& name) {
    box_.write("s.toml", "generators.g.template = 'x = {n} & y = " + name + "'");
    return shell("ltlrace generate --suite s.toml g=1");
  };
  for (const char* slip : {"{N}", "{n+1}", "{2 * n}", "{ n }"}) {
    EXPECT_TRUE(contains(generate(slip).err, "only {n} stands for the size")) << slip;
  }
  for (const char* name : {"{n2}", "{in stock}", "{a-n}"})
    EXPECT_EQ(generate(name).status, 0) << name;
}

TEST_F(Bench, SuiteAndResultsOfRelease01Resume) {
  const Outcome outcome = shell("cp '" + source_dir() + R"('/cli/tests/release-0.1/* .
    ltlrace bench s.toml --family counter=3 --out r.csv --resume)");
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_TRUE(contains(outcome.err, "Resuming after 6 runs"));
  EXPECT_TRUE(contains(outcome.err, "3 finished runs: their setup is empty, as in release 0.1"));
  EXPECT_FALSE(contains(outcome.err, "has changed"));
  EXPECT_EQ(rows().size(), 8U);
  const Records now = rows();
  for (const Record& old :
       results::read_file(source_dir() + "/cli/tests/release-0.1/r.csv").records) {
    EXPECT_EQ(std::ranges::count(now, old), 1) << old.instance;
  }
}

TEST_F(Bench, ACheckedWitnessShowsWhoIsWrongWhicheverRunsFirst) {
  box_.write("easy.ltlfmt", "F(x > 3)");
  suite("echo UNSAT");
  const std::string bench = "ltlrace bench s.toml easy.ltlfmt -j 1 --out r.csv ";
  for (const std::string configs :
       {"--config fake --config unravel/cvc5", "--config unravel/cvc5 --config fake"}) {
    const Outcome outcome = shell(bench + configs + " --overwrite");
    EXPECT_EQ(outcome.status, 1);
    EXPECT_EQ(statuses(), "wrong sat");
    EXPECT_LT(outcome.out.find("unravel/cvc5"), outcome.out.find("fake"));
  }
  EXPECT_EQ(shell(bench + "--overwrite").status, 0);
  EXPECT_EQ(shell(bench + "--resume --config unravel/cvc5").status, 1);
  EXPECT_EQ(statuses(), "wrong sat");
}

TEST_F(Bench, WithoutEvidenceBothSidesAreDisputed) {
  box_.write("false.ltlfmt", "x > 3 & x < 2");
  suite("echo SAT");
  const std::string bench =
      "ltlrace bench s.toml false.ltlfmt --config fake --config unravel/cvc5 --out r.csv ";
  const Outcome outcome = shell(bench);
  EXPECT_EQ(outcome.status, 1);
  EXPECT_TRUE(contains(outcome.err, "2 runs gave a DISPUTED verdict"));
  EXPECT_EQ(std::ranges::count_if(rows(), results::is_disputed), 2);
  EXPECT_EQ(shell(bench + "--overwrite --certify").status, 1);
  EXPECT_EQ(statuses(), "wrong unsat");
}

TEST_F(Bench, ACrashInARaceFailsTheBenchAlthoughAnotherMemberAnswers) {
  suite("sleep 1; echo SAT", "families.counter = 1",
        "[solvers.crash]\ncommand = ['sh', '-c', 'kill -SEGV $$']\nstdin = true\nsat = 'SAT'");
  const Outcome outcome = shell("ltlrace bench s.toml --config crash+fake --out r.csv");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_EQ(statuses(), "sat");
  EXPECT_TRUE(contains(outcome.out, "FAULTS"));
}

TEST_F(Bench, AVerdictAfterAnErrorIsNone) {
  const std::string script = R"sh(case $n in 1) echo '(error "x")'; echo SAT;;
    2) echo SAT; echo '(error "no model")';; 3) echo '(error "x")' >&2; echo SAT;;
    4) echo '(error "x")'; exit 10;; 5) echo oops; echo SAT;; esac)sh";
  const auto statuses_of = [&](const std::string& text, const std::string& keys) {
    suite(script, "families.mine = '1..5'\ngenerators.mine.template = '" + text + "'",
          "sat_exit = 10\n" + keys);
    shell("ltlrace bench s.toml --out r.csv --overwrite");
    return statuses();
  };
  const std::string smtlib = "(set-logic ALL)(assert (< 0 {n}))(check-sat)";
  EXPECT_EQ(statuses_of(smtlib, ""), "error sat error error sat");
  EXPECT_TRUE(contains(rows().at(0).detail, "(error \"x\")"));
  EXPECT_EQ(statuses_of(smtlib, "error = ''"), "sat sat sat sat sat");
  EXPECT_EQ(statuses_of("x = {n}", ""), "sat sat sat sat sat");
  EXPECT_EQ(statuses_of("x = {n}", "error = '^oops'"), "sat sat sat sat error");
}

TEST_F(Bench, WarnsOfAColumnThatNeverMatchesAndOfAHornSolverWithoutFormat) {
  box_.write("horn.smt2", unsafe_clauses);
  box_.write("s.toml", R"toml(configs = 'smt'
    [solvers.smt]
    command = ['echo', 'unsat']
    stdin = true
    sat = '^sat'
    unsat = '^unsat'
    columns = { found = 'un(.*)', lost = 'steps (.*)' })toml");
  const std::string bench = "ltlrace bench s.toml --out r.csv --overwrite ";
  const std::string said = shell(bench + "horn.smt2").err;
  EXPECT_TRUE(contains(said, "the column 'lost' is empty in every run of smt"));
  EXPECT_FALSE(contains(said, "'found'"));
  EXPECT_TRUE(contains(said, "smt has no format and is given Horn clauses"));
  EXPECT_TRUE(contains(shell(bench + "--family counter=1").err, "smt has no format"));
  EXPECT_FALSE(contains(shell("echo \"\nformat = 'horn'\" >>s.toml; " + bench + "horn.smt2").err,
                        "no format"));
}

TEST_F(Bench, ACheckedWitnessOfATranslationHasItsLength) {
  box_.write("f.spot", "a & X[!] b");
  suite("ltlrace solve -o json --config unravel/cvc5 \"$1\"; echo SAT", "",
        "witness = true\nformat = 'ltlfmt'");
  EXPECT_EQ(shell("ltlrace bench s.toml f.spot --from spot --out r.csv").status, 0);
  EXPECT_EQ(rows().at(0).length, 2U);
}

}  // namespace
}  // namespace ltlrace::test
