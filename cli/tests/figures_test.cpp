// report --figure and --table, as a Makefile runs them.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include "cli/tests/program.h"
#include "results/file/writer.h"
#include "results/tests/runs.h"
#include "tests/paths.h"

#define EXPECT_HAS(text, part) EXPECT_PRED_FORMAT2(testing::IsSubstring, part, text)

namespace ltlrace::test {
namespace {

class Paper : public testing::Test {
 protected:
  /// A run for each of the times, at the sizes 1, 2 and so on. Past 10 s it is a timeout.
  void add(const std::string& family, const std::string& config, const std::vector<double>& times,
           std::uint64_t repetition = 1) {
    for (std::size_t n = 1; n <= times.size(); ++n) {
      results::Record run =
          sat_run(fmt::format("{}-{}", family, n), config, times[n - 1], repetition);
      run.family = family;
      run.n = n;
      if (contains(config, ":")) run.setup = config;
      runs_.push_back(times[n - 1] > 10 ? with_status(run, results::Status::Timeout) : run);
    }
  }

  void add_two_configs() {
    add("f", "a", {1, 4, 99});
    add("f", "b", {2, 2, 6});
    add("g", "a", {1});
    add("g", "b", {3});
  }

  /// Makes the runs those of a commit, and adds a second with twice their effort and a new solver.
  void add_commits(const std::string& first, const std::string& second) {
    for (results::Record& run : runs_) run.added = {{"commit", first}, {"commit_number", "1"}};
    for (results::Record run : std::vector(runs_)) {
      run.added = {{"commit", second}, {"commit_number", "2"}};
      if (run.effort) run.effort = 2000;
      runs_.insert(runs_.begin(), run);
    }
  }

  Outcome report(std::vector<std::string> arguments, const std::string& out) const {
    box_.write("runs.csv", results::to_csv(runs_, {"commit", "commit_number"}));
    arguments.insert(arguments.begin(), {"report", "runs.csv", "--out", out});
    return box_.run(arguments);
  }

  std::string written(const std::vector<std::string>& arguments, const std::string& out) const {
    const Outcome outcome = report(arguments, out);
    return outcome.status == 0 ? box_.read(out) : outcome.err;
  }

  std::vector<results::Record> runs_;
  Sandbox box_;
};

TEST_F(Paper, PlotsHoldTheRightPoints) {
  add_two_configs();
  const std::string cactus = written({"--figure=cactus"}, "f.tex");
  EXPECT_HAS(cactus, "(1,1) (2,1) (3,4)};");
  EXPECT_HAS(cactus, "(1,1) (2,1) (3,2) (4,6)};");  // The virtual best.
  EXPECT_HAS(cactus, "xmode=normal");
  EXPECT_HAS(cactus, "ymode=log");
  const std::string scatter = written({"--figure=scatter", "--config=b", "--config=a"}, "f.tex");
  EXPECT_HAS(scatter, "(2,1) (2,4) (3,1)};");
  EXPECT_HAS(scatter, "(6,10)};");
  const std::string scaling =
      written({"--figure=scaling", "--y-axis=linear", "--name=a=k=2"}, "f.tex");
  EXPECT_HAS(scaling, "(1,1) (2,4)};");
  EXPECT_HAS(scaling, "ymode=normal");
  EXPECT_HAS(scaling, "\\strut k=2}");
  EXPECT_HAS(scaling, "\\strut timeout}");
}

TEST_F(Paper, HistoryShowsCommitsInOrderWithStepsAndSolvers) {
  add_two_configs();
  EXPECT_HAS(written({"--figure=history"}, "f.tex"), "several versions");
  add_commits("bbbbbbbbbb", "aaaaaaaaaa");
  const std::string trend = written({"--figure=history", "--metric=effort"}, "f.tex");
  EXPECT_HAS(trend, "{bbbbbbb},{aaaaaaa}");
  EXPECT_HAS(trend, "(0,1) (1,2)};");
  EXPECT_HAS(trend, "regression");
  EXPECT_HAS(trend, "z3 4.8.12");
  EXPECT_HAS(written({"--figure=history", "--filter=g-1", "--metric=effort"}, "f.tex"),
             "(0,1000) (1,2000)};");
}

TEST_F(Paper, ImagesHaveTheirFormatAndSize) {
  add_two_configs();
  add_commits("1", "2");
  for (const std::string kind : {"cactus", "scatter", "scaling", "history"}) {
    EXPECT_TRUE(written({"--figure", kind}, "f.pdf").starts_with("%PDF")) << kind;
  }
  EXPECT_HAS(written({"--figure=cactus", "--size=4x3in"}, "f.svg"), R"(viewBox="0 0 384 288")");
  report({"--figure=cactus", "--size=4x3in"}, "f.png");
  EXPECT_HAS(box_.shell("file f.png").out, "1200 x 900");
}

TEST_F(Paper, TablesHoldTheRightNumbersAndMarkTheBest) {
  add_two_configs();
  const std::string scores = written({"--table=scores"}, "t.md");
  EXPECT_HAS(scores,
             "| b | 4 | **4** | 4 | 0 | 0 | **3.250** | 2 | 1 |\n| a | 4 | 3 | 3 | 0 | 1 | 6.500 | "
             "2 | 0 |");
  EXPECT_HAS(
      written({"--table=families"}, "t.tex"),
      "f & 3 & 2 & 5.00 & \\textbf{3} & \\textbf{10.0} \\\\\n"
      "g & 1 & \\textbf{1} & \\textbf{1.00} & \\textbf{1} & 3.00 \\\\\n\\midrule\ntotal & 4 & 3");
  EXPECT_HAS(written({"--table=instances"}, "t.md"), "| f-3 | sat | timeout | **6.00** |");
  EXPECT_HAS(written({"--table=instances"}, "t.csv"), "\nf-3,sat,timeout,,sat,6\n");
  EXPECT_HAS(written({"--table=frontiers"}, "t.csv"), "\nf,sat,2,4,3,3,6,\n");
  EXPECT_HAS(written({"--table=baseline", "--baseline=a", "--filter=f"}, "t.tex"),
             "b & 3 & 1 & 0 & 3.333 & $-$5.000 & {[}$-$24.717, +14.717{]} & 2 & 1.00 & {[}");
}

TEST_F(Paper, SeedsPoolAsRepetitionsWithASpread) {
  add("f", "a/z3:seed=1,z=1", {1, 1});
  add("f", "a/z3:seed=2,z=1", {5, 99});
  add("f", "a/z3:seed=3,z=1", {2, 3});
  add("f", "b/z3", {4, 6});
  const Outcome outcome = report({"--table=instances", "--pool-seeds", "--spread"}, "t.md");
  EXPECT_EQ(outcome.err, "Wrote the table t.md\n");
  EXPECT_HAS(box_.read("t.md"), "| a/z3:z=1: time (s) |");
  EXPECT_HAS(box_.read("t.md"), "| f-2 | sat | **3.00** | \\[1.00, 10.0\\] | 6.00 |");
  EXPECT_HAS(written({"--figure=scaling", "--pool-seeds", "--spread"}, "f.tex"),
             "(axis cs:1,1) -- (axis cs:1,5)");
  EXPECT_EQ(
      box_.shell("ltlrace compare runs.csv --baseline b/z3 --pool-seeds --filter f-1 -o json | "
                 "jq -c '.configs | map([.config, .instances, .ratios.wall_s.value])'")
          .out,
      "[[\"a/z3:z=1\",1,0.5]]\n");
}

TEST_F(Paper, MistakesAreRefusedAndLoseNothing) {
  add_two_configs();
  const std::vector<std::tuple<std::vector<std::string>, std::string, std::string>> mistakes = {
      {{}, "f.svg", "add --figure or --table"},
      {{"--figure=cactus"}, "f.html", "must end in one of .pdf"},
      {{"--table=scores"}, "f.pdf", "must end in one of .tex"},
      {{"--table=baseline"}, "f.tex", "needs --baseline"},
      {{"--table=scores", "--size=8x6cm"}, "f.tex", "--size goes with --figure"},
      {{"--figure=cactus", "--size=8x6"}, "f.tex", "as in 8.5x6cm"},
      {{"--figure=cactus", "--size=2x2cm"}, "f.tex", "no room"},
      {{"--figure=cactus", "--filter=f", "--filter=h"},
       "f.tex",
       "no instance matches --filter 'h'"},
      {{"--figure=cactus", "--name=c=C"}, "f.tex", "no configuration 'c'"},
      {{"--figure=cactus", "--name=a=b"}, "f.tex", "two configurations as 'b'"},
      {{"--figure=cactus", "--metric=terms"}, "f.tex", "no column of numbers 'terms'"},
      {{"--figure=scatter", "--config=a"}, "f.tex", "needs two configurations"},
      {{"--figure=scaling", "--filter=g"}, "f.tex", "several sizes"}};
  for (const auto& [arguments, out, message] : mistakes) {
    EXPECT_HAS(written(arguments, out), message);
    EXPECT_FALSE(box_.exists(out)) << message;
  }
  for (const std::string name : {"paper.tex", "notes.md", "other.csv"}) {
    box_.write(name, "mine");
    EXPECT_EQ(report({"--table=scores"}, name).status, 2);
    EXPECT_EQ(box_.read(name), "mine");
  }
  EXPECT_HAS(
      box_.shell("PATH=/nowhere '" + program() + "' report runs.csv --figure cactus --out f.pdf")
          .err,
      "gnuplot-nox");
}

std::vector<std::string> names_that_look_like_code() {
  std::vector<std::string> names = awkward_names();
  names.insert(names.end(), {"\\input{x}$^_~%#&", "[a]--b,,c", "`touch x`", "'';@a %s\\", "α≥β ą"});
  return names;
}

TEST_F(Paper, NamesStayTextInImages) {
  for (const std::string& name : names_that_look_like_code()) add("f", name, {1, 2});
  add_commits("`touch x`", "'%d\\");
  for (const std::string kind : {"cactus", "history"}) {
    ASSERT_EQ(report({"--figure", kind, "--size=30x20cm", "--title=x^2_{a}"}, "f.svg").status, 0);
    const std::string texts = box_.shell(R"sh(python3 -c "import xml.etree.ElementTree as E
print(*E.parse('f.svg').getroot().itertext(), sep='|')")sh")
                                  .out;
    for (const char* name : {"|`touch x`|", "|'';@a %s\\|", "|\\input{x}$^_~%#&|", "|<!--<script>|",
                             "|'=quoted|", "|x^2_{a}|"})
      EXPECT_HAS(texts, name);
  }
  EXPECT_FALSE(box_.exists("x"));
}

TEST_F(Paper, LatexCompilesWhateverTheNames) {
  if (box_.shell("command -v pdflatex && kpsewhich pgfplots.sty && kpsewhich booktabs.sty")
          .status != 0)
    GTEST_SKIP() << "pdflatex with pgfplots and booktabs is not installed";
  const std::vector<std::string> names = names_that_look_like_code();
  for (const std::string& name : names) add(names[16], name, {1, 2, 99});
  add(names[17], names[16], {1, 3});
  add(names[17], names[16], {2, 5}, 2);
  add_commits(names[16], names[17]);
  std::string document = R"(\documentclass{article}\usepackage{booktabs,pgfplots}\begin{document})";
  for (const std::string kind : {"cactus", "scatter", "scaling", "history", "scores", "families",
                                 "instances", "frontiers", "baseline"}) {
    const bool is_figure = contains("cactus scatter scaling history", kind);
    std::vector<std::string> arguments = {is_figure ? "--figure" : "--table", kind};
    if (kind == "baseline") arguments.push_back("--baseline=" + names[16]);
    if (is_figure && kind != "history") arguments.emplace_back("--spread");
    ASSERT_EQ(report(arguments, kind + ".tex").status, 0) << kind;
    document += "\\input{" + kind + "}\\newpage\n";
  }
  box_.write("paper.tex", document + "\\end{document}");
  const Outcome compiled = box_.shell("pdflatex -halt-on-error -interaction=nonstopmode paper.tex");
  EXPECT_EQ(compiled.status, 0) << compiled.out;
  EXPECT_HAS(box_.read("scores.tex"), R"($\backslash$input$\{$x$\}$\$\^{}\_\~{}\%\#\&)");
}

TEST_F(Paper, TheScriptGivesThePapersTableAndPlots) {
  const Outcome outcome =
      box_.shell("LTLRACE=ltlrace '" + source_dir() + "/scripts/paper' out && ls out");
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_HAS(outcome.out, "recursion.pdf");
  EXPECT_HAS(box_.read("out/table2.tex"), "\nsum & unsat & ");
}

}  // namespace
}  // namespace ltlrace::test
