// Copies of the inputs that can be read only once, for a command that reads them twice.
#pragma once

#include <filesystem>

#include "tools/cli/session/loading.hpp"

namespace jertl::cli {

/// The copies go when it does.
class Spool {
 public:
  /// The name of that copy, and so the kind of its records where they have none.
  static constexpr const char* kStandardInput = "standard-input";

  Spool() = default;
  Spool(const Spool&) = delete;
  Spool& operator=(const Spool&) = delete;
  ~Spool();

  /// `inputs` with a copy in the place of standard input and of each pipe. Throws InputError.
  Inputs rereadable(Inputs inputs);

 private:
  std::filesystem::path copy_of(const std::filesystem::path& path);

  std::filesystem::path folder_;
  std::size_t copies_ = 0;
};

}  // namespace jertl::cli
