// A model that its worker has yet to write. That happens after the race, and outside its limits, so
// no verdict is lost for the length of its model.
#pragma once

#include <memory>
#include <string>
#include <utility>

#include "portfolio/process/process.h"

namespace ltlrace::portfolio {

/// The worker ends with this object.
class ModelStream {
 public:
  /// `start` is what has been read from the worker already.
  ModelStream(std::shared_ptr<Process> worker, std::string start)
      : worker_(std::move(worker)), start_(std::move(start)) {}

  /// Keeps what the worker needs alive until it has gone.
  void hold(std::shared_ptr<void> needed) { held_ = std::move(needed); }

  /// Passes on the text, once. Returns why it was cut short, or nothing if it is whole.
  std::string read(const Process::Sink& sink, const Stop* stop);

 private:
  std::shared_ptr<void> held_;
  std::shared_ptr<Process> worker_;
  std::string start_;
};

}  // namespace ltlrace::portfolio
