#include "benchmarks/run/logs.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>

#include <algorithm>
#include <cctype>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <mutex>

#include "support/error.h"
#include "support/unicode.h"

namespace ltlrace::benchmarks {
namespace {

/// Two of them, with a repetition, fit the 255 bytes of a file name.
constexpr std::size_t longest_part = 110;

bool is_alphanumeric_or(std::string_view others, char c) {
  return std::isalnum(static_cast<unsigned char>(c)) != 0 ||
         others.find(c) != std::string_view::npos;
}

/// As in a URL, but with `~` for a slash. The start of a long text gives way to its hash.
std::string name_part(const std::string& text) {
  std::string part;
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    if (byte >= 0x80 || is_alphanumeric_or(part.empty() ? "_" : "_.,=+-/", c)) {
      part += c == '/' ? '~' : c;
    } else {
      part += fmt::format("%{:02X}", byte);
    }
  }
  if (part.size() <= longest_part) return part;
  const std::string hash = results::digest(text) + "..";
  std::size_t start = part.size() - (longest_part - hash.size());
  while (continues_character(part[start])) ++start;
  return hash + part.substr(start);
}

class LogFile {
 public:
  explicit LogFile(const std::string& path)
      : file_(open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666)) {
    if (!file_) fail();
  }

  void write(std::string_view text) {
    if (!portfolio::write_all(file_.get(), text)) fail();
    if (!text.empty()) at_line_start_ = text.ends_with('\n');
  }

  void line(const std::string& text) { write((at_line_start_ ? "" : "\n") + text + '\n'); }

  void stream(std::string_view title, const portfolio::Spool& spool) {
    if (spool.empty()) return;
    line(fmt::format("--- {}", title));
    spool.read([&](std::string_view block) { write(block); },
               [&] { line(fmt::format("--- {} bytes are left out", spool.dropped())); });
  }

 private:
  [[noreturn]] static void fail() { throw InputError(std::strerror(errno)); }

  portfolio::Descriptor file_;
  bool at_line_start_ = true;
};

}  // namespace

void LogFolder::create() const {
  std::error_code error;
  std::filesystem::create_directories(path_, error);
  if (!error && access(path_.c_str(), W_OK) != 0) error.assign(errno, std::generic_category());
  if (error)
    throw InputError(fmt::format("cannot write logs into '{}': {}", path_, error.message()));
}

std::string LogFolder::save(std::string_view text, const std::string& extension) const {
  // Runs that end at once may save the same text, and each must find it whole.
  static std::mutex saving;
  const std::scoped_lock lock(saving);
  LogFolder(path_ + "/inputs").create();
  std::string path =
      fmt::format("{}/inputs/{}{}", portfolio::real_path(path_), results::digest(text), extension);
  std::error_code absent;
  if (std::filesystem::file_size(path, absent) != text.size()) LogFile(path).write(text);
  return path;
}

std::string LogFolder::replay_line(const portfolio::Transcript& transcript, const Run& run,
                                   std::string_view formula) const {
  const std::string& given = transcript.input_path;
  std::string lasting = given;
  if (transcript.input) {
    const std::size_t dot = given.find('.', given.rfind('/'));
    lasting = save(*transcript.input, dot != std::string::npos ? given.substr(dot) : "");
  } else if (given.starts_with("/proc/")) {
    lasting = run.instance.file != nullptr ? run.instance.file->path : save(formula, "");
  }
  const auto redirected = [&](std::vector<std::string> words) {
    for (std::string& word : words) word = replace_path(word, given, lasting);
    return words;
  };
  return shell_line(redirected(transcript.command), redirected(transcript.environment)) +
         (transcript.reads_input ? " <" + shell_line({lasting}) : "");
}

void LogFolder::write(const Run& run, std::string_view formula, const results::Record& record,
                      const portfolio::Result& result) const try {
  LogFile log(path_ + '/' + log_name(run));
  const std::string why = record.detail.empty() ? "" : " (" + record.detail + ")";
  log.line(fmt::format("{}: {}{}", run.title(), name(record.status), why));
  for (const portfolio::MemberResult& member : result.members) {
    const portfolio::Transcript& transcript = *member.transcript;
    log.line(fmt::format("=== {}: {}, after {:.3f} s", member.name,
                         describe(transcript.termination), member.usage.wall.count()));
    log.line("$ " + replay_line(transcript, run, formula));
    log.stream("stdout", transcript.output);
    log.stream("stderr", transcript.errors);
    for (const std::string& dialogue : transcript.dialogues) {
      log.line("--- the commands to a process of the back end, with its responses as comments");
      log.write(dialogue);
    }
    if (transcript.dialogues.empty() || is_right(record)) continue;
    log.line(fmt::format("$ {} <{}", shell_line(transcript.backend_command),
                         shell_line({save(transcript.dialogues.back(), ".smt2")})));
  }
} catch (const InputError& error) {
  throw InputError(fmt::format("a log in '{}' is lost or cut short: {}", path_, error.what()));
}

std::string log_name(const Run& run) {
  return fmt::format("{}@{}@{}.log", name_part(run.instance.name()),
                     name_part(run.config->race.name), run.repetition);
}

std::string replace_path(std::string text, std::string_view path, std::string_view lasting) {
  for (auto at = text.find(path); at != std::string::npos;
       at = text.find(path, at + lasting.size()))
    text.replace(at, path.size(), lasting);
  return text;
}

std::string shell_line(const std::vector<std::string>& command,
                       const std::vector<std::string>& environment) {
  std::vector<std::string> words = environment;
  if (!words.empty()) words.insert(words.begin(), "env");
  words.insert(words.end(), command.begin(), command.end());
  for (std::string& word : words) {
    const bool plain =
        std::ranges::all_of(word, [](char c) { return is_alphanumeric_or("_.,:=+-/@%", c); });
    if (!plain || word.empty()) word = shell_word(word);
  }
  return fmt::format("{}", fmt::join(words, " "));
}

std::string shell_word(const std::string& text) {
  std::string word = "'";
  for (const char& c : text) word += c == '\'' ? R"('\'')" : std::string_view(&c, 1);
  return word + "'";
}

}  // namespace ltlrace::benchmarks
