// The paper's data-aware process, with two properties. Each formula is the process and the negation
// of the property, so UNSAT means that the property holds, and a model is a counterexample.
#include "generators/text.h"

namespace ltlrace::family {
namespace {

std::string process(std::size_t n) {
  return fmt::format(R"(sort Job;
sort Person;
enum Status {{ Idle, Interviewing, Deciding, Closed }};
var status : Status;
var job : Job;
var applicant, best : Person;  # Who is interviewed now, and who leads so far.
var seen : Int;

# The database, about which nothing is assumed.
const none : Job;
const nobody, star : Person;
pred applied(Person, Job);
fun ticket(Person) : Int;  # Each person's place in the queue.
fun score(Person) : Real;
fun salary(Person) : Real;
fun budget(Job) : Real;

(status = Idle) & (job = none) & (best = nobody) & (seen = 0)

# A position opens.
& G((status = Idle) -> ((wnext(status) = Interviewing) & (wnext(job) != none)
      & (wnext(best) = nobody) & (wnext(seen) = 0)))

# Each of the {0} applicants is interviewed, and takes the lead if affordable and better.
& G((status = Interviewing) -> (
      (applicant != nobody) & applied(applicant, job) & (ticket(applicant) = seen)
      & (next(job) = job) & (next(seen) = seen + 1)
      & ((seen + 1 < {0}) -> (next(status) = Interviewing))
      & ((seen + 1 >= {0}) -> (next(status) = Deciding))
      & (((salary(applicant) <= budget(job))
            & ((best = nobody) | (score(applicant) > score(best)))
            & (next(best) = applicant))
         | (((salary(applicant) > budget(job))
            | ((best != nobody) & (score(applicant) <= score(best))))
            & (next(best) = best)))))

# The leader, if any, is hired. Then the process may start again.
& G((status = Deciding) -> ((next(status) = Closed) & (next(job) = job)
      & (next(best) = best) & (next(seen) = seen)))
& G((status = Closed) -> ((wnext(status) = Idle) & (wnext(job) = none)
      & (wnext(best) = nobody) & (wnext(seen) = 0)))

)",
                     n);
}

std::string sound_hires(std::size_t n) {
  return process(n) + R"(# The property: an open position is closed in the end, and whoever is hired
# has applied for it, and is within its budget.
& !(G((job != none) -> F(status = Closed))
    & G(((status = Closed) & (best != nobody))
        -> (applied(best, job) & (salary(best) <= budget(job))))))";
}

std::string fair_hires(std::size_t n) {
  return process(n) + R"(# The property: once the star has been interviewed, the job never goes to
# someone with a lower score. It fails, for the star may ask for more than the budget.
& !G(((status = Interviewing) & (applicant = star))
     -> !((status != Closed)
          U ((status = Closed) & (best != nobody) & (score(best) < score(star))))))";
}

}  // namespace

Family hiring() {
  return {
      .name = "hiring",
      .summary = "a hiring process with N applications stays within its budget",
      .verdict = Verdict::Unsat,
      .formula = sound_hires,
  };
}

Family hiring_unfair() {
  return {
      .name = "hiring-unfair",
      .summary = "the same process may pass over the best of N applicants",
      .least = 2,
      .verdict = Verdict::Sat,
      .shortest = [](std::size_t n) { return n + 3; },
      .formula = fair_hires,
  };
}

}  // namespace ltlrace::family
