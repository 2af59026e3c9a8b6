// Compiles the rules from their files, and notices when one of those changes.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <mutex>
#include <optional>
#include <string>

#include "jertl/rules.hpp"

namespace jertl::http {

/// Safe from any thread.
class RuleFiles {
 public:
  RuleFiles(std::string path, RulesOptions options) : path_(std::move(path)), options_(std::move(options)) {}

  /// Reads the files again if one was written meanwhile. Throws RulesError.
  Rules compile();
  /// To be called at intervals. True once for each change to a file that the last compile() read or looked for, when
  /// a whole interval has passed without another: a file that is half written may well compile.
  bool has_settled_change();

 private:
  using Stamp = std::optional<std::array<std::int64_t, 4>>;
  using Stamps = std::map<std::string, Stamp>;

  static Stamp stamp_of(const std::string& path);
  static Stamps stamped_anew(Stamps stamps);

  std::string path_;
  RulesOptions options_;
  std::mutex mutex_;
  Stamps known_, last_seen_;
};

}  // namespace jertl::http
