// The worker. It trusts only its store and the streams, so after any outage it simply starts again from those.
#include <fmt/core.h>

#include <thread>

#include "tools/cli/cluster.hpp"
#include "tools/cli/interruption.hpp"
#include "tools/cli/session/opening.hpp"
#include "tools/cli/session/printing.hpp"
#include "tools/cli/session/transaction.hpp"
#include "tools/cluster/nats/application.hpp"
#include "tools/cluster/nats/inbox.hpp"
#include "tools/cluster/nats/outbox.hpp"
#include "tools/cluster/nats/worker_log.hpp"
#include "tools/console/wording.hpp"

namespace jertl::cluster {
namespace {

bool is_stopping() { return cli::interruption_status().has_value(); }

class Worker {
 public:
  Worker(cli::Invocation& invocation, Application& application, std::size_t partition)
      : console_(invocation.console),
        application_(application),
        in_(application.topic(Side::in, partition)),
        out_(application.topic(Side::out, partition)),
        follower_(*invocation.session, in_.subject, cli::answered_kinds(invocation), is_stopping),
        log_(console_, in_.subject) {
    follower_.load();
  }

  /// Returns after a signal.
  void run() {
    constexpr std::size_t kMostDoubts = 12;
    while (!is_stopping()) {
      try {
        serve();
        break;
      } catch (const ShortLog& short_log) {
        if (++doubts_ == kMostDoubts) throw StoreError(short_log.what());
        log_.waiting(short_log.what());
      } catch (const jetstream::Outage& outage) {
        log_.waiting(outage.what());
      } catch (const tooling::Overtaken&) {
        log_.waiting("another worker is using this store");
      } catch (const RunError&) {
        if (!is_stopping()) throw;
      }
      std::this_thread::sleep_for(kRetryPause);
    }
    log_.say(fmt::format("stopped at message {}", follower_.bookmark().position));
  }

 private:
  void serve() {
    jetstream::Link link = application_.connect();
    try {
      serve(link);
    } catch (const jetstream::Outage&) {
      link.require_permission();
      throw;
    }
  }

  void serve(jetstream::Link& link) {
    application_.open_stream(link, Side::in);
    const std::size_t longest = application_.open_stream(link, Side::out);
    link.require_subject(out_);
    follower_.load();
    Inbox inbox(link, in_, follower_.bookmark());
    Outbox outbox(link, out_, longest, follower_.bookmark());
    doubts_ = 0;
    send_pending(outbox);
    log_.connected(follower_.bookmark().position);
    while (!is_stopping()) {
      const std::vector<jetstream::Delivery> batch = inbox.next();
      if (batch.empty()) {
        follower_.settle(inbox.position(), inbox.position_time(), outbox.answers_after());
        log_.progress(0, inbox.position(), 0);
      }
      for (std::span left(batch); !left.empty() && !is_stopping();) {
        const std::size_t done = answer_some(left, outbox);
        left = left.subspan(done);
        log_.progress(done, follower_.bookmark().position, left.size() + batch.back().remaining);
      }
    }
    follower_.settle(follower_.bookmark().position, follower_.bookmark().position_time, outbox.answers_after());
  }

  /// Gives the number of messages that it has committed and answered.
  std::size_t answer_some(std::span<const jetstream::Delivery> deliveries, Outbox& outbox) {
    std::vector<tooling::LogMessage> messages;
    messages.reserve(deliveries.size());
    for (const jetstream::Delivery& delivery : deliveries) {
      messages.push_back({delivery.number, delivery.time, jetstream::text_of(*delivery.message),
                          outbox.verdict(delivery.number, delivery.time)});
    }
    console_.report(follower_.apply(messages, outbox.answers_after()));
    send_pending(outbox);
    return follower_.pending().size();
  }

  void send_pending(Outbox& outbox) {
    if (const std::size_t abridged = outbox.send(follower_.pending()); abridged > 0) {
      log_.say(fmt::format("abridged {} that the server would not take", console::counted(abridged, "long answer")));
    }
  }

  console::Console& console_;
  Application& application_;
  jetstream::Topic in_, out_;
  tooling::LogFollower follower_;
  WorkerLog log_;
  std::size_t doubts_ = 0;  // attempts in a row that found the log too short
};

}  // namespace
}  // namespace jertl::cluster

jertl::cli::Exit jertl::cli::run_serve(Invocation& invocation) {
  constexpr unsigned kSecondsToStop = 20;
  Arguments& arguments = invocation.arguments;
  arguments.required(kDb);
  cluster::Application application(arguments);
  const std::size_t partition = cluster::required_count(arguments, kPartition, 0, cluster::kMostPartitions - 1);
  std::optional<Rules> rules;
  if (arguments.has_operand()) rules = load_rules(invocation, arguments.take("RULES"));
  arguments.finish();

  Session& session = open_session(invocation, rules);
  cluster::Worker worker(invocation, application, partition);
  commit(invocation, MoreFacts::may_come);
  session.on_progress({});
  {
    const CancelOnInterruption cancelling(session, kSecondsToStop);
    worker.run();
  }
  forget_interruption();
  return Exit::done;
}
