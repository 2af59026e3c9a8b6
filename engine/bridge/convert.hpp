// Carries values between Boost.JSON and a pool.
#pragma once

#include <boost/json/value.hpp>

#include "store/values/pool.hpp"

namespace jertl::engine {

/// Throws store::InputFault for NaN, infinity or invalid UTF-8, and store::LimitPassed past the pool's depth.
store::Value intern(store::Pool& pool, const boost::json::value& value);
store::Value intern(store::Pool& pool, const boost::json::array& array);
store::Value intern(store::Pool& pool, const boost::json::object& object);

boost::json::value to_boost(const store::Pool& pool, store::Value value);

}  // namespace jertl::engine
