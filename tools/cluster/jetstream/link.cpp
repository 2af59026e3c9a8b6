#include "tools/cluster/jetstream/link.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <boost/json/parse.hpp>

#include "jertl/error.hpp"
#include "tools/console/usage.hpp"

namespace jertl::jetstream {
namespace {

jsOptions patient_options() {
  jsOptions options;
  jsOptions_Init(&options);
  options.Wait = kPatience.count();
  return options;
}

Owned<jsCtx> open_context(natsConnection& connection) {
  jsOptions options = patient_options();
  return make("use JetStream", natsConnection_JetStream, &connection, &options);
}

/// Null if there is no such message.
template <class Function, class Which>
Owned<natsMsg> stored_message(Function get, jsCtx& context, const std::string& stream, Which which) {
  natsMsg* message = nullptr;
  jsErrCode code{};
  const natsStatus status = get(&message, &context, stream.c_str(), which, nullptr, &code);
  if (code != JSNoMessageFoundErr) require(status, "look into " + stream);
  return Owned<natsMsg>(message);
}

/// In a filter, `*` stands for one word and `>` for all the rest.
bool covers(std::string_view filter, std::string_view subject) {
  const std::vector<std::string_view> wanted = console::split(filter, '.');
  const std::vector<std::string_view> words = console::split(subject, '.');
  for (std::size_t at = 0; at < std::min(wanted.size(), words.size()); ++at) {
    if (wanted[at] == ">") return true;
    if (wanted[at] != "*" && wanted[at] != words[at]) return false;
  }
  return wanted.size() == words.size();
}

Receipt read_receipt(std::string_view text) {
  if (text.empty()) throw Outage("cannot store a message: no stream answers for its subject");
  boost::system::error_code ignored;
  const boost::json::value receipt = boost::json::parse(text, ignored);
  const auto* fields = receipt.if_object();
  const auto* number = fields != nullptr && !fields->contains("error") ? fields->if_contains("seq") : nullptr;
  if (number != nullptr && number->is_int64()) {
    return {static_cast<std::uint64_t>(number->get_int64()), fields->contains("duplicate")};
  }
  const auto* cause = receipt.find_pointer("/error/description", ignored);
  const std::string message =
      fmt::format("cannot store a message: {}",
                  cause != nullptr && cause->is_string() ? std::string_view(cause->get_string()) : text);
  const auto* code = receipt.find_pointer("/error/err_code", ignored);
  if (code != nullptr && code->is_int64() && is_lasting(code->get_int64())) throw StoreError(message);
  throw Outage(message);
}

}  // namespace

Link::Link(Servers& servers)
    : connection_(servers.connect()), context_(open_context(*connection_)), receipts_(*connection_) {}

std::size_t Link::open_stream(const std::string& stream, const std::string& subjects, std::size_t replicas) {
  jsStreamInfo* found = nullptr;
  jsErrCode code{};
  natsStatus status = js_GetStreamInfo(&found, context_.get(), stream.c_str(), nullptr, &code);
  if (code == JSStreamNotFoundErr) {
    const char* subject_list = subjects.c_str();
    jsStreamConfig config;
    jsStreamConfig_Init(&config);
    config.Name = stream.c_str();
    config.Subjects = &subject_list;
    config.SubjectsLen = 1;
    config.Replicas = static_cast<std::int64_t>(replicas);
    status = js_AddStream(&found, context_.get(), &config, nullptr, &code);
  }
  const Owned<jsStreamInfo> info(found);
  if (is_lasting(code)) {
    throw StoreError(fmt::format("cannot make the stream {}: {}", stream, cause_of(status)));
  }
  if (status == NATS_NO_RESPONDERS) throw Outage("JetStream does not answer; is it turned on, as by nats-server -js?");
  require(status, "open the stream " + stream);
  if (info->Config->Retention != js_LimitsPolicy) {
    throw StoreError(
        fmt::format("the stream {} has {} retention, so it drops messages that a worker may still need; "
                    "make it with the retention `limits`",
                    stream, info->Config->Retention == js_InterestPolicy ? "interest" : "work-queue"));
  }

  constexpr std::int64_t kRoomForHeaders = 256;
  std::int64_t limit = natsConnection_GetMaxPayload(connection_.get());
  if (info->Config->MaxMsgSize > 0) limit = std::min<std::int64_t>(limit, info->Config->MaxMsgSize);
  return static_cast<std::size_t>(std::max<std::int64_t>(limit - kRoomForHeaders, 0));
}

void Link::require_subject(const Topic& topic) {
  const auto info =
      make("look into " + topic.stream, js_GetStreamInfo, context_.get(), topic.stream.c_str(), nullptr, nullptr);
  const std::span filters(info->Config->Subjects, static_cast<std::size_t>(info->Config->SubjectsLen));
  if (std::ranges::none_of(filters, [&](const char* filter) { return covers(filter, topic.subject); })) {
    throw StoreError(fmt::format("the stream {} does not take the subject {}", topic.stream, topic.subject));
  }
}

// The server does not answer what it does not permit, and tells the connection instead. A consumer that may not be
// deleted expires by itself.
void Link::require_permission() {
  const char* text = nullptr;
  if (natsConnection_GetLastError(connection_.get(), &text) != NATS_NOT_PERMITTED) return;
  if (std::string_view(text).find(".CONSUMER.DELETE.") != std::string_view::npos) return;
  throw StoreError(fmt::format("the server refuses this user: {}", text));
}

Extent Link::extent(const std::string& stream) {
  const auto info = make("look into " + stream, js_GetStreamInfo, context_.get(), stream.c_str(), nullptr, nullptr);
  return {info->State.FirstSeq, info->State.LastSeq, info->State.NumDeleted > 0};
}

std::vector<std::uint64_t> Link::holes(const std::string& stream) {
  jsOptions options = patient_options();
  options.Stream.Info.DeletedDetails = true;
  const auto info = make("look into " + stream, js_GetStreamInfo, context_.get(), stream.c_str(), &options, nullptr);
  return {info->State.Deleted, info->State.Deleted + info->State.DeletedLen};
}

std::uint64_t Link::last_number(const Topic& topic) {
  const auto message = stored_message(js_GetLastMsg, *context_, topic.stream, topic.subject.c_str());
  return message ? natsMsg_GetSequence(message.get()) : 0;
}

std::optional<std::int64_t> Link::time_of(const std::string& stream, std::uint64_t number) {
  const auto message = stored_message(js_GetMsg, *context_, stream, number);
  return message ? std::optional(natsMsg_GetTime(message.get())) : std::nullopt;
}

void Link::post(const Outgoing& message) {
  constexpr std::string_view kDoing = "send a message";
  const auto made = make(kDoing, natsMsg_Create, message.subject.c_str(), receipts_.subject(), message.text.data(),
                         static_cast<int>(message.text.size()));
  require(natsMsgHeader_Set(made.get(), kIdHeader, message.id.c_str()), kDoing);
  if (message.after) {
    const std::string number = std::to_string(*message.after);
    require(natsMsgHeader_Set(made.get(), "Nats-Expected-Last-Subject-Sequence", number.c_str()), kDoing);
  }
  require(natsConnection_PublishMsg(connection_.get(), made.get()), kDoing);
}

std::vector<Receipt> Link::send(std::span<const Outgoing> messages) {
  for (const Outgoing& message : messages) post(message);
  // Left to itself, the library waits a millisecond for more to send.
  require(natsConnection_FlushTimeout(connection_.get(), kPatience.count()), "send a message");
  std::vector<Receipt> receipts;
  while (receipts.size() < messages.size())
    receipts.push_back(read_receipt(text_of(*receipts_.next("store a message"))));
  return receipts;
}

}  // namespace jertl::jetstream
