// A program of the user's own that takes part in solving: an encoding, or a preprocessor.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace ltlrace {

struct UserProgram {
  /// That of its table in the suite.
  std::string name;
  /// With `{file}` and `{k}`. Empty for none.
  std::vector<std::string> command = {};
  /// What `{file}` holds: `ltlfmt` or `vmt`.
  std::string format = "ltlfmt";

  explicit operator bool() const { return !command.empty(); }
  friend bool operator==(const UserProgram&, const UserProgram&) = default;
};

/// How the engine, which starts no processes, asks an encoding's program about one file.
class QuerySource {
 public:
  virtual ~QuerySource() = default;
  /// The script for models of `bound` + 1 states. Throws SolverFailure if the program fails.
  virtual std::string query(std::size_t bound) = 0;
};

using EncodingOpener =
    std::function<std::unique_ptr<QuerySource>(const UserProgram&, std::string_view file)>;

/// The evaluator has rejected a model that came from a user's encoding. The run is wrong.
class FalseWitness : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace ltlrace
