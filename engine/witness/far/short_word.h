// A short word that no formula of a given depth can tell from a witness with loops.
#pragma once

#include "engine/witness/far/atoms.h"

namespace ltlrace::witness {

/// For each state, the truth of each atom.
using ShortWord = std::vector<std::vector<Truth>>;

/// Cuts each loop into stretches in which all iterations give the atoms the same truth values, and
/// keeps at most `copies` iterations of each. Nothing if the word would still be too long.
std::optional<ShortWord> short_word(const std::vector<Segment>& segments, FarAtoms& atoms,
                                    std::uint64_t copies);

}  // namespace ltlrace::witness
