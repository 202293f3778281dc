// A plan that the validator accepts is a run of the grounded problem too, whether it is given alone
// or among a planner's other output.
#include "engine/formats/format.h"
#include "engine/formats/pddl/plans.h"
#include "engine/pddl/plan_text.h"
#include "engine/witness/check.h"
#include "fuzz/fuzzer.h"
#include "support/error.h"

namespace ltlrace {
namespace {

// The seeds are plans for this.
constexpr std::string_view two_jugs = R"(
  (define (domain jugs) (:requirements :typing :numeric-fluents :negative-preconditions)
    (:types jug) (:predicates (sealed ?j - jug)) (:functions (level ?j - jug))
    (:action fill :parameters (?j - jug)
      :precondition (and (not (sealed ?j)) (< (level ?j) 4)) :effect (increase (level ?j) 1.5))
    (:action pour :parameters (?a ?b - jug) :precondition (>= (level ?a) 1)
      :effect (and (decrease (level ?a) 1) (increase (level ?b) 1)))
    (:action seal :parameters (?j - jug) :effect (sealed ?j)))
  (define (problem two) (:domain jugs) (:objects red blue - jug)
    (:init (= (level red) 0) (= (level blue) 0))
    (:goal (and (sealed red) (>= (level blue) 1)))
    (:constraints (always (<= (level blue) 3))) (:metric minimize (level red))))";

void check_plan(Input& input, const std::string& text) try {
  const Source plan("input", text);
  if (!pddl::validate(*input.pddl, plan).failure.empty()) return;
  const CheckResult result = check_witness(input.problem, witness_of_valid_plan(input, plan),
                                           [](Term) { return std::nullopt; });
  fuzz::require_same("", result.status == CheckStatus::Accepted ? "" : "no run: " + result.detail);
} catch (const InputError&) {
  return;
}

}  // namespace
}  // namespace ltlrace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace ltlrace;
  static Input input = read_input(two_jugs, {.from = "pddl"});
  const std::string text = fuzz::text_of(data, size);
  check_plan(input, text);
  check_plan(input, pddl::plan_in_output(*input.pddl, text));
  return 0;
}
