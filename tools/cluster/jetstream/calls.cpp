#include "tools/cluster/jetstream/calls.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace jertl::jetstream {

std::string cause_of(natsStatus status) {
  natsStatus last = NATS_OK;
  const char* detail = nats_GetLastError(&last);
  if (detail == nullptr || last != status) return natsStatus_GetText(status);
  // The text starts with a place in the library's source, as in "(conn.c:1960): ".
  const std::string_view text = detail;
  const std::size_t place_end = text.find("): ");
  const std::string_view cause = place_end == std::string_view::npos ? text : text.substr(place_end + 3);
  return cause.empty() ? natsStatus_GetText(status) : std::string(cause);
}

bool is_lasting(std::int64_t code) {
  constexpr std::array kLasting{JSNotEnabledErr,
                                JSNotEnabledForAccountErr,
                                JSNoLimitsErr,
                                JSMaximumStreamsLimitErr,
                                JSStreamReplicasNotSupportedErr,
                                JSStreamSubjectOverlapErr,
                                JSStreamInvalidConfig,
                                JSStreamMaxBytesRequiredErr,
                                JSStreamSealedErr,
                                JSStreamMessageExceedsMaximumErr,
                                JSConsumerFilterNotSubsetErr,
                                JSConsumerPullRequiresAckErr,
                                JSConsumerMaxRequestBatchExceededErr,
                                JSConsumerMaxPendingAckExcessErr};
  return std::ranges::count(kLasting, code) > 0;
}

void require(natsStatus status, std::string_view doing) {
  if (status != NATS_OK) throw Outage(fmt::format("cannot {}: {}", doing, cause_of(status)));
}

std::string_view text_of(const natsMsg& message) {
  return {natsMsg_GetData(&message), static_cast<std::size_t>(natsMsg_GetDataLength(&message))};
}

std::string header_of(natsMsg& message, const char* name) {
  const char* text = nullptr;
  return natsMsgHeader_Get(&message, name, &text) == NATS_OK ? text : "";
}

std::string unique_name() {
  const std::string inbox = make("make a name", natsInbox_Create).get();
  return inbox.substr(inbox.rfind('.') + 1);
}

}  // namespace jertl::jetstream
