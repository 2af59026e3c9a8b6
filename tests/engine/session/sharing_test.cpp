// Reference facts are set aside at a checkpoint and shared with forks, and a session counts only its own memory.
#include <catch2/catch.hpp>
#include <map>
#include <random>
#include <thread>

#include "tests/engine/session/shown.hpp"
#include "tests/scratch_folder.hpp"

namespace jertl::shown {
namespace {

const char* const kParcelRules = R"(
    kind customer key "id"
    rule ship: order ~ {"town": t, "note": n}  customer ~ {"id": id, "town": t} --> parcel := {"to": id, "note": n}
    rule near: road ~ [a, b] --> reach := [a, b]
    rule far: reach ~ [a, b]  road ~ [b, c] --> reach := [a, c])";

/// Long enough that a few dozen of them make the pool worth collecting.
std::string long_text(int number) { return std::to_string(number) + std::string(2000, '.'); }

/// A session of the shop, and what it should hold.
struct Shop {
  static constexpr int kTowns = 7;

  void move_customer(int id, int town, int version) {
    session.add("customer", {{"id", id}, {"town", long_text(town)}, {"version", long_text(version)}});
    towns[id] = town;
  }
  void drop_customer(int id) {
    session.remove_key("customer", id);
    towns.erase(id);
  }
  /// Whether a request gets the right answer. It leaves the session at its checkpoint.
  bool answers(int number) {
    const boost::json::value note(long_text(number));
    session.add("order", {{"town", long_text(number % kTowns)}, {"note", note}});
    session.add("road", boost::json::array{note, 0});
    session.run();
    std::vector<boost::json::value> parcels;
    for (const auto& [id, town] : towns) {
      if (town == number % kTowns) parcels.push_back({{"to", id}, {"note", note}});
    }
    const bool is_right = session.facts("parcel") == parcels &&
                          session.facts("reach").back() == boost::json::array{note, kTowns} &&
                          session.count("reach") == (kTowns + 1) * (kTowns + 2) / 2;
    session.reset();
    return is_right;
  }
  Shop fork() const { return {session.fork(), towns}; }

  Session session;
  std::map<int, int> towns{};
};

Shop open_shop(Session session) {
  Shop shop{std::move(session)};
  for (int id = 0; id < 30; ++id) shop.move_customer(id, id % Shop::kTowns, id);
  for (int town = 0; town < Shop::kTowns; ++town) shop.session.add("road", {town, town + 1});
  shop.session.run();
  return shop;
}

TEST_CASE("Sessions that fork, change and answer at random keep their own facts") {
  std::mt19937 random(GENERATE(1U, 2U));
  const auto below = [&](std::size_t limit) { return static_cast<int>(random() % limit); };
  std::vector<Shop> shops;
  shops.push_back(open_shop(Session(Rules::parse(kParcelRules))));
  shops.front().session.checkpoint();
  for (int turn = 100; turn < 700; ++turn) {
    Shop& shop = shops[below(shops.size())];
    if (const int choice = below(20); choice == 0) {
      Shop fork = shop.fork();
      if (shops.size() == 3) shops.erase(shops.begin() + below(3));
      shops.push_back(std::move(fork));
    } else if (choice < 6) {
      choice == 1 ? shop.drop_customer(below(40)) : shop.move_customer(below(40), below(Shop::kTowns), turn);
      shop.session.run();
      shop.session.checkpoint();
    } else {
      REQUIRE(shop.answers(turn));
    }
  }
}

TEST_CASE("Forks answer on their threads while their session changes") {
  const ScratchFolder folder;
  const Rules rules = Rules::parse(kParcelRules);
  Shop first = open_shop(GENERATE(false, true) ? Session(rules, folder / "db") : Session(rules));
  std::array<int, 4> right{};
  std::vector<std::thread> threads;
  threads.reserve(right.size());
  int version = 100;
  for (int& count : right) {
    threads.emplace_back([&count, fork = first.fork()]() mutable {
      for (int request = 100; request < 150; ++request) count += fork.answers(request) ? 1 : 0;
    });
    if (threads.size() % 2 == 1) continue;
    for (int change = 0; change < 90; ++change, ++version) first.move_customer(change, version % Shop::kTowns, version);
    first.session.run();
  }
  for (std::thread& thread : threads) thread.join();
  CHECK(right == std::array{50, 50, 50, 50});
}

TEST_CASE("What changed since a checkpoint outlasts collections") {
  Session session(Rules::parse("rule r: wanted ~ k  pair ~ [j, v]  <<j == k>> --> found := v"));
  for (int number = 0; number < 20; ++number) session.add("pair", {boost::json::array{1.0 * number}, number});
  session.run();
  session.checkpoint();
  for (int number = 0; number < 200; ++number) {
    session.add("wanted", boost::json::array{number % 20});
    session.put("note", number, long_text(number).c_str());
    session.run();
    REQUIRE(facts(session, "found") == std::to_string(number % 20));
    session.remove("wanted", boost::json::array{number % 20});
    session.run();
  }
  for (int number = 0; number < 200; ++number) REQUIRE(session.get("note", number) == long_text(number).c_str());
}

constexpr std::size_t kMemoryLimit = 8 << 20;

/// Takes enough work that the limits are checked.
void work_on(Session& session, int number) {
  session.add("n", number);
  session.run();
}

TEST_CASE("The memory that the host takes between calls does not count") {
  Session session(Rules::parse("rule r: n ~ n --> m := <<count(range(n, 80000))>>"),
                  Options{.limits = {.max_memory = kMemoryLimit}});
  work_on(session, 0);
  const std::vector<char> of_the_host(4 * kMemoryLimit, 'x');
  CHECK_NOTHROW(work_on(session, 1));
  CHECK(of_the_host.back() == 'x');
}

TEST_CASE("The memory that a session holds counts, though no one call takes much") {
  Session session(Rules::parse("rule r: n ~ n --> m := <<range(n, 80000)>>"),
                  Options{.limits = {.max_memory = kMemoryLimit}});
  int runs = 0;
  const auto fill = [&] {
    for (; runs < 40; ++runs) work_on(session, runs);
  };
  CHECK_THROWS_WITH(fill(), Catch::Contains("of memory is needed"));
  CHECK(runs >= 3);
}

}  // namespace
}  // namespace jertl::shown
