// A figure, in the languages of the programs that draw it. Texts stay text in both.
#pragma once

#include <cstdint>
#include <string>

#include "results/figures/layout.h"

namespace ltlrace::results {

enum class ImageFormat : std::uint8_t { Pdf, Svg, Png };

/// A script on which gnuplot prints the image. A PNG has 300 dots an inch.
std::string to_gnuplot(const Figure& figure, ImageFormat format);

/// A `tikzpicture`, for a document that uses the package pgfplots.
std::string to_pgfplots(const Figure& figure);

}  // namespace ltlrace::results
