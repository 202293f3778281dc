#include "portfolio/outside/output.h"

#include <algorithm>
#include <sstream>

#include "portfolio/outside/pattern.h"

namespace ltlrace::portfolio {
namespace {

constexpr std::size_t longest_line = 4096;
constexpr std::size_t batch_size = 16384;

struct StreamContent {
  Answers answers;
  /// One for each column.
  std::vector<std::string> cells;
  std::string last_line;
  /// The first line that matches `error`, and whether a verdict follows it.
  std::string error_line = {};
  bool verdict_after_error = false;

  bool has_verdict() const { return answers.sat || answers.unsat; }
};

/// A pattern is many times faster on a batch of lines than on each of them, and most batches match
/// nothing.
class LineScanner {
 public:
  LineScanner(const OutsideSolver& solver, const std::string& error)
      : sat_(solver.sat.pattern),
        unsat_(solver.unsat.pattern),
        unknown_(solver.unknown.pattern),
        error_(error) {
    for (const auto& column : solver.columns) columns_.emplace_back(column.second);
    content_.cells.resize(columns_.size());
  }

  void read(std::string_view bytes) {
    while (true) {
      const std::size_t end = bytes.find('\n');
      if (!broken_) line_ += bytes.substr(0, std::min(end, longest_line - line_.size()));
      if (end == std::string_view::npos) return;
      end_line();
      bytes.remove_prefix(end + 1);
    }
  }

  /// Half a line could pass for another answer: `SAT` is the end of `UNSAT`.
  void drop_line() {
    line_.clear();
    broken_ = true;
  }

  StreamContent finish() {
    end_line();
    scan_batch();
    return content_;
  }

 private:
  void end_line() {
    broken_ = false;
    if (line_.ends_with('\r')) line_.pop_back();
    const std::string_view text = line_.c_str();  // A NUL would hide the rest of the batch.
    if (!text.empty()) batch_.append(batch_.empty() ? "" : "\n").append(text);
    line_.clear();
    if (batch_.size() >= batch_size) scan_batch();
  }

  void scan_batch() {
    if (batch_.empty()) return;
    const Answers& seen = content_.answers;
    const bool failed = !content_.error_line.empty();
    if (((failed || !seen.sat) && sat_.matches(batch_)) ||
        ((failed || !seen.unsat) && unsat_.matches(batch_)) ||
        (!failed && error_.matches(batch_)) || (!seen.unknown && unknown_.matches(batch_))) {
      for (const std::string& line : lines()) classify(line);
    }
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      if (columns_[i].matches(batch_)) read_cell(columns_[i], content_.cells[i]);
    }
    content_.last_line = batch_.substr(batch_.rfind('\n') + 1);
    batch_.clear();
  }

  std::vector<std::string> lines() const {
    std::vector<std::string> all;
    std::istringstream text(batch_);
    for (std::string line; std::getline(text, line);) all.push_back(line);
    return all;
  }

  /// `SAT` is part of `UNSAT`, so the more specific patterns go first.
  void classify(const std::string& line) {
    const bool failed = !content_.error_line.empty();
    if (error_.matches(line)) {
      if (!failed) content_.error_line = line;
    } else if (unsat_.matches(line)) {
      content_.answers.unsat = true;
      content_.verdict_after_error |= failed;
    } else if (unknown_.matches(line)) {
      content_.answers.unknown = true;
    } else if (sat_.matches(line)) {
      content_.answers.sat = true;
      content_.verdict_after_error |= failed;
    }
  }

  void read_cell(const Pattern& pattern, std::string& cell) const {
    for (std::vector<std::string> rest = lines(); !rest.empty(); rest.pop_back()) {
      if (const auto group = pattern.first_group(rest.back())) return void(cell = *group);
    }
  }

  Pattern sat_, unsat_, unknown_, error_;
  std::vector<Pattern> columns_;
  std::string line_;
  bool broken_ = false;
  std::string batch_;
  StreamContent content_;
};

/// One past the brace that closes the object at `open`, or the end of the text.
std::size_t end_of_object(std::string_view text, std::size_t open) {
  std::size_t depth = 0;
  bool in_string = false;
  for (std::size_t at = open; at < text.size(); ++at) {
    if (text[at] == '"') {
      in_string = !in_string;
    } else if (in_string) {
      if (text[at] == '\\') ++at;
    } else if (text[at] == '{') {
      ++depth;
    } else if (text[at] == '}' && --depth == 0) {
      return at + 1;
    }
  }
  return text.size();
}

StreamContent read_stream(const OutsideSolver& solver, const Spool& stream,
                          const std::string& error, bool complete) {
  if (stream.empty()) return {{}, std::vector<std::string>(solver.columns.size()), {}};
  LineScanner scanner(solver, error);
  stream.read([&](std::string_view block) { scanner.read(block); }, [&] { scanner.drop_line(); });
  if (!complete) scanner.drop_line();
  return scanner.finish();
}

/// A solver that has printed that it gave up has no verdict by its exit status.
void add_exit_status(const OutsideSolver& solver, int status, Answers& answers) {
  const auto means = [&](const AnswerSigns& signs) {
    return std::ranges::count(signs.exit_statuses, status) != 0;
  };
  if (answers.unknown && !answers.sat && !answers.unsat) return;
  answers.sat |= means(solver.sat);
  answers.unsat |= means(solver.unsat);
  answers.unknown |= means(solver.unknown);
}

std::string find_model(const Spool& stream) {
  std::string text;
  // No JSON holds a NUL, so a model that lost its middle is never read as a shorter one.
  stream.read([&](std::string_view block) { text += block; }, [&] { text += '\0'; });
  std::string_view model;
  for (std::size_t at = text.find('{'); at != std::string::npos; at = text.find('{', at)) {
    const std::size_t key = text.find_first_not_of(" \t\r\n", at + 1);
    const std::size_t end =
        key != std::string::npos && text[key] == '"' ? end_of_object(text, at) : at + 1;
    const std::string_view object = std::string_view(text).substr(at, end - at);
    if (object.find("\"states\"") != std::string_view::npos) model = object;
    at = end;
  }
  return std::string(model);
}

}  // namespace

SolverOutput read_output(const OutsideSolver& solver, const Spool& output, const Spool& errors,
                         std::optional<int> exit_status, bool given_smtlib) {
  const std::string error = solver.error.value_or(given_smtlib ? R"(^\(error)" : "");
  const StreamContent out = read_stream(solver, output, error, exit_status.has_value());
  const StreamContent err = read_stream(solver, errors, error, exit_status.has_value());
  SolverOutput read = {
      .answers = out.answers, .last_line = out.last_line, .unread_bytes = output.dropped()};
  if (solver.answers_on_stderr) {
    read.answers.sat |= err.answers.sat;
    read.answers.unsat |= err.answers.unsat;
    read.answers.unknown |= err.answers.unknown;
    read.unread_bytes += errors.dropped();
  } else {
    read.missed_on_stderr = err.answers.any();
  }
  if (exit_status) add_exit_status(solver, *exit_status, read.answers);
  for (const StreamContent* stream : {&out, &err}) {
    const bool answered_first = stream->has_verdict() && !stream->verdict_after_error &&
                                (stream == &out || solver.answers_on_stderr);
    if (stream->error_line.empty() || answered_first || !(read.answers.sat || read.answers.unsat))
      continue;
    read.error_line = stream->error_line;
    read.answers = {};
  }
  for (std::size_t i = 0; i < solver.columns.size(); ++i) {
    const std::string& cell = out.cells[i].empty() ? err.cells[i] : out.cells[i];
    if (!cell.empty()) read.cells.emplace_back(solver.columns[i].first, cell);
  }
  if (solver.prints_witness && exit_status && solver.is_planner()) {
    // Only the domain tells which lines are steps. The first line sets this apart from JSON.
    read.model = "; output\n";
    output.read([&](std::string_view block) { read.model += block; }, [&] { read.model += '\n'; });
  } else if (solver.prints_witness && exit_status) {
    read.model = find_model(output);
    if (read.model.empty() && solver.answers_on_stderr) read.model = find_model(errors);
  }
  return read;
}

}  // namespace ltlrace::portfolio
