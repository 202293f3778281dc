// The reader of PDDL, the grounder's limits, and what the validator says.
#include <gmock/gmock.h>

#include "engine/actions/action_system.h"
#include "engine/pddl/plan_text.h"
#include "engine/tests/planning/tasks.h"
#include "support/error.h"

namespace ltlrace::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

std::string refusal_of(const std::string& domain, const std::string& problem = "(:goal ())") {
  try {
    read_task(task_text(domain, problem));
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

std::vector<std::string> action_names(const Input& input) {
  std::vector<std::string> names;
  for (const Action& action : input.problem.actions->actions) names.push_back(action.name);
  return names;
}

std::string numbered(const std::string& before, int count, const std::string& after = "") {
  std::string text;
  for (int i = 0; i < count; ++i) text.append(before).append(std::to_string(i)).append(after);
  return text;
}

TEST(Pddl, RefusesWhatItCannotReadByNameAndPlace) {
  EXPECT_THAT(refusal_of("\n  (:durative-action a)"),
              AllOf(HasSubstr("task.pddl:2:4"), HasSubstr("durative actions are not supported"),
                    HasSubstr("^")));
  EXPECT_THAT(refusal_of("(:process a)"), HasSubstr("processes are not"));
  EXPECT_THAT(refusal_of("(:event a)"), HasSubstr("events are not"));
  EXPECT_THAT(refusal_of("(:derived (p) ())"), HasSubstr("derived predicates are not"));
  const std::string p = "(:predicates (p))";
  EXPECT_THAT(refusal_of(p, "(:goal (preference g (p)))"), HasSubstr("preferences are not"));
  EXPECT_THAT(refusal_of(p, "(:goal ()) (:constraints (preference g (always (p))))"),
              HasSubstr("preferences are not"));
  EXPECT_THAT(refusal_of(p, "(:init (at 3 (p))) (:goal ())"), HasSubstr("timed initial literals"));
}

TEST(Pddl, NamesTheSlip) {
  const std::string domain = "(:types truck) (:predicates (parked ?t - truck)) (:functions (fuel))";
  EXPECT_THAT(refusal_of(domain, "(:goal (parkd t))"), HasSubstr("did you mean 'parked'?"));
  EXPECT_THAT(refusal_of(domain, "(:goal (parked))"), HasSubstr("takes 1 argument"));
  EXPECT_THAT(refusal_of(domain, "(:objects t - truk) (:goal ())"), HasSubstr("mean 'truck'?"));
  EXPECT_THAT(refusal_of(domain, "(:goal (parked ?t))"), HasSubstr("no variable '?t'"));
  EXPECT_THAT(refusal_of(domain, "(:init (= (fuel) 1) (= (fuel) 2)) (:goal ())"),
              HasSubstr("another initial value"));
  EXPECT_THAT(refusal_of(domain, ""), HasSubstr("no (:goal"));
}

TEST(Pddl, IsReadAsPeopleWriteIt) {
  const Input input = read_task(
      "; a comment\r\n(DEFINE (DOMAIN D)\r\n (:TYPES car bike -vehicle shed)\r\n"
      "(:Predicates (Used ?v))\r\n"
      "(:action Use :parameters (?V -(either bike shed)) :effect (USED ?v)))\r\n"
      "(define (problem P) (:domain d) (:objects C - car B -Bike s - shed) (:goal (used b)))"
      "\r\n");
  EXPECT_THAT(action_names(input), ElementsAre("use b", "use s"));
}

TEST(Grounding, FollowsTheReachableActionsAndFoldsStaticFacts) {
  // There are 2000^4 ways to fill in the parameters.
  const Input input = read_task(task_text(
      "(:predicates (at ?x) (link ?x ?y)) (:action go :parameters (?a ?b ?c ?d) "
      ":precondition (and (link ?c ?d) (at ?a) (link ?a ?b) (link ?b ?c)) "
      ":effect (and (at ?d) (not (at ?a))))",
      "(:objects" + numbered(" o", 2000) +
          ") (:init (at o0) (link o0 o1) (link o1 o2) (link o2 o3) (link o7 o7)) (:goal (at o3))"));
  EXPECT_THAT(action_names(input), ElementsAre("go o0 o1 o2 o3"));
  EXPECT_EQ(input.problem.actions->initial.size(), 2U);
}

TEST(Grounding, RefusesMoreActionsThanItsLimit) {
  EXPECT_THAT(refusal_of("(:predicates (p)) (:action all :parameters (?a ?b ?c ?d) :effect (p))",
                         "(:objects" + numbered(" o", 100) + ") (:goal (p))"),
              HasSubstr("with 'all', the problem has more ground actions than the limit"));
}

class Validator : public testing::Test {
 protected:
  static Input tank(const std::string& more = "") {
    return read_task(
        task_text("(:types tank) (:functions (level ?t - tank) (lost)) (:action drain :parameters "
                  "(?t - tank) "
                  ":precondition (>= (level ?t) 2) :effect (decrease (level ?t) 1.5)) "
                  "(:action leak :effect (increase (lost) 1))",
                  "(:objects a - tank b) (:init (= (level a) 4)) (:goal (< (level a) 2)) " + more));
  }
  static std::string failure(const std::string& plan, const std::string& more = "") {
    return validate_plan(tank(more), plan).failure;
  }
  const std::string twice_ = "(drain a)\n(drain a)\n";
};

TEST_F(Validator, GivesTheLengthAndTheMetric) {
  const pddl::Validation validation =
      validate_plan(tank("(:metric minimize (+ (total-time) (/ (level a) 3)))"),
                    "; ours\n0.0: (DRAIN A) [1]\r\n\n1: drain a ; FF's way");
  EXPECT_EQ(validation.failure, "");
  EXPECT_EQ(validation.length, 2U);
  EXPECT_EQ(validation.metric, Number(7) / 3);
}

TEST_F(Validator, NamesTheFirstFailureWithItsValues) {
  EXPECT_EQ(failure(twice_ + "\n(drain a)"),
            "step 3 on line 4, (drain a): its precondition (>= (level a) 2) is false, where "
            "(level a) = 1");
  EXPECT_THAT(failure("(drain a)"), AllOf(HasSubstr("the goal"), HasSubstr("(level a) = 2.5")));
  EXPECT_THAT(failure("(leak)"), HasSubstr("is undefined, where (lost) has no value"));
  EXPECT_THAT(failure("(drain b)"), HasSubstr("not of the type 'tank'"));
  EXPECT_THAT(failure("(drian a)"), HasSubstr("did you mean 'drain'?"));
  EXPECT_THAT(failure(twice_, "(:constraints (always (> (level a) 1)))"),
              HasSubstr("fails in state 2: (> (level a) 1) is false, where (level a) = 1"));
  EXPECT_THROW(failure("(drain a) (drain a)"), InputError);
}

TEST_F(Validator, KnowsEachConstraint) {
  // The level is 4, 2.5 and 1.
  const std::string full = "(= (level a) 4)";
  const std::string half = "(= (level a) 2.5)";
  const std::string low = "(= (level a) 1)";
  const std::vector<std::pair<std::string, std::string>> kept_and_broken = {
      {"at end " + low, "at end " + half},
      {"always (> (level a) 0)", "always (> (level a) 1)"},
      {"sometime " + half, "sometime (= (level a) 2)"},
      {"within 2 " + low, "within 1 " + low},
      {"at-most-once (> (level a) 2)", "at-most-once (not " + half + ")"},
      {"sometime-after " + half + half, "sometime-after " + half + full},
      {"sometime-before " + half + full, "sometime-before " + half + half},
      {"always-within 2 " + full + low, "always-within 1 " + full + low},
      {"hold-during 1 2 " + half, "hold-during 1 3 " + half},
      {"hold-after 1 " + low, "hold-after 0 " + low}};
  for (const auto& [kept, broken] : kept_and_broken) {
    EXPECT_EQ(failure(twice_, "(:constraints (" + kept + "))"), "");
    EXPECT_THAT(failure(twice_, "(:constraints (" + broken + "))"), HasSubstr("the constraint"));
  }
}

TEST_F(Validator, FindsThePlanInAPlannersOutput) {
  EXPECT_EQ(pddl::plan_in_output(*tank().pddl,
                                 "parsing (domain d)\n0: (leak)\n1: (leak)\nbetter:\n"
                                 "step    0: DRAIN A\n        1: DRAIN A\n(took 3 s)\n"),
            twice_);
}

}  // namespace
}  // namespace ltlrace::test
