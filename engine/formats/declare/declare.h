// Declare models with data, in the .decl format of RuM and Declare4Py.
#pragma once

#include <string_view>

#include "engine/formats/declare/meaning.h"
#include "engine/formats/input.h"
#include "support/source.h"

namespace ltlrace {

bool recognise_declare(std::string_view text);

/// The models are the traces that keep every constraint, with one event in each state. Each
/// constraint is one of the problem's conjuncts.
Input read_declare(const Source& source, const ReadOptions& options);

/// The same problem, without the property, and with each constraint on its own.
declare::Meaning read_declare_meaning(const Source& source, const ReadOptions& options);

/// The model as it bears on recorded events, which may have any activity, and any value or none for
/// an attribute. A condition holds only if it does whatever the missing values are. The property
/// is `input.property`, and the problem's own formula means nothing.
declare::Meaning read_declare_for_logs(const Source& source, const ReadOptions& options);

}  // namespace ltlrace
