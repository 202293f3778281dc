#include "generators/family.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "support/error.h"
#include "support/input_size.h"
#include "support/suggestion.h"

namespace ltlrace {

// Each is defined in the file of its name, in families/.
namespace family {
Family counter(), sum(), decay(), series(), recursion(), convergence(), counters(), choice(),
    drift(), phases(), until(), parameter(), chain(), interest(), parity(), affine(),
    conservation(), wraparound(), limit(), stages(), hiring(), hiring_unfair(), planning(),
    bit_counter(), random(), odometer(), turnaround(), program(), rotation(), bubble(), warehouse(),
    multiplier(), gray();
}  // namespace family

std::span<const Family> families() {
  using namespace family;
  static const std::array table = {
      // The paper's.
      counter(),
      sum(),
      decay(),
      series(),
      recursion(),
      convergence(),
      // Satisfiable, with deep models.
      counters(),
      choice(),
      drift(),
      phases(),
      until(),
      parameter(),
      chain(),
      interest(),
      odometer(),
      // Unsatisfiable, by an invariant.
      parity(),
      affine(),
      conservation(),
      wraparound(),
      limit(),
      stages(),
      turnaround(),
      program(),
      rotation(),
      // Over arrays, and over bit-vectors.
      bubble(),
      warehouse(),
      multiplier(),
      gray(),
      // The use cases, and others.
      hiring(),
      hiring_unfair(),
      planning(),
      bit_counter(),
      family::random(),
  };
  return table;
}

const Family& find_family(std::string_view name, std::span<const Family* const> others) {
  std::vector<const Family*> all(others.begin(), others.end());
  for (const Family& family : families()) all.push_back(&family);
  std::vector<std::string_view> names;
  for (const Family* family : all) {
    if (family->name == name) return *family;
    names.push_back(family->name);
  }
  throw InputError(fmt::format("unknown family '{}'{}\nThe families are: {}", name,
                               suggestion(name, names), fmt::join(names, ", ")));
}

std::vector<const Family*> find_families(std::string_view name,
                                         std::span<const Family* const> others) {
  std::vector<const Family*> swept;
  for (const Family* family : others) {
    if (family->name == name) return {family};
    const bool is_new = std::ranges::count(swept, family->name, &Family::name) == 0;
    if (is_new && family->name.starts_with(std::string(name) + ':')) swept.push_back(family);
  }
  return swept.empty() ? std::vector{&find_family(name, others)} : swept;
}

std::string instance_name(const Family& family, std::size_t n) {
  return fmt::format("{}-{}", family.name, n);
}

double text_bound(const Family& family, std::size_t n) {
  return 4096 + (family.growth ? family.growth(static_cast<double>(n)) : 0);
}

void check_size(const Family& family, std::size_t n) {
  if (n < family.least) {
    throw InputError(fmt::format("{0}={1} is too small: the sizes of {0} start at {2}", family.name,
                                 n, family.least));
  }
  if (n > family.most) {
    throw InputError(
        fmt::format("{}={} is past the limit of {} on sizes", family.name, n, family.most));
  }
  if (text_bound(family, n) > static_cast<double>(max_formula_bytes)) {
    throw InputError(fmt::format(
        "{}={} is too large: its text could take {:.0f} MB, past the limit of {} MB", family.name,
        n, std::ceil(text_bound(family, n) / (1 << 20)), max_formula_bytes >> 20));
  }
}

std::string generate(const Family& family, std::size_t n) {
  check_size(family, n);
  return family.formula(n) + '\n';
}

std::string expectation_line(const Family& family) {
  if (!family.verdict) return {};
  return family.verdict == Verdict::Sat ? "# expect: sat\n" : "# expect: unsat\n";
}

}  // namespace ltlrace
