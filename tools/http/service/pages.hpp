// Pages of a kind's facts. All the pages of one walk show the same commit.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <memory>
#include <mutex>
#include <optional>
#include <string>

#include "tools/http/web/listing.hpp"

namespace jertl::http {

/// Keeps the listings that were used last, so that a later page costs only its own facts. Safe from any thread.
class Pages {
 public:
  explicit Pages(std::size_t max_bytes);

  /// `{"facts": [...], "next": CURSOR}`. Throws Refusal for a cursor that is not one, or whose commit is forgotten.
  std::string page(const Session& session, std::uint64_t commit, const std::string& kind,
                   const std::optional<std::string>& after, std::size_t limit);

 private:
  struct Kept {
    std::string name;  // of the server's run and the commit, as in a cursor
    std::string kind;
    std::shared_ptr<const Listing> listing;
  };

  std::shared_ptr<const Listing> recall(const std::string& name, const std::string& kind);
  void keep(Kept kept);

  std::size_t max_bytes_;
  std::string run_;  // tells this process's cursors from an earlier one's
  std::mutex mutex_;
  std::deque<Kept> kept_;  // the one that was used last comes first
};

}  // namespace jertl::http
