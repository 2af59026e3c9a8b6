// One pull request is always open, so the server fills the next batch while the caller works on this one. The library's
// own fetch cannot do that.
#include "tools/cluster/jetstream/reader.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "jertl/error.hpp"

namespace jertl::jetstream {
namespace {

using namespace std::chrono_literals;

// A commit rewrites every block that it touches, so under load a larger batch writes far less for each message.
constexpr std::int64_t kMostMessages = 16384;
constexpr std::int64_t kMostBytes = 8 << 20;

constexpr std::int64_t nanoseconds(std::chrono::nanoseconds time) { return time.count(); }

/// A cluster may give the consumer to a server that is down, and then never answers. So the first tries are impatient.
Owned<jsConsumerInfo> add_consumer(jsCtx& context, const std::string& stream, jsConsumerConfig& config,
                                   std::string_view doing) {
  jsOptions options;
  jsOptions_Init(&options);
  for (options.Wait = kPatience.count() / 16;; options.Wait *= 2) {
    jsErrCode code{};
    try {
      return make(doing, js_AddConsumer, &context, stream.c_str(), &config, &options, &code);
    } catch (const Outage& outage) {
      if (is_lasting(code)) throw StoreError(outage.what());
      if (options.Wait > kPatience.count() / 2) throw;
    }
  }
}

/// The server's limits come back with the consumer, and are 0 where there is none.
std::int64_t within(std::int64_t limit, std::int64_t wanted) { return limit > 0 ? std::min(limit, wanted) : wanted; }

}  // namespace

Reader::Reader(Link& link, Topic topic, std::uint64_t number)
    : link_(link),
      topic_(std::move(topic)),
      doing_("read " + topic_.subject),
      mailbox_(link.connection()),
      number_(number) {
  jsConsumerConfig config;
  jsConsumerConfig_Init(&config);
  config.FilterSubject = topic_.subject.c_str();
  config.DeliverPolicy = js_DeliverByStartSequence;
  config.OptStartSeq = number + 1;
  config.AckPolicy = js_AckNone;  // the caller keeps its own place
  config.InactiveThreshold = nanoseconds(1min);
  config.MemoryStorage = true;
  config.Replicas = 1;
  const Owned<jsConsumerInfo> made = add_consumer(link.context(), topic_.stream, config, doing_);
  consumer_ = made->Name;
  most_messages_ = static_cast<std::size_t>(within(made->Config->MaxRequestBatch, kMostMessages));
  // With both `no_wait` and `expires`, the server waits for one message, and ends the request once it has no more.
  request_ = fmt::format(R"({{"batch":{},"max_bytes":{},"no_wait":true,"expires":{}}})", most_messages_,
                         kMostBytes + natsConnection_GetMaxPayload(&link.connection()), nanoseconds(500ms));
  ask();
}

Reader::~Reader() { natsConnection_Publish(&link_.connection(), api_subject("DELETE").c_str(), nullptr, 0); }

std::string Reader::api_subject(std::string_view operation) const {
  return fmt::format("$JS.API.CONSUMER.{}.{}.{}", operation, topic_.stream, consumer_);
}

void Reader::ask() {
  require(natsConnection_PublishRequestString(&link_.connection(), api_subject("MSG.NEXT").c_str(), mailbox_.subject(),
                                              request_.c_str()),
          doing_);
}

void Reader::check_note(natsMsg& note) const {
  const std::string status = header_of(note, "Status");
  const std::string cause = header_of(note, "Description");
  const bool is_empty = status == "404" || status == "408";
  if (is_empty || cause.starts_with("Message Size Exceeds") || cause == "Batch Completed") return;
  const std::string message = fmt::format("cannot {}: the server says {} {}", doing_, status, cause);
  if (status == "400" || cause.starts_with("Exceeded MaxRequest")) throw StoreError(message);
  throw Outage(message);
}

std::vector<Delivery> Reader::next() {
  std::vector<Delivery> batch;
  while (batch.size() < most_messages_) {
    Owned<natsMsg> message = mailbox_.next(doing_);
    // Only the server's note that the request has ended has no subject for an acknowledgement.
    if (natsMsg_GetReply(message.get()) == nullptr) {
      check_note(*message);
      break;
    }
    const auto about = make(doing_, natsMsg_GetMetaData, message.get());
    if (about->Sequence.Consumer != ++deliveries_ || about->Sequence.Stream <= number_) {
      throw Outage(fmt::format("cannot {}: a delivery was lost or repeated", doing_));
    }
    number_ = about->Sequence.Stream;
    batch.push_back({number_, about->Timestamp, about->NumPending, std::move(message)});
  }
  ask();
  return batch;
}

}  // namespace jertl::jetstream
