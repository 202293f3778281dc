#include <fcntl.h>
#include <fmt/format.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <exception>
#include <system_error>

#include "cli/commands/all.h"
#include "cli/framework/arguments.h"
#include "cli/framework/help.h"
#include "cli/framework/reference.h"
#include "engine/error.h"
#include "engine/smt/backend.h"
#include "library/calls/relay.h"
#include "library/calls/server.h"
#include "library/questions/soundness/soundness.h"
#include "portfolio/worker/worker.h"
#include "results/file/error.h"
#include "support/error.h"
#include "support/suggestion.h"

namespace ltlrace::cli {
namespace {

using Words = std::vector<std::string>;

Exit print(const std::string& text) {
  std::fputs(text.c_str(), stdout);
  return Exit::Done;
}

Exit fail(Exit status, const std::string& message) {
  std::fputs(fmt::format("ltlrace: {}\n", message).c_str(), stderr);
  return status;
}

std::string versions() {
  return fmt::format("ltlrace {}\nZ3 {}\ncvc5 {}\nCaDiCaL {}\n", LTLRACE_VERSION,
                     version(Backend::Z3), version(Backend::Cvc5), version(Backend::Cadical));
}

Command find_command(const std::string& name) {
  Words names;
  for (const Command& command : commands()) {
    if (command.name == name) return command;
    names.push_back(command.name);
  }
  throw InputError(fmt::format("there is no command '{}'{}\nSee `ltlrace --help`.", name,
                               suggestion(name, names)));
}

Exit dispatch(const Words& words) {
  if (words.empty()) {
    std::fputs(overview(commands()).c_str(), stderr);
    return Exit::BadInput;
  }
  const std::string& first = words.front();
  // A worker is started for every timed run, so it skips the parser.
  if (first == "worker") portfolio::serve(Words(words.begin() + 1, words.end()));
  if (first == soundness::worker_command) soundness::serve(Words(words.begin() + 1, words.end()));
  if (first == library::call_command) library::serve_calls(Words(words.begin() + 1, words.end()));
  if (first == library::relay_command) library::serve_relay(Words(words.begin() + 1, words.end()));
  if (first == "--help" || first == "-h" || first == "help") {
    return print(words.size() > 1 ? help(find_command(words[1])) : overview(commands()));
  }
  if (first == "--version") return print(versions());
  if (first == "--man-page") return print(man_page(commands()));
  if (first == "--reference") return print(reference_page(words.back(), commands()));
  if (first == "--bash-completion") return print(bash_completion(commands()));
  const Command command = find_command(first);
  const auto arguments = parse_arguments(command, Words(words.begin() + 1, words.end()));
  return arguments ? command.run(*arguments) : print(help(command));
}

// Output that was lost must not pass for success. A reader that has left, like `head`, is no loss.
Exit check_output(Exit status) {
  if ((std::fflush(stdout) == 0 && std::ferror(stdout) == 0) || errno == EPIPE) return status;
  return fail(status == Exit::Done ? Exit::BadInput : status,
              fmt::format("cannot write the output: {}", std::strerror(errno)));
}

// Otherwise the next file that we open would become that stream. Output to a closed stdout still
// fails, while messages to a closed stderr are dropped.
void occupy_closed_streams() {
  for (const int stream : {0, 1, 2}) {
    if (fcntl(stream, F_GETFD) < 0) open("/dev/null", stream == 2 ? O_WRONLY : O_RDONLY);
  }
}

// oneTBB reports a thread that it cannot start by a plain runtime_error, with errno's text.
Exit fail_by_fault(const std::exception& error) {
  const std::string_view what = error.what();
  for (const int shortage : {EMFILE, ENFILE, EAGAIN}) {
    if (!what.ends_with(std::strerror(shortage))) continue;
    return fail(Exit::Fault, fmt::format("{}\nRaise `ulimit -{}`, or lower -j.", what,
                                         shortage == EAGAIN ? 'u' : 'n'));
  }
  return fail(Exit::Fault, fmt::format("internal fault: {}", what));
}

// oneTBB's threads start one another, where nothing of ours can catch the failure.
[[noreturn]] void exit_on_uncaught() {
  try {
    if (const auto uncaught = std::current_exception()) std::rethrow_exception(uncaught);
  } catch (const std::exception& error) {
    std::_Exit(static_cast<int>(fail_by_fault(error)));
  } catch (...) {
    std::abort();
  }
  std::abort();
}

Exit run(const Words& words) {
  try {
    return check_output(dispatch(words));
  } catch (const InputError& error) {
    return fail(Exit::BadInput, error.what());
  } catch (const v1::Error& error) {
    return fail(Exit::BadInput, error.what());
  } catch (const results::Error& error) {
    return fail(Exit::BadInput, error.what());
  } catch (const Unsupported& error) {
    return fail(Exit::BadInput, error.what());
  } catch (const std::bad_alloc&) {
    return fail(Exit::Fault, "out of memory");
  } catch (const std::exception& error) {
    if (std::ferror(stdout) != 0) return check_output(Exit::Done);
    return fail_by_fault(error);
  }
}

}  // namespace
}  // namespace ltlrace::cli

int main(int argc, char** argv) {
  ltlrace::cli::occupy_closed_streams();
  std::set_terminate(ltlrace::cli::exit_on_uncaught);
  // A write past `ulimit -f` then fails like one to a full disk, and is undone and reported.
  std::signal(SIGXFSZ, SIG_IGN);
  const auto status = static_cast<int>(ltlrace::cli::run({argv + (argc > 0 ? 1 : 0), argv + argc}));
#ifdef NDEBUG
  // The libraries' destructors take a millisecond. Other builds need them, for the leak sanitizer.
  std::fflush(nullptr);
  std::_Exit(status);
#else
  return status;
#endif
}
