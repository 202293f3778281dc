#include "engine/logs/gzip.h"

#include <zlib.h>

#include <algorithm>
#include <memory>
#include <new>
#include <utility>

#include "support/error.h"

namespace ltlrace::logs {
namespace {

class Inflater {
 public:
  Inflater(ByteSource packed, std::string start, std::string name)
      : packed_(std::move(packed)), name_(std::move(name)) {
    constexpr int gzip_header = 16;
    if (inflateInit2(&stream_, MAX_WBITS + gzip_header) != Z_OK) throw std::bad_alloc();
    take(std::move(start));
  }
  Inflater(const Inflater&) = delete;
  Inflater& operator=(const Inflater&) = delete;
  ~Inflater() { inflateEnd(&stream_); }

  std::string next() {
    std::string piece(std::size_t{1} << 16, '\0');
    stream_.next_out = reinterpret_cast<Bytef*>(piece.data());
    stream_.avail_out = static_cast<uInt>(piece.size());
    while (stream_.avail_out > 0) {
      if (stream_.avail_in == 0) take(packed_());
      if (stream_.avail_in == 0 && member_ended_) break;
      // Files that were packed one by one may have been joined.
      if (member_ended_) inflateReset(&stream_);
      const int status = inflate(&stream_, Z_NO_FLUSH);
      member_ended_ = status == Z_STREAM_END;
      if (status == Z_MEM_ERROR) throw std::bad_alloc();
      if (status == Z_BUF_ERROR) fail("the gzip file is cut short");
      if (status != Z_OK && !member_ended_) fail("the gzip file is damaged");
    }
    piece.resize(piece.size() - stream_.avail_out);
    written_ += piece.size();
    if (written_ > std::max(max_unpacked_bytes, max_unpacked_ratio * (read_ - stream_.avail_in))) {
      fail(
          "it unpacks past the limit, which is 256 MB or 200 times its own size, whichever is "
          "more; if you trust it, gunzip it first");
    }
    return piece;
  }

 private:
  void take(std::string piece) {
    input_ = std::move(piece);
    read_ += input_.size();
    stream_.next_in = reinterpret_cast<Bytef*>(input_.data());
    stream_.avail_in = static_cast<uInt>(input_.size());
  }

  [[noreturn]] void fail(const std::string& why) const {
    throw InputError(name_ + ": error: " + why);
  }

  ByteSource packed_;
  std::string name_;
  std::string input_;
  z_stream stream_{};
  bool member_ended_ = false;
  std::uint64_t read_ = 0;
  std::uint64_t written_ = 0;
};

}  // namespace

ByteSource unpacked(ByteSource packed, const std::string& name) {
  std::string start = packed();
  if (start.starts_with("\x1F\x8B")) {
    const auto inflater = std::make_shared<Inflater>(std::move(packed), std::move(start), name);
    return [inflater] { return inflater->next(); };
  }
  return [start = std::move(start), rest = std::move(packed)]() mutable {
    return start.empty() ? rest() : std::exchange(start, {});
  };
}

}  // namespace ltlrace::logs
