#include "tools/cluster/nats/application.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "tools/cli/cluster.hpp"

namespace jertl::cluster {
namespace {

constexpr std::size_t kMostReplicas = 5;

std::string application_name(const cli::Arguments& arguments) {
  constexpr std::size_t kLongest = 64;
  std::string name = arguments.required(cli::kAppName);
  const auto is_plain = [](unsigned char letter) {
    return std::isalnum(letter) != 0 || letter == '_' || letter == '-';
  };
  if (name.empty() || name.size() > kLongest || !std::ranges::all_of(name, is_plain)) {
    throw console::wrong_value(cli::kAppName, name, fmt::format("up to {} letters, digits, `_` and `-`", kLongest));
  }
  return name;
}

}  // namespace

std::size_t required_count(const cli::Arguments& arguments, const cli::Option& option, std::size_t least,
                           std::size_t most) {
  const std::string text = arguments.required(option);
  const std::size_t count = arguments.count(option, least).value_or(least);
  if (count > most) throw console::wrong_value(option, text, fmt::format("a number up to {}", most));
  return count;
}

Application::Application(const cli::Arguments& arguments)
    : name_(application_name(arguments)),
      replicas_(arguments.has(cli::kReplicas) ? required_count(arguments, cli::kReplicas, 1, kMostReplicas) : 1),
      servers_(arguments.value(cli::kNats)) {}

jetstream::Topic Application::topic(Side side, std::string_view last_word) const {
  const std::string_view way = side == Side::in ? "in" : "out";
  return {fmt::format("{}_{}", name_, way), fmt::format("{}.{}.{}", name_, way, last_word)};
}

std::size_t Application::open_stream(jetstream::Link& link, Side side) const {
  const jetstream::Topic all = topic(side, "*");
  return link.open_stream(all.stream, all.subject, replicas_);
}

}  // namespace jertl::cluster
