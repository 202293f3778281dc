// `require NAME := ...;`
#include "engine/syntax/print.h"
#include "engine/tests/formats/reading.h"

namespace ltlrace::test {
namespace {

std::string conjuncts_of(const std::string& text, const ReadOptions& options = {}) {
  const Input input = read_input(text, options);
  std::string all;
  for (const Conjunct& conjunct : input.problem.conjuncts)
    all += "[" + conjunct.name + "] " + print(conjunct.formula) + "; ";
  return all + print(input.problem.formula);
}

TEST(Require, NamesOneConjunctEach) {
  EXPECT_EQ(conjuncts_of("require a := p & q;"), "[a] p & q; p & q");
  EXPECT_EQ(conjuncts_of("require p := p; require F := True; q & r"),
            "[p] p; [F] True; [] q; [] r; p & True & q & r");
  EXPECT_EQ(conjuncts_of("define d := p | q; require {a b} := d; var r : Bool; r"),
            "[a b] p | q; [] r; (p | q) & r");
}

TEST(Require, LeavesAPropertyItsOwn) {
  EXPECT_EQ(conjuncts_of("define d := p; require a := q;", {.property = "d"}),
            "[a] q; [] p; q & p");
}

TEST(Require, StaysUsableAsAName) {
  EXPECT_EQ(conjuncts_of("require U p"), "[] require U p; require U p");
}

TEST(Require, RefusesWhatIsNoRequirement) {
  EXPECT_THAT(error_of("require a := p; require a := q;", ReadOptions{}),
              HasSubstr("declared twice"));
  EXPECT_THAT(error_of("require a := x + 1;", ReadOptions{}), HasSubstr("expected a formula"));
  EXPECT_THAT(error_of("require a: p;", ReadOptions{}), HasSubstr("as in require"));
  EXPECT_THAT(error_of("require a := p", ReadOptions{}), HasSubstr("';' to end"));
}

}  // namespace
}  // namespace ltlrace::test
