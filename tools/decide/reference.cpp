// Each request is an order, which the rules join with one customer by a field that is not its key. Every answer is
// checked. Memory is the growth of the process, and that of a fork includes what its first requests take.
#include "tools/decide/reference.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <stdexcept>

#include "jertl/session.hpp"
#include "store/base/platform/platform.hpp"

namespace jertl::decide {
namespace {

constexpr std::int64_t kForks = 500;
constexpr std::int64_t kRates = 10;
constexpr std::int64_t kCustomerStride = 7919;
constexpr const char* kDiscounts = R"(
    rule discount: order ~ {"id": id, "email": e, "total": t}  customer ~ {"email": e, "rate": r}
        --> discount := {"order": id, "cents": <<t * r>>})";

template <class Work>
double microseconds_of(Work work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double, std::micro>(std::chrono::steady_clock::now() - start).count();
}

double resident_megabytes() { return static_cast<double>(store::platform::resident_memory()) / (1 << 20); }

std::string email_of(std::int64_t customer) { return fmt::format("c{}@example.com", customer); }

void load_customers(Session& session, std::int64_t customers) {
  for (std::int64_t id = 0; id < customers; ++id)
    session.add("customer", {{"id", id}, {"email", email_of(id)}, {"rate", id % kRates}});
  session.run();
}

void order_from(Session& session, std::int64_t order, std::int64_t customers) {
  const std::int64_t customer = order * kCustomerStride % customers;
  session.reset();
  session.add("order", {{"id", order}, {"email", email_of(customer)}, {"total", 100}});
  session.run();
  if (session.facts("discount").at(0).at("cents") != 100 * (customer % kRates))
    throw std::runtime_error(fmt::format("order {} got a wrong discount", order));
}

void time_requests(Session& session, std::int64_t customers, std::int64_t requests) {
  std::vector<double> times(requests);
  const double before = resident_megabytes();
  for (std::int64_t order = 0; order < requests; ++order)
    times[order] = microseconds_of([&] { order_from(session, order, customers); });
  const double growth = resident_megabytes() - before;
  std::ranges::sort(times);
  fmt::print("{} requests: median {:.1f} us, 99.99th percentile {:.1f} us, worst {:.1f} us, {:.2f} MB in all\n",
             requests, times[requests / 2], times[requests - 1 - requests / 10'000], times.back(), growth);
}

}  // namespace

void time_over_reference_facts(std::int64_t customers, std::int64_t requests) {
  Session first(Rules::parse(kDiscounts));
  double before = resident_megabytes();
  const double loading = microseconds_of([&] { load_customers(first, customers); });
  fmt::print("loading {} facts: {:.0f} us, {:.2f} MB\n", customers, loading, resident_megabytes() - before);

  std::vector<Session> forks;
  forks.reserve(kForks + 1);
  const auto add_fork = [&] { return microseconds_of([&] { forks.push_back(first.fork()); }); };
  const auto ask_last = [&] { return microseconds_of([&] { order_from(forks.back(), 0, customers); }); };
  const double first_fork = add_fork();
  fmt::print("the first fork: {:.0f} us, and its first request, which builds the index, {:.0f} us\n", first_fork,
             ask_last());

  before = resident_megabytes();
  double forking = 0;
  double asking = 0;
  for (std::int64_t fork = 0; fork < kForks; ++fork) {
    forking += add_fork();
    asking += ask_last();
  }
  fmt::print("each further fork: {:.0f} us, its first request {:.0f} us, {:.3f} MB\n", forking / kForks,
             asking / kForks, (resident_megabytes() - before) / kForks);
  time_requests(forks.back(), customers, requests);
}

}  // namespace jertl::decide
