#include "benchmarks/run/lanes.h"

#include "benchmarks/run/scheduler.h"
#include "portfolio/race/tasks.h"

namespace ltlrace::benchmarks {

void on_lanes(const std::vector<int>& cores, std::size_t width, const portfolio::Stop& stop,
              const std::function<void(const std::vector<int>& lane)>& work) {
  allow_descriptors(cores.size());
  const auto step = static_cast<std::ptrdiff_t>(width);
  portfolio::Tasks tasks([&] { stop.request(); });
  tasks.run([&] {
    for (auto first = cores.begin(); cores.end() - first >= step; first += step)
      tasks.start([&work, lane = std::vector(first, first + step)] { work(lane); });
  });
}

}  // namespace ltlrace::benchmarks
