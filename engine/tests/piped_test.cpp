// The piped back end on scripted responses: dialects of models, and solvers that misbehave.
// portfolio/tests runs it on real programs.
#include <gmock/gmock.h>

#include <algorithm>
#include <utility>

#include "engine/error.h"
#include "engine/logic/simplify.h"
#include "engine/smt/piped/model_reader.h"
#include "engine/smt/piped/model_terms.h"
#include "engine/smt/solver.h"

namespace ltlrace {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

/// For the start of a command, what the solver writes in place of `success`.
using Script = std::map<std::string, std::string>;

/// Hands out its output in pieces of three bytes, and ends when it has no more.
class ScriptedChannel final : public Channel {
 public:
  explicit ScriptedChannel(Script script) : script_(std::move(script)) {
    script_.try_emplace("(get-info :name)", "(:name \"mock\")\n");
    script_.try_emplace("(get-info :reason", "(:reason-unknown incomplete)\n");
    script_.try_emplace("(get-info :all", "unsupported\n");
  }

  void send(std::string_view text) override {
    if (text == "\n") return;
    // The session's first request only finds out whether the solver tells its name.
    if (text == "(get-info :name)" && script_.at("(get-info :name)").empty() &&
        !std::exchange(asked_, true)) {
      output_ += "(:name \"mock\")\n";
      return;
    }
    // The longest start that fits.
    const auto row = std::find_if(script_.rbegin(), script_.rend(),
                                  [&](auto& one) { return text.starts_with(one.first); });
    output_ += row == script_.rend() ? "success\n" : row->second;
  }
  std::string receive() override {
    if (output_.empty()) throw SolverFailure("ended");
    std::string piece = output_.substr(0, 3);
    output_.erase(0, 3);
    return piece;
  }

 private:
  Script script_;
  std::string output_;
  bool asked_ = false;
};

class Piped : public testing::Test {
 protected:
  /// Asserts p, and checks it under the assumption q.
  Verdict check(const Script& script, std::uint64_t budget = 0) {
    solver.reset();
    const auto open = [=](const SolverProgram&) {
      return std::make_unique<ScriptedChannel>(script);
    };
    solvers.emplace(SolverProgram{"mock"}, open, store, effort);
    solver = solvers->make({.budget = budget, .cores = true});
    solver->add(p);
    return solver->check({q});
  }
  std::string failure(const Script& script) {
    try {
      check(script);
      return "";
    } catch (const SolverFailure& error) {
      return error.what();
    }
  }

  TermStore store;
  Effort effort;
  Term p = store.fresh(Role::Constant, "p", Sort::boolean());  // The solver's t2.
  Term q = store.fresh(Role::Constant, "q", Sort::boolean());  // And t3.
  std::optional<Solvers> solvers;
  std::unique_ptr<Solver> solver;
};

TEST_F(Piped, TakesCommentsAndAnyLineEnd) {
  EXPECT_EQ(check({{"(check", "; thinking (hard\r\n\r\n  unsat \r\n"}}), Verdict::Unsat);
  EXPECT_EQ(check({{"(check", "unknown\n"}}), Verdict::Unknown);
  EXPECT_EQ(solver->reason_unknown(), "mock gave up: incomplete");
}

TEST_F(Piped, NoVerdictFollowsAFailedAssertion) {
  EXPECT_EQ(failure({{"(assert", "(error \"no ( such\nthing\")\n"}, {"(check", "sat\n"}}),
            "mock gave an error for (assert t2): no ( such thing");
  EXPECT_THROW(solver->check(), SolverFailure);
  EXPECT_THAT(
      [&] {
        check({{"(assert", "unsupported\n"}, {"(check", "sat\n"}});
      },
      ThrowsMessage<Unsupported>("mock does not support (assert t2)"));
  EXPECT_THROW(solver->check(), Unsupported);
}

TEST_F(Piped, NoVerdictComesFromOutputThatIsOutOfStep) {
  EXPECT_THAT(failure({{"(check", "unsat\nsat\n"}}), HasSubstr("gave 'sat', which is no response"));
  EXPECT_THAT(failure({{"(check", "unsat core follows\n"}}), HasSubstr("gave 'core'"));
  EXPECT_THAT(failure({{"(check", "unsatisfiable\n"}}), HasSubstr("gave 'unsatisfiable'"));
  EXPECT_THAT(failure({{"(check", "success\n"}}), HasSubstr("gave 'success'"));
  EXPECT_THAT(failure({{"(check", "unsat\n(error \"oops\")\n"}}), HasSubstr("oops"));
  EXPECT_THAT(failure({{"(assert", "success\nunsat\n"}, {"(check", "sat\n"}}),
              HasSubstr("gave 'unsat'"));
  EXPECT_THAT(failure({{"(assert", ""}, {"(check", "unsat\n"}}), HasSubstr("gave 'unsat'"));
  EXPECT_THAT(failure({{"(check", "))\x01\xff\n"}}), HasSubstr("text that is not SMT-LIB"));
}

TEST_F(Piped, AnEndIsReportedWithItsPlaceAndLastWords) {
  EXPECT_EQ(failure({{"(check", "unsa"}, {"(get-info :name)", ""}}),
            "mock ended, at (check-sat-assuming (t3)), after writing 'unsa'");
  EXPECT_THAT(failure({{"(check", "(error \"fatal\")\n"}, {"(get-info :name)", ""}}),
              HasSubstr(": fatal"));
}

TEST_F(Piped, MissingFeatureIsUnsupported) {
  EXPECT_THROW(check({{"(check", "unsupported\n"}}), Unsupported);
  EXPECT_THAT(
      [&] {
        check({{"(set-logic", "(error \"no\")\n"}});
      },
      ThrowsMessage<Unsupported>("mock supports neither the logic QF_UF nor ALL"));
}

TEST_F(Piped, DoesWithoutANarrowLogicABudgetOrStatistics) {
  const Script plain = {{"(set-logic QF", "unsupported\n"},
                        {"(set-option :repro", "unsupported\n"},
                        {"(check", "sat\n"}};
  EXPECT_EQ(check(plain, 100), Verdict::Sat);
  solver.reset();
  EXPECT_TRUE(effort.units_missing);
}

TEST_F(Piped, DoesWithoutANameAssumptionsOrCores) {
  for (const char* refusal :
       {"unsupported\n", "At line 1: syntax error, unexpected '('\n(error \"scanner\")\n"}) {
    const Script plain = {{"(get-info :name)", "(error \"no value for info :name\")\n"},
                          {"(check-sat-assuming", refusal},
                          {"(check", "unsat\n"}};
    EXPECT_EQ(check(plain), Verdict::Unsat) << refusal;
    EXPECT_EQ(solver->core(), std::vector{q});
  }
  ASSERT_EQ(check({{"(set-option :produce-unsat", "unsupported\n"}, {"(check", "unsat\n"}}),
            Verdict::Unsat);
  EXPECT_EQ(solver->core(), std::vector{q});
}

TEST_F(Piped, SolverWithoutANameIsStillHeldInStep) {
  const auto nameless = [&](const char* verdict) {
    return failure({{"(get-info :name)", "unsupported\n"}, {"(check", verdict}});
  };
  EXPECT_THAT(nameless("unsat\nsat\n"), HasSubstr("gave 'sat'"));
  EXPECT_THAT(nameless("unsat\n(error \"oops\")\n"), HasSubstr("oops"));
  EXPECT_THAT(nameless("At line 1: syntax error\nunsat\n"), HasSubstr("gave 'unsat'"));
}

TEST_F(Piped, CoreOrValueThatWasNotAskedForIsAFailure) {
  ASSERT_EQ(check({{"(check", "unsat\n"}, {"(get-unsat", "((not t3))\n"}}), Verdict::Unsat);
  EXPECT_THROW(solver->core(), SolverFailure);
  for (const char* values : {"((t2 true))\n", "((t3 true) (t2 false))\n", "true\n", "(t2 t3)\n"}) {
    ASSERT_EQ(check({{"(check", "sat\n"}, {"(get-value", values}}), Verdict::Sat);
    EXPECT_THROW(solver->value(p), SolverFailure) << values;
  }
  ASSERT_EQ(check({{"(check", "sat\n"}, {"(get-value", "((|t2| true) (t3 7))\n"}}), Verdict::Sat);
  EXPECT_EQ(solver->value(p), 1);
  EXPECT_THROW(solver->value(q), Unsupported);
}

class Models : public testing::Test {
 protected:
  Term value(const std::string& text, Sort sort) { return reader.value(*Response(text), sort); }

  /// The model's f at this argument.
  Term f_at(const std::string& model, std::int64_t argument) {
    ModelReader fresh(store, {});
    fresh.load(*Response(model));
    return fresh.definition("f", std::array{integer(argument)}, Sort::integer());
  }
  Term integer(std::int64_t number) { return store.numeral(number, Sort::integer()); }

  TermStore store;
  Sort items = store.declare_sort("Item");
  ModelReader reader{store, {{"S3_", items}}};
};

TEST_F(Models, ReadsEachWayToWriteANumber) {
  for (const char* text :
       {"(- 1.50)", "(/ (- 3) 2)", "(- (/ 3.0 2.0))", "(/ (to_real (- 03)) 2.0)"}) {
    EXPECT_EQ(value(text, Sort::real()), store.numeral(Number(-3) / 2, Sort::real())) << text;
  }
  EXPECT_EQ(value("2", Sort::real()), store.numeral(2, Sort::real()));
  EXPECT_EQ(value("2.0", Sort::integer()), integer(2));
  for (const char* text :
       {"1.5", "(/ 1 0)", "true", "x", "()", "(+)", "(- true)", "(mod 1.5 2)", "1.41?",
        "(root-obj (+ (^ x 2) (- 2)) 1)", "(ite 1 2 3)", "((+ 1) 2)", "#x1F"}) {
    EXPECT_THROW(value(text, Sort::integer()), Unsupported) << text;
  }
}

TEST_F(Models, ReadsEachWayToWriteABitVector) {
  const Sort byte = store.bits(8);
  for (const char* text : {"#x1F", "#b00011111", "(_ bv31 8)"})
    EXPECT_EQ(value(text, byte), store.numeral(31, byte)) << text;
  for (const char* text :
       {"31", "#x01F", "#b", "#b00011112", "(_ bv256 8)", "(_ bv1 0)", "(_ bv1 x)",
        "(_ bv1 99999999999999999999)", "(bvadd #x01 #b1)", "((_ extract 9 2) #x1F)"})
    EXPECT_THROW(value(text, byte), Unsupported) << text;
}

TEST_F(Models, ReadsEachWayToWriteAnArray) {
  const Sort sort = store.array(Sort::integer(), Sort::real());
  reader.load(
      *Response("((define-fun k!0 ((i Int)) Real (ite (= i 1) 5.0 (ite (= (- 2) i) 5.0 7.0))))"));
  for (const char* text :
       {"(store (store (store ((as const (Array Int Real)) 7) 1 0.0) (- 2) 5) 1 5.0)",
        "(let ((a!1 (store ((as const (Array Int Real)) 7.0) 1 5.0))) (store a!1 (- 2) 5.0))",
        "(_ as-array k!0)", "(lambda ((x!1 Int)) (k!0 x!1))",
        "(store (lambda ((x!1 Int)) (ite (and (<= 1 x!1) (not (<= 2 x!1))) 5.0 7.0)) (- 2) 5.0)"}) {
    EXPECT_EQ(closed_value(value(text, sort)), Value::array(7, {{-2, 5}, {1, 5}})) << text;
  }
  for (const char* text :
       {"7.0", "((as const (Array Int Int)) 7)", "((as const (Array Int Real)) true)",
        "((as const Real) 7.0)", "((as const (Array Int Real)) 7.0 7.0)",
        "(store ((as const (Array Int Real)) 7.0) 1)", "(store 1 2 3)",
        "(store ((as const (Array Int Real)) 7.0) true 1.0)", "(_ as-array k!1)",
        "(lambda ((i Int) (j Int)) 7.0)", "(lambda ((i (Array Int Int))) 7.0)",
        "(lambda ((i Int)) (/ 1.0 0.0))", "(_ map f)"})
    EXPECT_THROW(value(text, sort), Unsupported) << text;
}

TEST_F(Models, TabulatesALambdaOverEachSortOfIndices) {
  const auto table = [&](const char* text, Sort index, Sort element = Sort::boolean()) {
    return closed_value(value(text, store.array(index, element))).value();
  };
  reader.load(
      *Response("((declare-fun e0 () S3_) (declare-fun e1 () S3_) (declare-fun e2 () S3_))"));
  EXPECT_EQ(table("(lambda ((i S3_)) i)", items, items), Value::array(2, {{0, 0}, {1, 1}}));
  EXPECT_EQ(table("(lambda ((i Bool)) (not i))", Sort::boolean()), Value::array(1, {{1, 0}}));
  // The index after the greatest numeral is again one of them.
  EXPECT_EQ(
      table("(lambda ((i (_ BitVec 32))) (or (= i #xffffffff) (= i #x00000001)))", store.bits(32)),
      Value::array(0, {{1, 1}, {0xffffffff, 1}}));
  EXPECT_EQ(table("(lambda ((i Int)) (lambda ((j Bool)) (and j (= i 3))))", Sort::integer(),
                  store.array(Sort::boolean(), Sort::boolean())),
            Value::array(0, {{3, Value::array(0, {{1, 1}})}}));
}

TEST_F(Models, CountsElementsInEachDialect) {
  EXPECT_EQ(value("(as @a S3_)", items), store.element(items, 0));
  EXPECT_EQ(value("@a", items), store.element(items, 0));
  reader.load(*Response("(model (declare-fun b () S3_)\n; rep: (as @a S3_)\n; rep: @uc_S3__2\n)"));
  EXPECT_EQ(reader.elements(items), 3);
}

TEST_F(Models, FollowsHelpersAndLets) {
  const std::string model = R"((
    (define-fun f ((x Int)) Int (let ((x (k!1 x)) (y x)) (+ (let ((x 100)) x) x y c)))
    (define-fun c () Int 1000)
    (define-fun k!1 ((x Int)) Int (ite (and (<= 0 x) (not (= x 2))) (* 10 x) 0))))";
  EXPECT_EQ(f_at(model, 3), integer(1133));
  EXPECT_EQ(f_at(model, 2), integer(1102));
  EXPECT_FALSE(f_at("()", 0));
  EXPECT_THROW(f_at("((define-fun f ((x Int)) Int (g x)) (define-fun g ((x Int)) Int (f x)))", 0),
               Unsupported);
  EXPECT_THROW(f_at("((define-fun f ((x Bool)) Int 1))", 0), Unsupported);
}

TEST_F(Models, ReadsADeepTable) {
  constexpr int rows = 20'000;
  std::string model = "((define-fun f ((x Int)) Int ";
  for (int i = 0; i < rows; ++i) model += "(ite (= x " + std::to_string(i) + ") (- x) ";
  EXPECT_EQ(f_at(model + "0" + std::string(rows + 2, ')'), rows - 1), integer(1 - rows));
}

}  // namespace
}  // namespace ltlrace
