// Owns the objects of libnats, and turns its failures into exceptions.
#pragma once

#include <nats/nats.h>

#include <cstdint>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>

namespace jertl::jetstream {

/// The server is away, or cannot do something just now. Whatever was under way may or may not have happened, and the
/// connection is of no more use.
class Outage : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct Destroy {
  void operator()(natsOptions* options) const { natsOptions_Destroy(options); }
  void operator()(natsConnection* connection) const { natsConnection_Destroy(connection); }
  void operator()(natsSubscription* subscription) const { natsSubscription_Destroy(subscription); }
  void operator()(natsMsg* message) const { natsMsg_Destroy(message); }
  void operator()(natsInbox* inbox) const { natsInbox_Destroy(inbox); }
  void operator()(jsCtx* context) const { jsCtx_Destroy(context); }
  void operator()(jsStreamInfo* info) const { jsStreamInfo_Destroy(info); }
  void operator()(jsConsumerInfo* info) const { jsConsumerInfo_Destroy(info); }
  void operator()(jsMsgMetaData* data) const { jsMsgMetaData_Destroy(data); }
};

template <class Object>
using Owned = std::unique_ptr<Object, Destroy>;

/// Why the last call on this thread failed.
std::string cause_of(natsStatus status);

/// Whether JetStream, having refused with this code, will go on refusing until someone changes its settings.
bool is_lasting(std::int64_t code);

/// Throws Outage unless `status` is success. `doing` follows "cannot".
void require(natsStatus status, std::string_view doing);

/// Calls a function of libnats whose first parameter receives a new object.
template <class Object, class... Parameters, class... Values>
Owned<Object> make(std::string_view doing, natsStatus (*function)(Object**, Parameters...), Values... values) {
  Object* made = nullptr;
  require(function(&made, values...), doing);
  return Owned<Object>(made);
}

std::string_view text_of(const natsMsg& message);
/// Empty if it has none.
std::string header_of(natsMsg& message, const char* name);
/// The header by which the server knows a duplicate.
inline constexpr const char* kIdHeader = "Nats-Msg-Id";
inline std::string id_of(natsMsg& message) { return header_of(message, kIdHeader); }
/// A name that no other process will choose.
std::string unique_name();

}  // namespace jertl::jetstream
