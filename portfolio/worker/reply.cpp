#include "portfolio/worker/reply.h"

#include <unistd.h>

#include <array>
#include <new>
#include <ostream>
#include <streambuf>

#include "engine/error.h"
#include "engine/smt/piped/channel.h"
#include "portfolio/process/descriptor.h"
#include "portfolio/process/procfs.h"
#include "portfolio/worker/protocol.h"
#include "portfolio/worker/user_programs.h"
#include "support/error.h"

namespace ltlrace::portfolio {
namespace {

void write_or_exit(int fd, std::string_view bytes) {
  if (!write_all(fd, bytes)) _exit(1);
}

class DescriptorBuffer final : public std::streambuf {
 public:
  explicit DescriptorBuffer(int fd) : fd_(fd) { setp(block_.begin(), block_.end()); }

  int sync() override {
    write_or_exit(fd_, {pbase(), pptr()});
    setp(block_.begin(), block_.end());
    return 0;
  }

  int_type overflow(int_type next) override {
    sync();
    return next == traits_type::eof() ? 0 : sputc(traits_type::to_char_type(next));
  }

 private:
  int fd_;
  std::array<char, 65536> block_;
};

}  // namespace

Replier::Replier() : output_(checked(dup(STDOUT_FILENO), "duplicate stdout")) {
  dup2(STDERR_FILENO, STDOUT_FILENO);
}

void Replier::send(Reply reply) const {
  const Message message = {std::move(reply), resident(getpid()).peak};
  write_or_exit(output_, encode_header(message));
  write_or_exit(output_, message.reply.witness);
}

void Replier::finish(Reply reply) const {
  send(std::move(reply));
  _exit(0);
}

void Replier::finish(Reply reply, const std::function<void(std::ostream&)>& model) const {
  write_or_exit(output_, encode_header({std::move(reply), resident(getpid()).peak, true}));
  try {
    DescriptorBuffer buffer(output_);
    std::ostream out(&buffer);
    out.exceptions(std::ios::badbit);
    model(out);
    out.flush();
  } catch (const std::exception& error) {
    write_all(STDERR_FILENO, error.what());
    _exit(1);
  }
  _exit(0);
}

void Replier::guard(const std::function<void()>& work) const {
  try {
    work();
  } catch (const InputError& error) {
    finish({Status::BadInput, error.what()});
  } catch (const Unsupported& error) {
    finish({Status::Unknown, error.what(), UnknownCause::Unsupported});
  } catch (const SolverFailure& error) {
    finish({Status::Error, error.what()});
  } catch (const FalseWitness& error) {
    finish({Status::Wrong, error.what()});
  } catch (const ProgramTimeout& error) {
    finish({Status::Timeout, error.what()});
  } catch (const std::bad_alloc&) {
    finish({Status::Memout, "out of memory"});
  } catch (const std::exception& error) {
    finish({Status::Error, std::string("internal fault: ") + error.what()});
  }
  _exit(1);
}

}  // namespace ltlrace::portfolio
