#include "tools/http/web/lane.hpp"

#include <utility>

#include "tools/http/web/answers.hpp"

namespace jertl::http {

Lane::Lane(Server& server, std::size_t slots) : server_(server) {
  while (slots > 0) free_.push_back(--slots);
}

void Lane::run(Work work, Reply reply) {
  Job job{std::move(work), std::move(reply)};
  std::unique_lock lock(mutex_);
  if (free_.empty()) return waiting_.push_back(std::move(job));
  const std::size_t slot = free_.back();
  free_.pop_back();
  lock.unlock();
  perform(job, slot);
}

// The next job is posted: if it ran here, this response would not be written until that job was done too.
void Lane::perform(const Job& job, std::size_t slot) {
  Response response;
  try {
    response = job.work(slot);
  } catch (...) {
    response = failure_response();
  }
  if (const std::lock_guard lock(mutex_); waiting_.empty()) {
    free_.push_back(slot);
  } else {
    server_.post([this, next = std::move(waiting_.front()), slot] { perform(next, slot); });
    waiting_.pop_front();
  }
  job.reply(std::move(response));
}

}  // namespace jertl::http
