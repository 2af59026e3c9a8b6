#include "tools/cluster/nats/outbox.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace jertl::cluster {

using tooling::Verdict;

Outbox::Outbox(jetstream::Link& link, jetstream::Topic topic, std::size_t longest, const tooling::Bookmark& bookmark)
    : link_(link),
      topic_(std::move(topic)),
      longest_(longest),
      end_(link.last_number(topic_)),
      read_(std::min(bookmark.answers_after, end_)) {
  const jetstream::Extent extent = link.extent(topic_.stream);
  is_trimmed_ = extent.first > read_ + 1 || extent.has_holes;
}

std::string Outbox::id_of(std::uint64_t number, std::int64_t time) const {
  return fmt::format("{}:{}:{}", topic_.subject, number, time);
}

void Outbox::read_more() {
  if (!reader_) reader_.emplace(link_, topic_, read_);
  const std::vector<jetstream::Delivery> batch = reader_->next();
  if (batch.empty()) throw jetstream::Outage(fmt::format("cannot read {} to its end", topic_.subject));
  for (const jetstream::Delivery& delivery : batch) {
    const auto answer = tooling::read_answer(jetstream::text_of(*delivery.message));
    if (!answer) continue;
    found_.emplace(answer->first, Found{delivery.number, answer->second, jetstream::id_of(*delivery.message)});
    if (is_trimmed_ && first_kept_ == 0) first_kept_ = answer->first;
  }
  read_ = batch.back().number;
  end_ = std::max(end_, read_);
  if (read_ == end_) reader_.reset();
}

bool Outbox::is_forgotten(std::uint64_t number) {
  while (read_ < end_ && is_trimmed_ && first_kept_ == 0) read_more();
  return number < first_kept_;
}

Verdict Outbox::verdict(std::uint64_t number, std::int64_t time) {
  while (read_ < end_ && !found_.contains(number) && !is_forgotten(number)) read_more();
  const auto found = found_.find(number);
  if (found == found_.end()) return Verdict::open;
  if (!found->second.id.empty() && found->second.id != id_of(number, time)) {
    throw StoreError(fmt::format("{} holds the answer to another message {}, from a log that is gone. Purge it",
                                 topic_.stream, number));
  }
  return found->second.verdict;
}

std::size_t Outbox::send(std::span<const tooling::Answer> answers) {
  std::vector<jetstream::Outgoing> missing;
  std::size_t abridged = 0;
  for (const tooling::Answer& answer : answers) {
    if (const Verdict sent = verdict(answer.number, answer.time); sent != Verdict::open) {
      if (tooling::read_answer(answer.text) == std::pair(answer.number, sent)) continue;
      throw StoreError(
          fmt::format("another worker has given message {} another outcome than this store has. "
                      "Replace the store with a backup, or with nothing",
                      answer.number));
    }
    if (is_forgotten(answer.number)) continue;
    const bool fits = answer.text.size() <= longest_;
    abridged += fits ? 0 : 1;
    missing.push_back(
        {topic_.subject, id_of(answer.number, answer.time), fits ? answer.text : tooling::abridged(answer)});
  }
  constexpr std::size_t kMostInFlight = 4096;
  if (!missing.empty()) missing.front().after = end_;
  for (std::span left(missing); !left.empty();) {
    const std::size_t count = left.front().after ? 1 : std::min(left.size(), kMostInFlight);
    store(left.first(count));
    left = left.subspan(count);
  }
  if (!answers.empty()) found_.erase(found_.begin(), found_.upper_bound(answers.back().number));
  return abridged;
}

void Outbox::store(std::span<const jetstream::Outgoing> messages) {
  for (const jetstream::Receipt& receipt : link_.send(messages)) {
    if (receipt.is_duplicate)
      throw jetstream::Outage("an answer was already there; does another worker serve this partition?");
    read_ = end_ = std::max(end_, receipt.number);
  }
}

std::uint64_t Outbox::answers_after() const {
  std::uint64_t before_all = read_;
  for (const auto& [number, found] : found_) before_all = std::min(before_all, found.place - 1);
  return before_all;
}

}  // namespace jertl::cluster
