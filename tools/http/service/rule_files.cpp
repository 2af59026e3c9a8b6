#include "tools/http/service/rule_files.hpp"

#include <sys/stat.h>

#include <exception>
#include <filesystem>
#include <utility>

#include "engine/api/tooling.hpp"

namespace jertl::http {

RuleFiles::Stamp RuleFiles::stamp_of(const std::string& path) {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0) return std::nullopt;
  std::error_code ignored;
  const auto written =
      static_cast<std::int64_t>(std::filesystem::last_write_time(path, ignored).time_since_epoch().count());
  return std::array<std::int64_t, 4>{written, status.st_ctime, status.st_size,
                                     static_cast<std::int64_t>(status.st_ino)};
}

RuleFiles::Stamps RuleFiles::stamped_anew(Stamps stamps) {
  for (auto& [path, stamp] : stamps) stamp = stamp_of(path);
  return stamps;
}

Rules RuleFiles::compile() {
  constexpr int kMostAttempts = 5;
  for (int attempt = 1;; ++attempt) {
    Stamps read;
    const auto note = [&](const std::string& path) -> std::optional<std::string> {
      read.emplace(path, stamp_of(path));
      return std::nullopt;
    };
    Rules rules;
    std::exception_ptr failure;
    try {
      rules = tooling::load_drafts(path_, options_, note);
    } catch (const RulesError&) {
      failure = std::current_exception();
    }
    const bool is_whole = read == stamped_anew(read);
    if (!is_whole && attempt < kMostAttempts) continue;
    {
      const std::lock_guard lock(mutex_);
      known_ = std::move(read);
    }
    if (!is_whole) throw RulesError("the rules were being written each time that they were read");
    if (failure) std::rethrow_exception(failure);
    return rules;
  }
}

bool RuleFiles::has_settled_change() {
  const std::lock_guard lock(mutex_);
  const Stamps seen = stamped_anew(known_);
  if (std::exchange(last_seen_, seen) != seen || seen == known_) return false;
  known_ = seen;
  return true;
}

}  // namespace jertl::http
