// What the three kinds of model have in common when a log is checked.
#pragma once

#include <memory>

#include "library/questions/conformance/conformance.h"

namespace ltlrace::conformance {

struct Fault {
  // Events count from 0, and their number stands for the end of the case.
  std::size_t event = 0;
  std::size_t evident = 0;
  std::string constraint = {};
  std::string reason = {};
};

/// What is found in one case.
struct Findings {
  /// Otherwise nobody will read a fault's place or text.
  bool explain = false;
  std::optional<Fault> first = {};
  /// Why something is unchecked. Empty if nothing is.
  std::string obstacle = {};

  void add(Fault fault) {
    if (!first || fault.evident < first->evident) first = std::move(fault);
  }
};

class Judge {
 public:
  virtual ~Judge() = default;

  virtual const logs::Schema& schema() const = 0;
  virtual void judge(const logs::Case& record, Findings& findings) = 0;
  /// Over the cases so far.
  virtual std::vector<ConstraintCounts> counts() const = 0;
  /// After the last case.
  virtual void conclude(const std::string& /*log*/, const logs::WarningSink& /*warn*/) const {}
};

// Each passes on the model's warnings, and throws InputError.
std::unique_ptr<Judge> formula_judge(std::string_view text, const ReadOptions& options,
                                     const logs::WarningSink& warn);
std::unique_ptr<Judge> declare_judge(std::string_view text, const ReadOptions& options,
                                     const logs::WarningSink& warn);
std::unique_ptr<Judge> net_judge(std::string_view text, const ReadOptions& options, bool strict,
                                 const logs::WarningSink& warn);

enum class ModelKind : std::uint8_t { Formula, Declare, Net };

/// Throws InputError if an option is not for that kind.
ModelKind kind_of_model(std::string_view text, const ReadOptions& options, bool strict);

}  // namespace ltlrace::conformance
