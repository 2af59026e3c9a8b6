// What sessions on several threads may share.
#include <catch2/catch.hpp>
#include <future>
#include <mutex>

#include "tests/engine/session/shown.hpp"

namespace jertl::shown {
namespace {

TEST_CASE("Sessions on many threads share one Rules") {
  constexpr int kSessions = 8;
  constexpr int kRequests = 50;
  const HostFunction twice{"twice", 1, [](auto arguments) { return boost::json::value(2 * arguments[0].as_int64()); }};
  const Rules rules = Rules::parse(R"(
    transform weight: {"kg": kg} --> kg
    rule fee: parcel ~ p  rate ~ r --> fee := <<twice(weight(p)) * r>>
    rule log: fee ~ f --> log :+ f)",
                                   "fees", {.functions = {twice}});
  const auto serve = [&rules](int rate) {
    Session session(rules);
    session.add("rate", rate);
    session.run();
    session.checkpoint();
    std::int64_t total = 0;
    for (int kg = 1; kg <= kRequests; ++kg) {
      session.reset();
      session.add("parcel", {{"kg", kg}});
      session.run();
      for (const auto& match : session.query("log ~ f")) total += match.at("f").as_int64();
    }
    return session.why("fee ~ _").asked.size() == 1 ? total : 0;
  };
  std::array<std::future<std::int64_t>, kSessions> totals;
  for (int at = 0; at < kSessions; ++at) totals[at] = std::async(std::launch::async, serve, at + 1);
  for (int at = 0; at < kSessions; ++at) CHECK(totals[at].get() == (at + 1) * kRequests * (kRequests + 1));
}

TEST_CASE("Another thread cancels a run that would never end") {
  const char* text =
      GENERATE("rule up: n ~ n<<n > 0>> --> n := <<n + 1>>", "rule up: n ~ n<<n > 0>> --> n :+ <<n + 1>>");
  Session session(Rules::parse(text), Options{.limits = {.max_steps = std::numeric_limits<std::size_t>::max()}});
  std::promise<void> running;
  std::once_flag once;
  session.on_progress([&](const Progress&) { std::call_once(once, [&] { running.set_value(); }); });
  session.add("n", 1);
  auto outcome = std::async(std::launch::async, [&] { return failure<RunError>([&] { session.run(); }); });
  running.get_future().wait();
  session.cancel();
  CHECK_THAT(outcome.get(), Catch::Contains("cancelled"));
  session.add("n", 0);
  session.run();
  CHECK(facts(session, "n") == "0");
}

}  // namespace
}  // namespace jertl::shown
