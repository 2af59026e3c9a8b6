// Bounds how much slow work runs at once, so that the server always has a thread for its sockets.
#pragma once

#include <cstddef>
#include <deque>
#include <functional>
#include <mutex>
#include <vector>

#include "tools/http/transport/server.hpp"

namespace jertl::http {

/// Work runs on the caller's thread if one of the lane's slots is free, because waking another thread costs more than
/// most decisions do. Otherwise it waits its turn.
class Lane {
 public:
  /// No two run at once with the same `slot`. What it throws becomes the response.
  using Work = std::function<Response(std::size_t slot)>;

  Lane(Server& server, std::size_t slots);

  void run(Work work, Reply reply);

 private:
  struct Job {
    Work work;
    Reply reply;
  };

  void perform(const Job& job, std::size_t slot);

  Server& server_;
  std::mutex mutex_;
  std::vector<std::size_t> free_;
  std::deque<Job> waiting_;  // at most one for each connection
};

}  // namespace jertl::http
