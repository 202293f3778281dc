// The choices that a user can make for a strategy, and the one table that lists them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace ltlrace {

/// Options as a user gave them, by name.
using OptionValues = std::map<std::string, std::string>;

struct OptionInfo {
  std::string_view name;
  /// The strategies that have it. Empty for all.
  std::vector<std::string_view> strategies;
  /// The default comes first. If the option is a number, only that is listed.
  std::vector<std::string_view> values;
  std::string_view help;
  /// For a switch in a group: the option, `all` or `none`, that gives its default.
  std::string_view group = {};
  /// For a number: its range. Otherwise both are 0.
  std::uint64_t least = 0;
  std::uint64_t most = 0;
  /// False if its technique has been deleted. It is then only accepted.
  bool has_effect = true;

  bool is_number() const { return most > 0; }
  bool belongs_to(std::string_view strategy) const;
  /// `on, off`, or `1 to 16`.
  std::string describe_values() const;
};

/// A name has several rows where its default or its meaning depends on the strategy. The solvers'
/// own options are not listed: each solver knows those.
std::span<const OptionInfo> option_table();

/// The row of that option for the strategy, or null.
const OptionInfo* find_option(std::string_view strategy, std::string_view name);

/// The value in its usual spelling: `on` for `true`, `7` for `007`. Throws InputError, with a
/// suggestion, if the strategy has no such option or the option no such value.
std::string checked_value(std::string_view strategy, const std::string& name,
                          const std::string& value);

/// The value of each of a strategy's options for one run. Asking for any other name is a fault.
/// Only strategies read these: a library takes a struct of its own, which the strategy fills in.
class Options {
 public:
  /// `given` holds only what `checked_value` has returned; other names are ignored.
  explicit Options(std::string_view strategy, const OptionValues& given = {}, bool certify = false);

  /// An UNSAT is wanted only with a `Proof`, so reasoning that none can express is left out.
  bool certify() const { return certify_; }
  bool has(std::string_view name) const { return values_.contains(name); }
  const std::string& value(std::string_view name) const { return values_.at(name); }
  bool is(std::string_view name, std::string_view value) const { return values_.at(name) == value; }
  bool on(std::string_view name) const { return is(name, "on"); }
  std::size_t number(std::string_view name) const { return std::stoul(values_.at(name)); }

 private:
  std::map<std::string_view, std::string> values_;
  bool certify_;
};

}  // namespace ltlrace
