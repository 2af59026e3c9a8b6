// A fork of the present facts, on which one request at a time decides or asks.
#pragma once

#include <boost/json/object.hpp>
#include <cstddef>
#include <functional>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "tools/http/service/primary.hpp"

namespace jertl::http {

struct Question {
  boost::json::object bundle;
  std::vector<std::string> shown;  ///< If empty, the kinds that `jertl run` prints.
  bool explain = false;
};

class Replica {
 public:
  /// Forks at once, so that the first request need not.
  Replica(Primary& primary, const Options& options);

  /// Lets `work` use a fork that has every commit so far and nothing of other requests, within the limit on memory.
  std::string use(const std::function<std::string(Session&)>& work);
  /// Gives the text of the answer.
  std::string decide(const Question& question);
  /// Of the fork that is or was last in use.
  const Edition& edition() const { return edition_; }

 private:
  void fork_anew();
  bool is_worn() const;
  std::string answer(const Question& question);
  std::vector<std::string> shown_kinds(const Question& question, const Changes& changes) const;
  std::vector<Diagnostic> misspelt_kinds(const Question& question);

  Primary& primary_;
  Options options_;
  std::optional<Session> fork_;
  Edition edition_;
  std::ptrdiff_t kept_bytes_ = 0;         // of the heap, by requests that have ended
  std::vector<std::string> known_kinds_;  // sorted
  std::set<std::string> stray_kinds_;     // that only requests have named
};

/// The JSON array of a proof's trees.
std::string proofs_json(const Proof& proof);

}  // namespace jertl::http
