#include "benchmarks/run/instance_loader.h"

#include <algorithm>

#include "portfolio/process/input_file.h"
#include "support/error.h"

namespace ltlrace::benchmarks {

std::shared_ptr<const std::string> InstanceLoader::load(const Instance& instance,
                                                        const std::vector<int>& cores,
                                                        const portfolio::Stop& stop) const {
  const auto make = [&] {
    return std::make_shared<const std::string>(
        instance.file != nullptr ? portfolio::read_input_file(instance.file->path)
                                 : generate_text(*instance.family, instance.n, cores, &stop));
  };
  if (!instance.needs_program()) return make();
  const std::shared_ptr<Entry> entry = entry_for(instance.name());
  const std::scoped_lock lock(entry->mutex);
  try {
    if (!entry->text && entry->error.empty()) entry->text = make();
  } catch (const InputError& error) {
    entry->error = error.what();
    stop.wait(signal_delay);
  }
  if (!entry->text) throw InputError(entry->error);
  return entry->text;
}

std::shared_ptr<InstanceLoader::Entry> InstanceLoader::entry_for(const std::string& name) const {
  const std::scoped_lock lock(mutex_);
  const auto known = std::ranges::find(recent_, name, &Entry::name);
  if (known != recent_.end()) return *known;
  if (recent_.size() >= capacity_) recent_.pop_front();
  recent_.push_back(std::make_shared<Entry>());
  recent_.back()->name = name;
  return recent_.back();
}

}  // namespace ltlrace::benchmarks
