// What a worker and its piped solvers say to each other, kept for the log of the run.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "engine/smt/piped/channel.h"

namespace ltlrace::portfolio {

/// Opens channels that also append to the file as they go, so that it is whole if the worker is
/// killed.
ChannelOpener recording(ChannelOpener open, const std::string& path);

/// From the bytes of that file, an SMT-LIB script for each process of the solver, with its
/// responses as comments. The one that was spoken to last comes last.
std::vector<std::string> dialogues_in(std::string_view bytes);

}  // namespace ltlrace::portfolio
