// Arrays for people to read, and the values inside them.
#pragma once

#include <functional>
#include <string>

#include "engine/witness/witness.h"

namespace ltlrace::witness {

/// `[0 := 5, 3 := 7, else 0]`. `scalar` writes each index and each element that is no array. A text
/// that could be taken for the marks round it is put in braces.
std::string array_text(const Value& array, Sort sort,
                       const std::function<std::string(const Value&, Sort)>& scalar);

/// The value with each index, and each element that is no array, replaced. A value that is no
/// array is replaced itself.
Value map_scalars(const Value& value, Sort sort,
                  const std::function<Value(const Value&, Sort)>& replace);

/// Without the indices that lie outside their sort, and with 0 for each other value that does.
Value within_sort(const Value& value, Sort sort, const Witness& witness);

/// The same value with the fewest exceptions. So no default is one that no index has.
Value with_commonest_default(const Value& value, Sort sort, const Witness& witness);

}  // namespace ltlrace::witness
