// What a Term points to, and its text.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "library/interface/access.h"

namespace ltlrace::v1 {

/// Its text is `open`, then the operands with `between` them, then `close`.
struct Term::Node {
  std::string open;
  /// Before the second operand, the third, and so on. The last serves for all further ones.
  std::vector<std::string> between = {};
  std::string close = {};
  std::vector<std::shared_ptr<const Node>> operands = {};
  /// The one that it is or applies, or those that it binds.
  std::vector<Symbol> symbols = {};
  bool binds = false;
  /// What else the text names: a literal's type, or the name of Term::named.
  std::optional<Type> type = {};
  std::optional<std::string> named = {};
};

}  // namespace ltlrace::v1

namespace ltlrace::library {

/// In braces unless it can do without. Throws v1::Error for a name that no text can hold.
std::string name_text(const std::string& name);
std::string type_text(const v1::Type& type);

}  // namespace ltlrace::library
