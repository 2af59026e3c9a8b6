// --log: a JSON line for each decision.
#pragma once

#include <mutex>
#include <string>
#include <string_view>

#include "tools/http/service/replica.hpp"

namespace jertl::http {

/// Safe from any thread.
class DecisionLog {
 public:
  /// Appends to the file. A new one is for its owner's eyes only. Throws InputError; the calls throw Refusal.
  explicit DecisionLog(std::string path);
  DecisionLog(const DecisionLog&) = delete;
  DecisionLog& operator=(const DecisionLog&) = delete;
  ~DecisionLog();

  /// For a file that has been moved away. If it fails, the old one stays in use.
  void reopen();
  /// `answer` is JSON. A line is written whole or not at all.
  void write(const Edition& edition, const Question& question, std::string_view answer);

 private:
  std::string path_;
  std::mutex mutex_;
  int descriptor_ = -1;
};

}  // namespace jertl::http
