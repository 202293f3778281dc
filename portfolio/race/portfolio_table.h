// [portfolios.NAME]: a race that has a name, and a schedule for its members.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "portfolio/race/race_config.h"
#include "support/toml_value.h"

namespace ltlrace::portfolio {

/// The configurations that the table lists, as they are written.
std::vector<std::string> listed_members(const TomlValue& table);

/// Its name is `table.key()`. Throws InputError, with the place.
RaceConfig read_portfolio(const TomlValue& table, const Definitions& defined);
/// The same, where `expand` gives the configurations that a member's name stands for.
RaceConfig read_portfolio_with(
    const TomlValue& table,
    const std::function<std::vector<RaceConfig>(const std::string&)>& expand);

/// The text of portfolio.toml, which defines `portfolio`.
std::string_view default_portfolio_text();

}  // namespace ltlrace::portfolio
