#include "tools/cluster/nats/inbox.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace jertl::cluster {
namespace {

std::uint64_t checked_position(jetstream::Link& link, const std::string& stream, const tooling::Bookmark& bookmark) {
  if (const std::uint64_t last = link.extent(stream).last; last < bookmark.position) {
    throw ShortLog(fmt::format("{} ends at message {}, but the store has followed it to message {}", stream, last,
                               bookmark.position));
  }
  const auto time = bookmark.last_number == 0 ? std::nullopt : link.time_of(stream, bookmark.last_number);
  if (time && *time != bookmark.last_time) {
    throw StoreError(fmt::format("message {} of {} is not the one that the store has run, so this is another log",
                                 bookmark.last_number, stream));
  }
  return bookmark.position;
}

}  // namespace

Inbox::Inbox(jetstream::Link& link, jetstream::Topic topic, const tooling::Bookmark& bookmark)
    : link_(link),
      topic_(std::move(topic)),
      position_(checked_position(link, topic_.stream, bookmark)),
      reader_(link, topic_, position_) {}

// The stream is looked at after the messages have come, so that it shows whatever the reader may have passed over.
std::vector<jetstream::Delivery> Inbox::next() {
  std::vector<jetstream::Delivery> batch = reader_.next();
  const jetstream::Extent extent = link_.extent(topic_.stream);
  if (extent.last < position_) throw jetstream::Outage(topic_.stream + " has become shorter");
  std::uint64_t reached = position_;
  if (!batch.empty()) {
    reached = batch.back().number;
  } else if (extent.last > position_ && link_.last_number(topic_) <= position_) {
    reached = extent.last;
    require_whole(link_.extent(topic_.stream), reached);
  }
  require_whole(extent, reached);
  position_ = reached;
  return batch;
}

void Inbox::require_whole(const jetstream::Extent& extent, std::uint64_t last) const {
  const auto is_needed = [&](std::uint64_t number) { return number > position_ && number <= last; };
  const auto holes = extent.has_holes ? link_.holes(topic_.stream) : std::vector<std::uint64_t>();
  const auto deleted = std::ranges::find_if(holes, is_needed);
  const bool is_trimmed = extent.first > position_ + 1;
  if (!is_trimmed && deleted == holes.end()) return;
  throw StoreError(
      fmt::format("the log has a gap: {} no longer holds message {}, which may have been for {}. "
                  "Start from a backup that was made after that message",
                  topic_.stream, is_trimmed ? position_ + 1 : *deleted, topic_.subject));
}

}  // namespace jertl::cluster
