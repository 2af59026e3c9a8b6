// The messages of one partition, with the proof that none is missing.
//
// The partitions share a stream, so a partition's own numbers leave gaps. Nor does the server remember whose a deleted
// message was. So any number after the bookmark that the stream no longer holds counts as a loss.
//
// A stream that was made anew, or has come back from an older copy, uses numbers again. A number counts as passed only
// while its message still has the time that it had.
#pragma once

#include "engine/worker/follower.hpp"
#include "tools/cluster/jetstream/reader.hpp"

namespace jertl::cluster {

/// The stream ends before the bookmark. For a moment that is also how a server looks that has just been restarted.
class ShortLog : public jetstream::Outage {
 public:
  using Outage::Outage;
};

/// Every call may throw Outage, or StoreError for a log that has lost messages or is not the store's.
class Inbox {
 public:
  Inbox(jetstream::Link& link, jetstream::Topic topic, const tooling::Bookmark& bookmark);

  /// As Reader::next().
  std::vector<jetstream::Delivery> next();
  /// No message of the partition up to this number is still to come. It moves on even when only others get messages.
  std::uint64_t position() const { return position_; }
  std::int64_t position_time() const { return position_time_; }

 private:
  void pass_over_others(std::uint64_t last);
  void require_whole(const jetstream::Extent& extent, std::uint64_t last) const;

  jetstream::Link& link_;
  jetstream::Topic topic_;
  std::uint64_t position_;
  std::int64_t position_time_;
  jetstream::Reader reader_;
};

}  // namespace jertl::cluster
