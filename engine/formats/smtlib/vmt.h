// Transition systems in VMT-LIB: SMT-LIB whose annotations mark the parts of a system.
#pragma once

#include <string>
#include <string_view>

#include "engine/formats/input.h"
#include "support/source.h"

namespace ltlrace {

bool recognise_vmt(std::string_view text);

/// A model is a finite run that breaks an invariant or an LTLf property. Where the file has none
/// and the options have a property, it is any run.
Input read_vmt(const Source& source, const ReadOptions& options);

/// The problem's transition system, after the passes that keep the lengths of its models.
std::string write_vmt(Problem& problem);

}  // namespace ltlrace
