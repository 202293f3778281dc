#include "portfolio/worker/dialogue.h"

#include <fcntl.h>
#include <fmt/format.h>

#include <map>
#include <memory>
#include <utility>

#include "portfolio/process/descriptor.h"
#include "portfolio/process/limits.h"

namespace ltlrace::portfolio {
namespace {

constexpr std::size_t longest_dialogue = 64 * megabyte;

/// Each entry is a zero byte, the number of its process, a blank, and its text.
struct DialogueFile {
  Descriptor file;
  std::size_t processes = 0;
  std::size_t size = 0;

  void append(std::size_t process, std::string_view text) {
    if (size > longest_dialogue) return;
    size += text.size();
    if (size > longest_dialogue) text = "\n; The rest is left out.\n";
    write_all(file.get(), fmt::format("{}{} {}", '\0', process, text));
  }
};

class RecordedChannel final : public Channel {
 public:
  RecordedChannel(std::unique_ptr<Channel> channel, std::shared_ptr<DialogueFile> file)
      : channel_(std::move(channel)), file_(std::move(file)), process_(++file_->processes) {}

  void send(std::string_view text) override {
    unrecorded_ += text;
    channel_->send(text);
  }

  std::string receive() override {
    if (!unrecorded_.empty() && !unrecorded_.ends_with('\n')) unrecorded_ += '\n';
    if (!unrecorded_.empty()) file_->append(process_, std::exchange(unrecorded_, {}));
    std::string response = channel_->receive();
    std::string comment;
    for (const char c : response) {
      if (comment.empty() || comment.ends_with('\n')) comment += "; ";
      comment += c == '\0' || c == '\r' ? ' ' : c;
    }
    file_->append(process_, comment.ends_with('\n') ? comment : comment + '\n');
    return response;
  }

 private:
  std::unique_ptr<Channel> channel_;
  std::shared_ptr<DialogueFile> file_;
  std::size_t process_;
  /// The program cannot have acted on it before we wait for a response.
  std::string unrecorded_;
};

}  // namespace

ChannelOpener recording(ChannelOpener open, const std::string& path) {
  const auto file = std::make_shared<DialogueFile>();
  file->file = Descriptor(::open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC));
  return [open = std::move(open), file](const SolverProgram& program) {
    return std::make_unique<RecordedChannel>(open(program), file);
  };
}

std::vector<std::string> dialogues_in(std::string_view bytes) {
  // For each process, where its last entry is, and its text.
  std::map<std::string_view, std::pair<std::size_t, std::string>> processes;
  for (std::size_t at = bytes.find('\0'); at != std::string_view::npos;) {
    const std::size_t end = bytes.find('\0', at + 1);
    const std::string_view entry = bytes.substr(at + 1, end - at - 1);
    const std::size_t blank = entry.find(' ');
    if (blank != std::string_view::npos) {
      auto& [last, text] = processes[entry.substr(0, blank)];
      last = at;
      text += entry.substr(blank + 1);
    }
    at = end;
  }
  std::map<std::size_t, std::string> ordered;
  for (auto& entry : processes) ordered.insert(std::move(entry.second));
  std::vector<std::string> dialogues;
  dialogues.reserve(ordered.size());
  for (auto& entry : ordered) dialogues.push_back(std::move(entry.second));
  return dialogues;
}

}  // namespace ltlrace::portfolio
