// Prices orders on several threads, each with a fork of one session, and takes up new rules between batches.
#include <boost/describe/class.hpp>
#include <boost/json/value_from.hpp>
#include <boost/json/value_to.hpp>
#include <cmath>
#include <future>
#include <iomanip>
#include <iostream>
#include <jertl/jertl.hpp>
#include <numbers>
#include <span>
#include <sstream>
#include <string>
#include <vector>

namespace pricing {

using boost::json::value_from;
using boost::json::value_to;

struct Place {
  double latitude;
  double longitude;
};
BOOST_DESCRIBE_STRUCT(Place, (), (latitude, longitude))

struct Line {
  std::string sku;
  int quantity;
};
BOOST_DESCRIBE_STRUCT(Line, (), (sku, quantity))

struct Order {
  int id;
  std::string customer;
  Place destination;
  std::vector<Line> lines;
};
BOOST_DESCRIBE_STRUCT(Order, (), (id, customer, destination, lines))

struct Quote {
  std::string warehouse;
  int percent_off;
  double shipping;
  double total;
};
BOOST_DESCRIBE_STRUCT(Quote, (), (warehouse, percent_off, shipping, total))

/// Along a great circle. Rules have no trigonometry, so the host lends them this.
boost::json::value distance_km(std::span<const boost::json::value> arguments) {
  constexpr double kEarthRadiusKm = 6371;
  constexpr double kRadians = std::numbers::pi / 180;
  const auto from = value_to<Place>(arguments[0]);
  const auto to = value_to<Place>(arguments[1]);
  const auto haversine = [](double degrees) { return (1 - std::cos(degrees * kRadians)) / 2; };
  const double narrowing = std::cos(from.latitude * kRadians) * std::cos(to.latitude * kRadians);
  const double arc = haversine(to.latitude - from.latitude) + narrowing * haversine(to.longitude - from.longitude);
  return std::lround(2 * kEarthRadiusKm * std::asin(std::sqrt(arc)));
}

/// Prices one order at a time against the catalogue. Each thread needs its own.
class Pricer {
 public:
  explicit Pricer(const jertl::Session& catalogue) : session_(catalogue.fork()) {}

  std::string answer(const Order& order) {
    session_.reset();
    try {
      session_.add("order", value_from(order));
      session_.run();
    } catch (const jertl::Error& error) {
      return "refused: " + error.diagnostics().front().message;
    }
    if (const auto quotes = session_.facts("quote"); !quotes.empty()) return describe(value_to<Quote>(quotes.front()));
    std::string text = "no quote";
    for (const auto& objection : session_.facts("objection"))
      text += "; " + value_to<std::string>(objection.at("reason"));
    return text;
  }

 private:
  static std::string describe(const Quote& quote) {
    std::ostringstream text;
    text << std::fixed << std::setprecision(2) << quote.total << " with " << quote.percent_off << "% off and "
         << quote.shipping << " to ship from " << quote.warehouse;
    return text.str();
  }

  jertl::Session session_;
};

/// The answers, in the order of `orders`.
std::vector<std::string> answer_all(const jertl::Session& catalogue, const std::vector<Order>& orders) {
  constexpr std::size_t kThreads = 3;
  std::vector<std::string> answers(orders.size());
  const auto work = [&](Pricer pricer, std::size_t first) {
    for (std::size_t at = first; at < orders.size(); at += kThreads) answers[at] = pricer.answer(orders[at]);
  };
  std::vector<std::future<void>> workers;
  for (std::size_t first = 0; first < kThreads; ++first)
    workers.push_back(std::async(std::launch::async, work, Pricer(catalogue), first));
  for (std::future<void>& worker : workers) worker.get();
  return answers;
}

/// A real service would take these from its socket or queue.
std::vector<Order> sample_orders() {
  constexpr Place kSouth{45.8, 4.8};
  constexpr Place kNorth{54.4, 18.6};
  return {{1, "ada", kSouth, {{"tea", 2}, {"mug", 1}}},
          {2, "bo", kNorth, {{"kettle", 4}}},
          {3, "bo", kSouth, {}},
          {4, "bo", kNorth, {{"tea", 20}}},
          {5, "ada", kNorth, {{"yak", 1}, {"tea", 0}}},
          {6, "bo", kSouth, {{"mug", 3}}}};
}

void print_answers(const jertl::Session& catalogue) {
  const std::vector<Order> orders = sample_orders();
  const std::vector<std::string> answers = answer_all(catalogue, orders);
  for (std::size_t at = 0; at < orders.size(); ++at)
    std::cout << "order " << orders[at].id << ": " << answers[at] << '\n';
}

}  // namespace pricing

int main(int argc, char** argv) {
  if (argc < 3) {
    std::cerr << "usage: pricing-service RULES CATALOGUE [NEW_RULES...]\n";
    return 2;
  }
  try {
    jertl::RulesOptions options;
    options.functions.push_back({"distance_km", 2, pricing::distance_km, "1"});
    jertl::Session catalogue(jertl::Rules::load(argv[1], options));
    catalogue.add_file({argv[2], {}, {}});
    catalogue.run();
    pricing::print_answers(catalogue);

    for (const char* file : std::span(argv + 3, argv + argc)) {
      try {
        catalogue.reload(jertl::Rules::load(file, options));
      } catch (const jertl::Error& error) {
        std::cerr << error.what() << "\nthe old rules stay\n";
      }
      pricing::print_answers(catalogue);
    }
  } catch (const jertl::Error& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
