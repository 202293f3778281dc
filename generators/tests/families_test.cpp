#include <gtest/gtest.h>

#include <algorithm>
#include <fstream>
#include <set>
#include <sstream>

#include "engine/logic/features.h"
#include "engine/logic/traverse.h"
#include "engine/solve.h"
#include "engine/syntax/parse.h"
#include "generators/family.h"
#include "support/error.h"
#include "tests/paths.h"

namespace ltlrace {
namespace {

class EachFamily : public testing::TestWithParam<std::size_t> {
 protected:
  static const Family& family() { return families()[GetParam()]; }
};

INSTANTIATE_TEST_SUITE_P(Families, EachFamily, testing::Range(std::size_t{0}, families().size()),
                         [](const auto& test) {
                           std::string name(families()[test.param].name);
                           std::ranges::replace(name, '-', '_');
                           return name;
                         });

/// Returns the length of the model, or 0 for UNSAT.
std::size_t decide(const std::string& text, const char* config) {
  Problem problem = parse(text);
  const Answer answer = solve(problem, parse_config(config), {.bound = 32});
  EXPECT_NE(answer.verdict, Verdict::Unknown) << answer.detail;
  return answer.witness ? answer.witness->length : 0;
}

TEST_P(EachFamily, HasItsVerdictAndItsShortestModel) {
  for (std::size_t n = family().least; n <= 5; ++n) {
    SCOPED_TRACE(n);
    const std::string text = generate(family(), n);
    const bool sat = family().verdict == Verdict::Sat;
    const std::size_t length = decide(text, sat ? "unravel/z3" : "induction/z3");
    if (family().verdict) EXPECT_EQ(length > 0, sat);
    if (family().shortest != nullptr) EXPECT_EQ(length, family().shortest(n));
  }
}

TEST_P(EachFamily, StaysWithinItsTextBound) {
  for (const std::size_t n : {2U, 9U, 10U, 99U, 1000U, 3000U}) {
    EXPECT_LE(generate(family(), n).size(), text_bound(family(), n)) << n;
  }
}

TEST_P(EachFamily, RefusesSizesOutOfRange) {
  EXPECT_THROW(generate(family(), family().least - 1), InputError);
  EXPECT_THROW(generate(family(), max_family_size + 1), InputError);
}

/// The parser warns wherever tools differ on precedence. BLACK also knows no comments, and never
/// promotes an Int.
TEST_P(EachFamily, LeavesNothingToTheReader) {
  for (const std::size_t n : {2U, 7U, 40U}) {
    const std::string text = generate(family(), n);
    const Problem problem = parse(text);
    EXPECT_EQ(problem.warnings, std::vector<std::string>());
    if (!problem.sorts.empty()) continue;
    EXPECT_EQ(problem.default_sort.name(), family().sort);
    EXPECT_EQ(text.find('#'), std::string::npos);
    std::istringstream words(text);
    for (std::string word; family().sort == "Real" && words >> word;) {
      const bool numeral = word.find_first_of("0123456789") != std::string::npos;
      EXPECT_EQ(numeral, word.find('.') != std::string::npos) << word;
    }
  }
}

TEST_P(EachFamily, StatesItsVerdictInALineThatTheParserReads) {
  EXPECT_EQ(parse(expectation_line(family()) + generate(family(), 3)).expected, family().verdict);
}

TEST(Families, ThePapersFormulasAreAsReleased) {
  const auto same = [](const char* name, const std::string& expected) {
    const Problem both = parse("(" + generate(find_family(name), 2) + ") | (" + expected + ")");
    const std::vector<Term> ours = subterms(both.formula[0]);
    const std::vector<Term> theirs = subterms(both.formula[1]);
    // Conjunctions may be grouped in any way, so they are compared by what stands between them.
    const auto parts = [](const std::vector<Term>& terms) {
      std::set<Term> found;
      for (Term term : terms) {
        if (category(term.kind()) == Category::Comparison) found.insert(term);
      }
      return found;
    };
    return parts(ours) == parts(theirs);
  };
  EXPECT_TRUE(same("counter", "x = 0 & G(wnext(x) = x + 1) & F(x = 2)"));
  EXPECT_TRUE(same("sum",
                   "x0 > 0 & next(x1) > x0 & X(next(x2) > x1) & G(wnext(x0) = x0) & "
                   "G(wnext(x1) = x1) & G(wnext(x2) = x2) & G(x0 + x1 + x2 = 5)"));
  EXPECT_TRUE(
      same("decay", "c = 1 & G(wnext(c) = 10 * c) & X X(x = c & G(wnext(x) = x / 10) & F(x = 1))"));
  EXPECT_TRUE(same("series",
                   "x = 0 & e = 1 & c = 1 & G(wnext(c) = 10 * c) & X X(g = c & G(wnext(e) = e / 2 "
                   "& wnext(x) = x + e & 0 <= x & x < 2) & F(x > 2 - 1 / c))"));
  EXPECT_TRUE(same("recursion",
                   "n = 0 & c >= 0 & G(wnext(c) = c & wnext(n) = n + 1) & G((n > 1 -> f(n) = 2 * "
                   "f(n - 1) + c) & (n = 1 -> f(n) = c)) & X X wX False"));
}

TEST(Families, UnsatisfiableOnesAreProvedAtSize) {
  for (const auto& [name, n] : {std::pair{"parity", 30U},
                                {"affine", 20U},
                                {"conservation", 20U},
                                {"wraparound", 1'000'000'000U},
                                {"limit", 1'000'000U},
                                {"stages", 10U},
                                {"hiring", 1'000'000U}}) {
    EXPECT_EQ(decide(generate(find_family(name), n), "induction/z3"), 0U) << name;
  }
}

TEST(Families, TheBitCounterHasOnlyPropositions) {
  EXPECT_TRUE(features_of(parse(generate(find_family("bit-counter"), 99)).formula).propositional());
}

TEST(Families, RandomIsTheSameOnEveryPlatform) {
  const Family& random = find_family("random");
  EXPECT_EQ(generate(random, 6),
            "(((!(p & (next(x) <= z - 0))) & ((y = x + 1) & (!(wnext(y) <= 1)))) U "
            "(wnext(x) > x + 2))\n");
  std::uint32_t digest = 2166136261U;  // FNV-1a
  for (const char letter : generate(random, 10'000)) {
    digest = (digest ^ static_cast<unsigned char>(letter)) * 16777619U;
  }
  EXPECT_EQ(digest, 3178564951U);
}

/// An example file, solved.
class Example {
 public:
  Example(const std::string& name, const char* config)
      : problem_(parse(read(name))), answer_(solve(problem_, parse_config(config))) {
    EXPECT_EQ(answer_.verdict, problem_.expected);
    EXPECT_EQ(problem_.warnings, std::vector<std::string>());
  }

  static std::string read(const std::string& name) {
    std::ostringstream text;
    text << std::ifstream(test::source_dir() + "/examples/" + name + ".ltlfmt").rdbuf();
    return text.str();
  }

  const Answer& answer() const { return answer_; }
  const Witness& witness() const { return answer_.witness.value(); }
  Symbol symbol(const std::string& name) const {
    return *std::ranges::find(problem_.symbols, name, &Symbol::name);
  }
  const std::vector<Value>& values(const std::string& name) const {
    return witness().variables.at(symbol(name));
  }
  /// The values of a variable, with spaces between.
  std::string column(const std::string& name) const {
    const std::vector<std::string>& names = symbol(name).sort().values();
    std::string text;
    for (const Value& value : values(name)) {
      text += text.empty() ? "" : " ";
      text += names.empty() ? value.number().str() : names.at(value.position());
    }
    return text;
  }

 private:
  Problem problem_;
  Answer answer_;
};

TEST(Examples, TheHiringPropertyIsProvedOnBothBackEnds) {
  for (const char* config : {"induction/z3", "pdr/cvc5"}) {
    const Example example("hiring-holds", config);
    EXPECT_NE(example.answer().detail.find("invariant"), std::string::npos);
  }
}

TEST(Examples, TheStarIsPassedOverForAskingTooMuch) {
  const Example example("hiring-fails", "unravel/z3");
  ASSERT_EQ(example.column("status"),
            "Idle Interviewing Interviewing Interviewing Deciding Closed");
  const Value star = example.witness().constants.at(example.symbol("star"));
  const std::vector<Value>& applicants = example.values("applicant");
  const auto interview = static_cast<std::size_t>(
      std::find(applicants.begin() + 1, applicants.begin() + 4, star) - applicants.begin());
  ASSERT_LT(interview, 4U);
  const Interpretation& budget = example.witness().functions.at(example.symbol("budget"));
  EXPECT_GT(example.values("asks")[interview], budget.table.at({example.values("job")[interview]}));
  EXPECT_NE(example.values("best").back(), star);
}

TEST(Examples, TheFaultyProcessIssuesMoreThanIsInStock) {
  const Example example("stock-fails", "unravel/z3");
  const Interpretation& equipment = example.witness().functions.at(example.symbol("equipment"));
  const Value item = equipment.table.at({example.values("job").back()});
  const std::vector<Value>& stock = example.values("stock");
  ASSERT_EQ(stock.size(), 6U);
  EXPECT_GT(stock[4].at(item).number(), 0);
  EXPECT_LT(stock[5].at(item).number(), 0);
}

TEST(Examples, TheWitnessOfPlanningIsThePlan) {
  const Example example("planning", "unravel/z3");
  EXPECT_EQ(example.column("action"), "Refuel Drive Refuel Drive Deliver");
  EXPECT_EQ(example.column("place"), "1 1 3 3 4");
}

TEST(Examples, TheBitCounterCounts) {
  const Example example("bit-counter", "unravel/z3");
  EXPECT_EQ(example.column("b1"), "0 0 1 1 0 0 1 1 0 0 1");
}

TEST(Examples, RandomIsAMemberOfItsFamily) {
  const Example example("random", "unravel/z3");
  EXPECT_TRUE(Example::read("random").ends_with(generate(find_family("random"), 14)));
}

}  // namespace
}  // namespace ltlrace
