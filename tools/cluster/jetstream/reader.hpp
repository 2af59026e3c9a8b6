// Reads one subject of a stream in order, through a consumer that lasts no longer than the reader.
#pragma once

#include "tools/cluster/jetstream/link.hpp"

namespace jertl::jetstream {

struct Delivery {
  std::uint64_t number;
  std::int64_t time;
  std::uint64_t remaining;  ///< How many more the subject held when this one was sent.
  Owned<natsMsg> message;
};

/// Every call may throw Outage, as one does that finds a delivery lost or repeated, or StoreError for a refusal
/// that will last.
class Reader {
 public:
  /// Starts after the message `number`. `link` outlives it.
  Reader(Link& link, Topic topic, std::uint64_t number);
  Reader(const Reader&) = delete;
  Reader& operator=(const Reader&) = delete;
  ~Reader();

  /// Some thousands of messages at most, or none after half a second without any.
  std::vector<Delivery> next();
  /// Of the last message that it gave, or that it started after.
  std::uint64_t number() const { return number_; }

 private:
  std::string api_subject(std::string_view operation) const;
  void ask();
  void check_note(natsMsg& note) const;

  Link& link_;
  Topic topic_;
  std::string doing_;
  Mailbox mailbox_;
  std::string consumer_;
  std::size_t most_messages_ = 0;
  std::string request_;
  std::uint64_t number_;
  std::uint64_t deliveries_ = 0;
};

}  // namespace jertl::jetstream
