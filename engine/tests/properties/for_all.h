// Properties of random formulas. scripts/crosscheck runs them for longer, through these variables:
//   LTLRACE_SEED       another seed
//   LTLRACE_FORMULAS   how many formulas each property gets
//   LTLRACE_CONFIGS    only the configurations whose names hold one of these words: `z3,tree`
//   LTLRACE_SAMPLE     how many of those each formula gets, drawn anew for each
//   LTLRACE_MILLISECONDS   the CPU time that one run may take
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "engine/config.h"
#include "engine/tests/properties/formulas.h"

namespace ltlrace::test {

/// What is wrong with a case. Empty if nothing is.
using Property = std::function<std::string(const Case&)>;

int setting(const char* name, int otherwise);
/// Fails the test with the simplest case that it finds to lack the property.
void for_all(Shape shape, int formulas, const Property& property);
inline void for_all(std::initializer_list<Shape> shapes, int formulas, const Property& property) {
  for (const Shape shape : shapes) for_all(shape, formulas, property);
}
/// The same for a property that draws its own case, which is then not shrunk.
void for_all_seeds(int count, const std::function<std::string(std::uint64_t seed)>& property);
std::vector<Config> chosen_configs();
/// Those, and each once more with its other way of reading arrays or bit-vectors.
std::vector<Config> chosen_variants();

}  // namespace ltlrace::test
