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
  std::string use(const std::function<std::string(Fork& fork)>& work);
  /// For use() to call. Gives the text of the answer.
  std::string decide(const Question& question);

 private:
  void fork_anew();
  std::vector<std::string> shown_kinds(const Question& question, const Changes& changes) const;
  std::vector<Diagnostic> misspelt_kinds(const Question& question);

  Primary& primary_;
  Options options_;
  std::optional<Fork> fork_;
  std::vector<std::string> known_kinds_;  // sorted
  /// Kinds that only requests have named. A session remembers each, so many are a reason to fork anew.
  std::set<std::string> stray_kinds_;
};

/// The JSON array of a proof's trees.
std::string proofs_json(const Proof& proof);

}  // namespace jertl::http
