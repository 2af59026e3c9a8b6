// The publisher. Each partition has one message in flight at a time, so that no outage can change their order.
#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <thread>

#include "engine/worker/routing.hpp"
#include "tools/cli/cluster.hpp"
#include "tools/cli/limits.hpp"
#include "tools/cli/session/loading.hpp"
#include "tools/cluster/nats/application.hpp"
#include "tools/console/wording.hpp"

namespace jertl::cluster {
namespace {

constexpr std::string_view kLineStart = R"({"add":[)";
constexpr std::string_view kLineEnd = "]}";

class Publisher {
 public:
  Publisher(console::Console& console, Application& application, std::size_t partitions, std::size_t batch)
      : console_(console), application_(application), batch_(batch), queues_(partitions) {
    try {
      link_.emplace(application.connect());
    } catch (const jetstream::Outage& outage) {
      throw StoreError(outage.what());
    }
    persist([&](jetstream::Link& link) { longest_ = application.open_stream(link, Side::in); });
  }

  /// `file` outlives the publisher.
  void enqueue(const tooling::RoutedFile& file) {
    for (const tooling::RoutedFact& fact : file.facts) {
      if (kLineStart.size() + fact.envelope.size() + kLineEnd.size() > longest_) {
        throw InputError(fmt::format("{}:{}: this fact takes {} bytes, and the server has room for {} in a message",
                                     file.name, fact.line, fact.envelope.size(), longest_));
      }
      if (fact.hash) {
        queues_[*fact.hash % queues_.size()].emplace_back(fact.envelope);
      } else {
        for (Queue& queue : queues_) queue.emplace_back(fact.envelope);
      }
    }
  }

  /// Gives the number of messages.
  std::size_t send_all() {
    const std::string run = jetstream::unique_name();
    while (true) {
      std::vector<jetstream::Outgoing> round;
      for (std::size_t partition = 0; partition < queues_.size(); ++partition) {
        if (queues_[partition].empty()) continue;
        round.push_back({application_.topic(Side::in, partition).subject,
                         fmt::format("{}:{}", run, sent_ + round.size()), take_line(queues_[partition])});
      }
      if (round.empty()) return sent_;
      persist([&](jetstream::Link& link) { link.send(round); });
      sent_ += round.size();
    }
  }

 private:
  using Queue = std::deque<std::string_view>;

  std::string take_line(Queue& queue) const {
    std::string line(kLineStart);
    for (std::size_t facts = 0; facts < batch_ && !queue.empty(); ++facts) {
      if (facts > 0 && line.size() + 1 + queue.front().size() + kLineEnd.size() > longest_) break;
      line.append(facts > 0 ? "," : "").append(queue.front());
      queue.pop_front();
    }
    return line.append(kLineEnd);
  }

  /// Repeats `step` through an outage, but only for as long as the server is sure to know a duplicate.
  void persist(const std::function<void(jetstream::Link&)>& step) {
    constexpr std::chrono::seconds kLongestOutage{60};
    const auto deadline = std::chrono::steady_clock::now() + kLongestOutage;
    for (std::string cause;; std::this_thread::sleep_for(kRetryPause)) {
      try {
        return step(link_ ? *link_ : link_.emplace(application_.connect()));
      } catch (const jetstream::Outage& outage) {
        if (link_) link_->require_permission();
        link_.reset();
        if (std::chrono::steady_clock::now() > deadline) {
          throw StoreError(fmt::format("gave up after {}: {}", console::counted(sent_, "message"), outage.what()));
        }
        if (std::exchange(cause, outage.what()) != outage.what()) console_.err() << "waiting: " << cause << std::endl;
      }
    }
  }

  console::Console& console_;
  Application& application_;
  std::size_t batch_;
  std::vector<Queue> queues_;
  std::optional<jetstream::Link> link_;
  std::size_t longest_ = 0;
  std::size_t sent_ = 0;
};

}  // namespace
}  // namespace jertl::cluster

jertl::cli::Exit jertl::cli::run_publish(Invocation& invocation) {
  Arguments& arguments = invocation.arguments;
  cluster::Application application(arguments);
  const std::size_t partitions = cluster::required_count(arguments, kPartitions, 1, cluster::kMostPartitions);
  const std::size_t batch = arguments.count(kFactsInMessage, 1).value_or(1);
  const std::string field = arguments.required(kRouteBy);
  const Inputs inputs = take_inputs(arguments);
  if (inputs.facts.empty()) throw UsageError("FACTS is missing");

  std::vector<tooling::RoutedFile> files;
  for (const FactFile& input : inputs.facts) {
    const tooling::RoutedFile& file = files.emplace_back(tooling::route_facts(input, field, engine_options(arguments)));
    invocation.console.report(file.warnings);
    const auto split = static_cast<std::size_t>(
        std::ranges::count_if(file.facts, [](const auto& fact) { return fact.hash.has_value(); }));
    invocation.console.err() << fmt::format("{}: {} split by \"{}\", {} for every partition", file.name,
                                            console::counted(split, "fact"), field,
                                            console::with_commas(file.facts.size() - split))
                             << std::endl;
  }

  cluster::Publisher publisher(invocation.console, application, partitions, batch);
  for (const tooling::RoutedFile& file : files) publisher.enqueue(file);
  const std::size_t messages = publisher.send_all();
  invocation.console.err() << "published " << console::counted(messages, "message") << std::endl;
  return Exit::done;
}
