// Text as editors and shells save it.
#pragma once

#include <string>
#include <string_view>

namespace ltlrace::syntax {

/// `bytes` as valid UTF-8 without a byte-order mark: a view of them if they are that already, else
/// of `buffer`. Reads UTF-16 in either order, and takes all other bytes for Windows-1252. Throws
/// InputError, with `name`, for what is not text.
std::string_view decode(std::string_view bytes, const std::string& name, std::string& buffer);

/// One spelling for names that look the same: composed accents, and plain spaces. `name` must be
/// valid UTF-8.
std::string normalized(std::string_view name);

}  // namespace ltlrace::syntax
