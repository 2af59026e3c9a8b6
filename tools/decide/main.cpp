// Times one decision of a service, from a Boost.JSON value in to one out, for each number of rules on the command line.
//
// The rules are a tariff: one for each zone and type of parcel. Requests go round all the rules, and every answer is
// checked. The time includes making the request. The tariffs take turns in short rounds, so that a busy machine slows
// them alike, and the median round counts, which leaves out the planning of each rule at its first use.
#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <chrono>
#include <stdexcept>

#include "jertl/session.hpp"
#include "tools/decide/reference.hpp"

namespace {

constexpr std::int64_t kTypes = 10;
constexpr std::int64_t kKilograms = 20;
constexpr std::int64_t kStride = 7;
constexpr int kRounds = 15;
constexpr int kDecisionsInARound = 50'000;

std::string zone_of(std::int64_t rule) { return fmt::format("z{}", rule / kTypes); }
std::string type_of(std::int64_t rule) { return fmt::format("t{}", rule % kTypes); }

jertl::Rules tariff_of(std::int64_t count) {
  std::string text;
  for (std::int64_t rule = 0; rule < count; ++rule) {
    text += fmt::format(R"(rule r{}: parcel ~ {{"id": id, "zone": "{}", "type": "{}", "kg": kg<<kg > 10>>}})"
                        R"( --> fee := {{"parcel": id, "cents": <<kg * {}>>}})"
                        "\n",
                        rule, zone_of(rule), type_of(rule), rule + 1);
  }
  return jertl::Rules::parse(text);
}

class Trial {
 public:
  explicit Trial(std::int64_t rules) : rules_(rules), session_(tariff_of(rules)) {
    for (std::int64_t rule = 0; rule < rules; rule += kTypes) zones_.push_back(zone_of(rule));
    for (std::int64_t rule = 0; rule < kTypes; ++rule) types_.push_back(type_of(rule));
    session_.run();
    session_.checkpoint();
  }

  void play_round() {
    const auto start = std::chrono::steady_clock::now();
    for (int decision = 0; decision < kDecisionsInARound; ++decision) ask();
    const std::chrono::duration<double, std::micro> taken = std::chrono::steady_clock::now() - start;
    rounds_.push_back(taken.count() / kDecisionsInARound);
  }

  void report() {
    std::ranges::sort(rounds_);
    fmt::print("{} rules  {:.2f} us  (rounds from {:.2f} to {:.2f})\n", rules_, rounds_[rounds_.size() / 2],
               rounds_.front(), rounds_.back());
  }

 private:
  boost::json::value decide(const boost::json::value& parcel) {
    session_.reset();
    session_.add("parcel", parcel);
    session_.run();
    return std::move(session_.facts("fee").at(0));
  }

  void ask() {
    const std::int64_t rule = asked_ * kStride % rules_;
    const std::string& zone = zones_[rule / kTypes];
    const std::string& type = types_[rule % kTypes];
    const boost::json::value fee = decide({{"id", ++asked_}, {"zone", zone}, {"type", type}, {"kg", kKilograms}});
    if (fee.at("cents") != kKilograms * (rule + 1)) throw std::runtime_error(fmt::format("r{} gave a wrong fee", rule));
  }

  std::int64_t rules_;
  jertl::Session session_;
  std::vector<std::string> zones_, types_;
  std::int64_t asked_ = 0;
  std::vector<double> rounds_;  // microseconds for a decision
};

std::int64_t count_in(std::string_view word) {
  std::int64_t count = 0;
  const auto [end, error] = std::from_chars(word.begin(), word.end(), count);
  if (end != word.end() || count <= 0)
    throw std::runtime_error("usage: decide [NUMBER_OF_RULES...], or decide --reference FACTS REQUESTS");
  return count;
}

}  // namespace

int main(int argc, char** argv) {
  std::vector<std::string_view> words(argv + 1, argv + argc);
  if (words.empty()) words = {"10", "1000", "10000"};
  try {
    if (words.size() == 3 && words[0] == "--reference") {
      jertl::decide::time_over_reference_facts(count_in(words[1]), count_in(words[2]));
      return 0;
    }
    std::vector<Trial> trials;
    trials.reserve(words.size());
    for (const std::string_view word : words) trials.emplace_back(count_in(word));
    for (int round = 0; round < kRounds; ++round) std::ranges::for_each(trials, &Trial::play_round);
    std::ranges::for_each(trials, &Trial::report);
  } catch (const std::exception& error) {
    fmt::print(stderr, "{}\n", error.what());
    return 1;
  }
}
