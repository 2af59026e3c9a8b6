#include "tools/cluster/nats/inbox.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace jertl::cluster {
namespace {

[[noreturn]] void refuse_other_log(const std::string& stream, std::uint64_t number) {
  throw StoreError(
      fmt::format("message {} of {} is not the one that the store has seen, so this is another log or an "
                  "older copy. Start from a backup that agrees with it, or from an empty folder",
                  number, stream));
}

void require_same_message(jetstream::Link& link, const std::string& stream, std::uint64_t number, std::int64_t time) {
  if (time != 0 && link.time_of(stream, number).value_or(time) != time) refuse_other_log(stream, number);
}

std::uint64_t checked_position(jetstream::Link& link, const std::string& stream, const tooling::Bookmark& bookmark) {
  if (const std::uint64_t last = link.extent(stream).last; last < bookmark.position) {
    throw ShortLog(fmt::format("{} ends at message {}, but the store has followed it to message {}", stream, last,
                               bookmark.position));
  }
  require_same_message(link, stream, bookmark.last_number, bookmark.last_time);
  require_same_message(link, stream, bookmark.position, bookmark.position_time);
  return bookmark.position;
}

}  // namespace

// The reader starts at the last message that was run, so that it shows any that has turned up among those passed over.
Inbox::Inbox(jetstream::Link& link, jetstream::Topic topic, const tooling::Bookmark& bookmark)
    : link_(link),
      topic_(std::move(topic)),
      position_(checked_position(link, topic_.stream, bookmark)),
      position_time_(bookmark.position_time),
      reader_(link, topic_, bookmark.last_number) {}

// The stream is looked at after the messages have come, so that it shows whatever the reader may have passed over.
std::vector<jetstream::Delivery> Inbox::next() {
  std::vector<jetstream::Delivery> batch = reader_.next();
  const jetstream::Extent extent = link_.extent(topic_.stream);
  if (extent.last < position_) throw jetstream::Outage(topic_.stream + " has become shorter");
  if (batch.empty()) {
    require_whole(extent, position_);
    if (extent.last > position_) pass_over_others(extent.last);
    return batch;
  }
  if (batch.front().number <= position_) refuse_other_log(topic_.stream, batch.front().number);
  require_whole(extent, batch.back().number);
  position_ = batch.back().number;
  position_time_ = batch.back().time;
  return batch;
}

// The time is taken first and the old one checked last, so that all that lies between is known to be of one log.
void Inbox::pass_over_others(std::uint64_t last) {
  const std::optional<std::int64_t> time = link_.time_of(topic_.stream, last);
  if (link_.last_number(topic_) > reader_.number()) return;
  require_whole(link_.extent(topic_.stream), last);
  require_same_message(link_, topic_.stream, position_, position_time_);
  position_ = last;
  position_time_ = time.value_or(0);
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
