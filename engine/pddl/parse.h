// Reads the text of PDDL 2.1 without time, and the hard constraints of PDDL3.
#pragma once

#include <memory>
#include <string_view>

#include "engine/pddl/model.h"

namespace ltlrace::pddl {

/// Which definitions a text has, however ill-formed it is. In linear time.
struct Definitions {
  bool domain = false;
  bool problem = false;
};

Definitions definitions_in(std::string_view text);

/// `domain` is null if the problem's file holds its domain too. Throws InputError.
Model parse_model(std::shared_ptr<const Document> problem, std::shared_ptr<const Document> domain);

}  // namespace ltlrace::pddl
