#include "tools/http/service/metrics.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace jertl::http {

void Metrics::count(std::string_view route, int status, Clock::duration taken) {
  const double seconds = std::chrono::duration<double>(taken).count();
  const auto bucket = static_cast<std::size_t>(std::ranges::lower_bound(kBounds, seconds) - kBounds.begin());
  const std::lock_guard lock(mutex_);
  Tally& tally = routes_[route];
  ++tally.statuses[status];
  ++tally.buckets[bucket];
  tally.seconds += seconds;
}

std::string Metrics::heading(std::string_view name, std::string_view type, std::string_view help) {
  return fmt::format("# HELP {0} {2}\n# TYPE {0} {1}\n", name, type, help);
}

std::string Metrics::text() const {
  std::string counts = heading("jertl_requests_total", "counter", "Responses, by route and status.");
  std::string times = heading("jertl_request_seconds", "histogram", "The time from a whole request to its response.");
  const std::lock_guard lock(mutex_);
  for (const auto& [route, tally] : routes_) {
    for (const auto& [status, count] : tally.statuses)
      counts += fmt::format("jertl_requests_total{{route=\"{}\",status=\"{}\"}} {}\n", route, status, count);
    std::uint64_t total = 0;
    for (std::size_t at = 0; at < tally.buckets.size(); ++at) {
      total += tally.buckets[at];
      const std::string bound = at < kBounds.size() ? fmt::format("{:g}", kBounds[at]) : "+Inf";
      times += fmt::format("jertl_request_seconds_bucket{{route=\"{}\",le=\"{}\"}} {}\n", route, bound, total);
    }
    times += fmt::format("jertl_request_seconds_sum{{route=\"{}\"}} {}\n", route, tally.seconds);
    times += fmt::format("jertl_request_seconds_count{{route=\"{}\"}} {}\n", route, total);
  }
  return counts + times;
}

}  // namespace jertl::http
