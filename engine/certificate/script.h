// A certificate as an SMT-LIB 2 script: a stored format (docs/reference/certificates.md).
#pragma once

#include <string>
#include <string_view>

#include "engine/certificate/obligations.h"

namespace ltlrace::certificate {

/// `proof` says in a comment how the invariant was found.
std::string write_script(Tableau& tableau, const Certificate& certificate,
                         const std::string& proof);

struct ScriptReading {
  Certificate certificate;
  /// Why the script is refused. If empty, it holds nothing but its two definitions, or else it is
  /// what `write_script` makes of them, but for comments and blanks.
  std::string objection = {};
};

/// Throws InputError, with `name` and the place, for text that is no script with the definitions.
ScriptReading read_script(Tableau& tableau, std::string_view bytes, const std::string& name);

}  // namespace ltlrace::certificate
