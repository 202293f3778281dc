// Between the installed interface, ltlrace::v1, and the components, which are free to change.
#pragma once

#include <optional>
#include <stop_token>

#include "engine/formats/input.h"
#include "ltlrace/cancellation.h"
#include "ltlrace/error.h"
#include "ltlrace/formula.h"
#include "results/file/error.h"
#include "support/error.h"

namespace ltlrace::library {

/// Calls `action`, and throws the interface's Error in place of the components' own.
template <typename Action>
auto translating_errors(Action action) {
  try {
    return action();
  } catch (const InputError& error) {
    throw v1::Error(error.what());
  } catch (const results::Error& error) {
    throw v1::Error(error.what());
  }
}

ReadOptions to_internal(const v1::ParseOptions& options);
v1::Verdict to_public(Verdict verdict);
std::stop_token token_of(const std::optional<v1::Cancellation>& cancellation);

/// The program that was built or installed with this library. Throws v1::Error if there is none.
std::string find_worker();

}  // namespace ltlrace::library
