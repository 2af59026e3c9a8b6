// One pull request is always open, so the server fills the next batch while the caller works on this one. The library's
// own fetch cannot do that.
#include "tools/cluster/jetstream/reader.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace jertl::jetstream {
namespace {

using namespace std::chrono_literals;

// A commit rewrites every block that it touches, so under load a larger batch writes far less for each message.
constexpr std::size_t kMostMessages = 16384;
constexpr std::int64_t kMostBytes = 8 << 20;

constexpr std::int64_t nanoseconds(std::chrono::nanoseconds time) { return time.count(); }

/// A cluster may give the consumer to a server that is down, and then never answers. So the first tries are impatient.
std::string add_consumer(jsCtx& context, const std::string& stream, jsConsumerConfig& config, std::string_view doing) {
  jsOptions options;
  jsOptions_Init(&options);
  for (options.Wait = kPatience.count() / 16;; options.Wait *= 2) {
    try {
      return make(doing, js_AddConsumer, &context, stream.c_str(), &config, &options, nullptr)->Name;
    } catch (const Outage&) {
      if (options.Wait > kPatience.count() / 2) throw;
    }
  }
}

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
  consumer_ = add_consumer(link.context(), topic_.stream, config, doing_);
  ask();
}

Reader::~Reader() { natsConnection_Publish(&link_.connection(), api_subject("DELETE").c_str(), nullptr, 0); }

std::string Reader::api_subject(std::string_view operation) const {
  return fmt::format("$JS.API.CONSUMER.{}.{}.{}", operation, topic_.stream, consumer_);
}

// With both `no_wait` and `expires`, the server waits for one message, and ends the request once it has no more.
void Reader::ask() {
  natsConnection* connection = &link_.connection();
  const std::string request = fmt::format(R"({{"batch":{},"max_bytes":{},"no_wait":true,"expires":{}}})", kMostMessages,
                                          kMostBytes + natsConnection_GetMaxPayload(connection), nanoseconds(500ms));
  require(natsConnection_PublishRequestString(connection, api_subject("MSG.NEXT").c_str(), mailbox_.subject(),
                                              request.c_str()),
          doing_);
}

std::vector<Delivery> Reader::next() {
  std::vector<Delivery> batch;
  while (batch.size() < kMostMessages) {
    Owned<natsMsg> message = mailbox_.next(doing_);
    // Only the server's note that the request has ended has no subject for an acknowledgement.
    if (natsMsg_GetReply(message.get()) == nullptr) break;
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
