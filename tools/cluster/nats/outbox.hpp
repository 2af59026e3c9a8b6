// Sends the answers of one partition, each once.
//
// The answers' own subject is the record of what has been sent: the outbox reads whatever lies there beyond the
// bookmark, and sends only what is missing. A burst opens with one answer that the server stores only if the subject
// still ends where the outbox believes. The server's duplicate window is needed only for what is in flight.
#pragma once

#include <map>

#include "engine/worker/follower.hpp"
#include "tools/cluster/jetstream/reader.hpp"

namespace jertl::cluster {

/// Every call may throw Outage, as one does that finds another worker answering.
class Outbox {
 public:
  /// `longest` is the length of the longest text that the stream takes.
  Outbox(jetstream::Link& link, jetstream::Topic topic, std::size_t longest, const tooling::Bookmark& bookmark);

  /// What has been answered to the message. Ask in rising order. Throws StoreError if the answer is to another message
  /// of that number.
  tooling::Verdict verdict(std::uint64_t number, std::int64_t time);
  /// Sends those that are missing, and gives the number of them that were too long and had to be abridged.
  /// Throws StoreError if one contradicts an answer that is there.
  std::size_t send(std::span<const tooling::Answer> answers);
  /// For the bookmark: every answer that has not been through send() lies after this number.
  std::uint64_t answers_after() const;

 private:
  struct Found {
    std::uint64_t place;
    tooling::Verdict verdict;
    std::string id;
  };

  std::string id_of(std::uint64_t number, std::int64_t time) const;
  void read_more();
  bool is_forgotten(std::uint64_t number);
  void store(std::span<const jetstream::Outgoing> messages);

  jetstream::Link& link_;
  jetstream::Topic topic_;
  std::size_t longest_;
  std::uint64_t end_;   // of the subject
  std::uint64_t read_;  // how far it is known
  std::optional<jetstream::Reader> reader_;
  std::map<std::uint64_t, Found> found_;  // by the number of the message that is answered
  /// The stream has dropped answers that were never read. They are taken to be all before the first that it still has.
  bool is_trimmed_;
  std::uint64_t first_kept_ = 0;
};

}  // namespace jertl::cluster
