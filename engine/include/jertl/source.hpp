#pragma once

#include <boost/json/value.hpp>
#include <functional>
#include <optional>

namespace jertl {

/// Read-only facts that live outside the session, such as the rows of a SQL table. Each has a key.
/// A session calls it from one thread at a time. If it throws, the run is rolled back.
class Source {
 public:
  Source() = default;
  Source(const Source&) = delete;
  Source& operator=(const Source&) = delete;
  virtual ~Source() = default;

  /// The fact with this key, if there is one.
  virtual std::optional<boost::json::value> find(const boost::json::value& key) = 0;
  /// Passes every fact to `visit`.
  virtual void scan(
      const std::function<void(const boost::json::value& key, const boost::json::value& value)>& visit) = 0;
};

}  // namespace jertl
