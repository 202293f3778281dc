// No text is a certificate for a formula that has a model.
#include "engine/certificate/check.h"
#include "engine/certificate/script.h"
#include "engine/error.h"
#include "engine/logic/features.h"
#include "engine/syntax/parse.h"
#include "fuzz/fuzzer.h"
#include "support/error.h"

namespace {

// The seeds are certificates for the same with an odd goal.
constexpr std::string_view reachable_goal = "x = 0 & G(wnext(x) = x + 2) & F(x = 10)";
/// A deeper induction, or a term beyond linear arithmetic, only keeps the solver busy.
constexpr std::int64_t deepest_fuzzed = 8;

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) try {
  using namespace ltlrace;
  const std::string script = fuzz::text_of(data, size);
  Problem problem = parse(reachable_goal);
  certificate::Tableau tableau(problem);
  const certificate::ScriptReading read = certificate::read_script(tableau, script, "input");
  if (!read.objection.empty() || read.certificate.depth > deepest_fuzzed ||
      features_of(read.certificate.invariant).incomplete())
    return 0;
  Effort effort;
  if (check_certificate(problem, script, "input", effort).status == CheckStatus::Accepted)
    std::abort();
  return 0;
} catch (const ltlrace::InputError&) {
  return 0;
} catch (const ltlrace::Unsupported&) {
  return 0;
}
