// The right-hand side of a line such as `amount: integer between 1 and 9` or `clerk: Ana, Ben`.
#pragma once

#include <string_view>

#include "engine/formats/declare/model.h"
#include "support/source.h"

namespace ltlrace::declare {

/// `text` is a part of the source's text. Adds the symbolic values to the model. Throws InputError,
/// also for what may be a mistyped range or list.
Domain read_domain(const Source& source, Model& model, std::string_view text);

/// Whether the domain is one value of several words or signs, which may be a list without commas.
bool may_lack_commas(std::string_view text);

/// Throws InputError if a comma of the list may be part of a number, as in `1,000, 2,000`.
void require_plain_commas(const Source& source, std::string_view list);

}  // namespace ltlrace::declare
