// Values as the naive evaluator knows them: plain Boost.JSON, with the language's orders spelled out.
#pragma once

#include <boost/json/value.hpp>
#include <compare>
#include <stdexcept>
#include <string>

namespace jertl::naive {

using Json = boost::json::value;

/// An error in an expression, an action or a key. Outside a condition it fails the transaction.
struct Failure : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// The evaluator gave up on a transaction that showed no sign of ending.
struct Endless : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Value order. With `by_magnitude`, 4 and 4.0 are equivalent at every depth, as they are to `==`.
std::weak_ordering compare(const Json& left, const Json& right, bool by_magnitude = false);
inline bool same(const Json& left, const Json& right) { return std::is_eq(compare(left, right)); }

struct ValueOrder {
  bool operator()(const Json& left, const Json& right) const { return std::is_lt(compare(left, right)); }
};

bool truthy(const Json& value);
/// One text for each value, whatever the order of its keys.
std::string canonical(const Json& value);

}  // namespace jertl::naive
