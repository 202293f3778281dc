#include "results/report/report.h"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <unordered_map>
#include <unordered_set>

#include "results/file/columns.h"
#include "results/file/verdicts.h"
#include "results/report/charts.h"

namespace ltlrace::results {

// report/page.html with its style and scripts inside, compiled from report/page.cpp.in.
extern const std::string_view report_page;

namespace {

constexpr std::string_view data_mark = "{/* data */}";
constexpr std::string_view report_signature = "<!DOCTYPE html><!-- ltlrace report -->";

// One column. Texts repeat, so each is stored once, and the cells are indices.
class PackedColumn {
 public:
  void add(const std::string& text) {
    const auto [entry, is_new] = index_.try_emplace(text, texts_.size());
    if (is_new) texts_.push_back(text);
    cells_.push_back(entry->second);
  }
  void add(Status status) { add(std::string(name(status))); }
  void add(std::uint64_t count) { cells_.push_back(count); }
  void add(double number) { cells_.push_back(number); }

  template <typename T>
  void add(const std::optional<T>& value) {
    if (value) return add(*value);
    cells_.push_back(nullptr);
  }

  PageJson take() { return {{"texts", std::move(texts_)}, {"cells", std::move(cells_)}}; }

 private:
  std::unordered_map<std::string, std::size_t> index_;
  std::vector<std::string> texts_;
  PageJson cells_ = PageJson::array();
};

template <typename AddCell>
PageJson pack(const std::vector<ResultFile>& files, AddCell add_cell) {
  PackedColumn packed;
  for (const ResultFile& file : files) {
    for (const Record& record : file.records) add_cell(packed, file, record);
  }
  return packed.take();
}

PageJson pack_columns(const ChosenRuns& runs, const std::vector<std::string>& added) {
  const std::vector<ResultFile>& files = runs.files();
  std::unordered_map<const Record*, std::uint64_t> views;
  for (std::size_t i = 0; i < runs.versions().size(); ++i) {
    for (const Record* run : runs.versions()[i].runs) views[run] = i + 1;
  }
  const std::vector<const Record*> latest_runs = runs.latest();
  const std::unordered_set<const Record*> latest(latest_runs.begin(), latest_runs.end());
  PageJson packed;
  packed["view"] = pack(files, [&](auto& out, auto&, auto& run) { out.add(views.at(&run)); });
  packed["isLatest"] = pack(
      files, [&](auto& out, auto&, auto& run) { out.add(std::uint64_t{latest.contains(&run)}); });
  packed["name"] =
      pack(files, [&](auto& out, auto&, auto& run) { out.add(runs.name_in_files(run.config)); });
  packed["file"] = pack(files, [](auto& out, auto& file, auto&) { out.add(file.path); });
  packed["disputed"] = pack(files, [](auto& out, auto&, const Record& record) {
    out.add(std::uint64_t{is_disputed(record)});
  });
  packed["fault"] = pack(files, [](auto& out, auto&, const Record& record) {
    out.add(fault_of(record).value_or(""));
  });
  for (const Column& column : columns()) {
    packed[std::string(column.name)] = pack(files, [&](auto& out, auto&, const Record& record) {
      std::visit([&](auto member) { out.add(record.*member); }, column.member);
    });
  }
  for (std::size_t i = 0; i < added.size(); ++i) {
    packed[fmt::format("added:{}", i)] = pack(files, [&](auto& out, auto&, const Record& record) {
      out.add(std::string(record.added_cell(added[i])));
    });
  }
  return packed;
}

// In JSON a `<` occurs only inside strings, where it can be escaped. So no text ends the script.
std::string script_safe(const PageJson& json) {
  std::string safe;
  for (const char c : json.dump(-1, ' ', false, PageJson::error_handler_t::replace)) {
    safe += c == '<' ? "\\u003c" : std::string_view(&c, 1);
  }
  return safe;
}

}  // namespace

std::string report(const ChosenRuns& runs, const PageOptions& options) {
  const std::vector<std::string> added = added_columns_of(runs.files());
  const std::vector<Metric> metrics = recorded_metrics(runs.files());
  PageJson data = page_charts(runs, metrics, options.spread);
  data.update({{"title", options.title},
               {"baseline", options.baseline},
               {"added", added},
               {"configs", runs.configs()}});
  data["columns"] = pack_columns(runs, added);
  for (const Metric& metric : metrics) {
    const auto column = std::ranges::find(added, metric.key);
    const std::string key =
        column == added.end() ? metric.key : fmt::format("added:{}", column - added.begin());
    data["metrics"].push_back({{"key", key}, {"title", metric.title}, {"unit", metric.unit}});
    if (metric.key == options.metric) data["metric"] = key;
  }
  const std::size_t mark = report_page.find(data_mark);
  return fmt::format("{}\n{}{}{}", report_signature, report_page.substr(0, mark), script_safe(data),
                     report_page.substr(mark + data_mark.size()));
}

bool is_report(const std::string& path) {
  std::string start(report_signature.size(), '\0');
  std::ifstream(path).read(start.data(), static_cast<std::streamsize>(start.size()));
  return start == report_signature;
}

}  // namespace ltlrace::results
