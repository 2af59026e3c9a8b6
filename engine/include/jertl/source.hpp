#pragma once

#include <boost/json/value.hpp>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace jertl {

/// Read-only facts that live outside the session, such as the rows of a SQL table. Each has a key.
/// A session shares its ownership, and calls it from one thread at a time; one that several sessions share must do its
/// own locking. If it throws, the run is rolled back, with that exception if it is a jertl::Error and else a RunError.
class Source {
 public:
  Source() = default;
  Source(const Source&) = delete;
  Source& operator=(const Source&) = delete;
  virtual ~Source() = default;

  /// The fact with this key, if there is one.
  virtual std::optional<boost::json::value> find(const boost::json::value& key) = 0;
  /// Passes every fact to `visit`, and lets what `visit` throws pass.
  virtual void scan(
      const std::function<void(const boost::json::value& key, const boost::json::value& value)>& visit) = 0;
  /// The fields of a fact that make its key, if any do. Rules may declare that key for the kind, and no other.
  virtual std::vector<std::string> key_fields() { return {}; }
};

}  // namespace jertl
