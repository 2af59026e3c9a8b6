// Counts responses and their times, for Prometheus.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <map>
#include <mutex>
#include <string>
#include <string_view>

#include "tools/http/transport/message.hpp"

namespace jertl::http {

/// Safe from any thread.
class Metrics {
 public:
  /// `route` is a literal, never a client's text.
  void count(std::string_view route, int status, Clock::duration taken);
  std::string text() const;

  /// The lines that introduce a metric.
  static std::string heading(std::string_view name, std::string_view type, std::string_view help);

 private:
  static constexpr std::array kBounds{0.0001, 0.00025, 0.0005, 0.001, 0.0025, 0.005, 0.01, 0.05, 0.25, 1.0, 10.0};

  struct Tally {
    std::map<int, std::uint64_t> statuses;
    std::array<std::uint64_t, kBounds.size() + 1> buckets{};
    double seconds = 0;
  };

  mutable std::mutex mutex_;
  std::map<std::string_view, Tally> routes_;
};

}  // namespace jertl::http
