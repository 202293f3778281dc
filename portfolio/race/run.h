// From a configuration and a formula to the result: the entry point of this component.
#pragma once

#include <functional>

#include "portfolio/race/race_config.h"

namespace ltlrace::portfolio {

/// Parses the formula within the limits. The reply has its `info`, or says why not.
Result inspect(const Query& query, const Setup& setup);

/// Has a worker check a JSON model of the formula. The status is Wrong if the model is false, and
/// BadInput if it cannot be read. Unless `witness_checked` is set, the detail says why not.
Reply check_model(Query query, std::string_view model, const Setup& setup);

/// Has a worker write the formula in another format. The text is the reply's `witness`. If that is
/// empty, the reply says why: its status is Unknown if the format cannot express the formula.
Reply translate(Query query, const std::string& format, const Setup& setup);

/// The name and version that the solver program of `config` gives, in a worker, once it has taken
/// the configuration's options. Throws InputError, with the solver's message, if it does not.
std::string identify_backend(const Config& config, const std::string& worker);

/// Races the configuration. If `on_parsed` is given, it is called once the formula has been read,
/// which a race of outside solvers alone does not do.
Result run(const RaceConfig& config, const Query& query, const Setup& setup,
           const std::function<void(const FormulaInfo&)>& on_parsed = {});

}  // namespace ltlrace::portfolio
