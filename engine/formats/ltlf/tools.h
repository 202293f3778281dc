// Propositional LTLf as Spot, LTLf2DFA and aaltaf write it. Each tool has a file of its own.
#pragma once

#include <string>
#include <string_view>

#include "engine/formats/input.h"
#include "support/source.h"

namespace ltlrace {

// A recogniser looks for spellings that the tool has and our own syntax lacks. A writer gives one
// line, with the same models but for names that the tool cannot spell.

bool recognise_spot(std::string_view text);
Input read_spot(const Source& source, const ReadOptions& options);
std::string write_spot(Problem& problem);

bool recognise_ltlf2dfa(std::string_view text);
Input read_ltlf2dfa(const Source& source, const ReadOptions& options);
std::string write_ltlf2dfa(Problem& problem);

bool recognise_aaltaf(std::string_view text);
Input read_aaltaf(const Source& source, const ReadOptions& options);
std::string write_aaltaf(Problem& problem);

}  // namespace ltlrace
