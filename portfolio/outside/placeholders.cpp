#include "portfolio/outside/placeholders.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <vector>

#include "portfolio/outside/pattern.h"
#include "support/error.h"
#include "support/suggestion.h"

namespace ltlrace::portfolio {

std::string fill_placeholders(std::string_view text, const Placeholders& values) {
  std::string filled;
  std::size_t done = 0;
  for (std::size_t open = text.find('{'); open != std::string_view::npos;
       open = text.find('{', open + 1)) {
    const std::size_t close = text.find_first_of("{}", open + 1);
    if (close == std::string_view::npos || text[close] == '{') continue;
    const auto found = values.find(text.substr(open + 1, close - open - 1));
    if (found == values.end() || (open > 0 && text[open - 1] == '$')) continue;
    filled.append(text, done, open - done).append(found->second);
    done = close + 1;
  }
  return filled.append(text, done);
}

bool has_placeholder(std::string_view text, const std::string& name) {
  return fill_placeholders(text, {{name, ""}}).size() != text.size();
}

void check_placeholders(const std::string& word, const Placeholders& values) {
  if (word.find('\n') != std::string::npos) return;
  const auto name =
      Pattern("^[-A-Za-z0-9_.:=]*[{]([A-Za-z_][A-Za-z0-9_]*)[}][A-Za-z]*$").first_group(word);
  if (!name || values.contains(*name)) return;
  std::vector<std::string> known;
  for (const auto& value : values) known.push_back(value.first);
  throw InputError(fmt::format("'{{{}}}' is no placeholder{}\nThe placeholders here are: {{{}}}",
                               *name, suggestion(*name, known), fmt::join(known, "}, {")));
}

}  // namespace ltlrace::portfolio
