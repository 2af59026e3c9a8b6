// One connection, and what can be asked of the streams through it.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "tools/cluster/jetstream/mailbox.hpp"
#include "tools/cluster/jetstream/servers.hpp"

namespace jertl::jetstream {

/// The subject of one partition, in the stream that all partitions share.
struct Topic {
  std::string stream, subject;
};

/// The numbers of the messages that a stream holds.
struct Extent {
  std::uint64_t first, last;
  bool has_holes;
};

struct Outgoing {
  std::string subject;
  std::string id;  ///< The server stores one message of each id, within its duplicate window.
  std::string text;
  /// If set, the message is stored only if this is the number of the last one on its subject.
  std::optional<std::uint64_t> after;
};

struct Receipt {
  std::uint64_t number;
  bool is_duplicate;
};

/// Every call may throw Outage, or StoreError for a refusal that waiting will not end.
class Link {
 public:
  explicit Link(Servers& servers);

  natsConnection& connection() { return *connection_; }
  jsCtx& context() { return *context_; }

  /// Makes the stream if it is missing, and gives the length of the longest text that it takes. Refuses a stream that
  /// drops the messages that have been read.
  std::size_t open_stream(const std::string& stream, const std::string& subjects, std::size_t replicas);
  /// Refuses a stream that does not take the subject.
  void require_subject(const Topic& topic);
  /// After an Outage: throws StoreError if the cause is that the user lacks a permission.
  void require_permission();
  Extent extent(const std::string& stream);
  /// The numbers within the extent whose messages were deleted.
  std::vector<std::uint64_t> holes(const std::string& stream);
  /// The number of the last message on the subject, or 0.
  std::uint64_t last_number(const Topic& topic);
  /// When a message was stored, if it is still there.
  std::optional<std::int64_t> time_of(const std::string& stream, std::uint64_t number);
  /// Sends all at once, and returns when all are stored. The receipts are in no order. After an Outage, any of them may
  /// have been stored.
  std::vector<Receipt> send(std::span<const Outgoing> messages);

 private:
  void post(const Outgoing& message);

  Owned<natsConnection> connection_;
  Owned<jsCtx> context_;
  Mailbox receipts_;
};

}  // namespace jertl::jetstream
