// The facts of the last run that ended, and how its conclusions differ from those before.
#pragma once

#include <boost/json/array.hpp>
#include <boost/json/object.hpp>
#include <cstddef>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "jertl/session.hpp"
#include "tools/http/web/listing.hpp"

namespace jertl::http {

class Outcome {
 public:
  explicit Outcome(std::size_t max_bytes) : max_bytes_(max_bytes) {}

  /// `concluded` are the kinds that `jertl run` would print. The marks of the last edit that changed a conclusion stay,
  /// unless this run is the `first` of a page.
  void take(Session session, const std::vector<std::string>& concluded, bool first);

  /// Throws Refusal before the first run.
  const Session& session() const;
  /// Each has a "name", a "count", whether it is "concluded", and how many facts "appeared" and "went".
  boost::json::array kinds() const;
  /// Of the facts that hold `text`: their "total", and up to `limit` "rows" from `offset`, the marked ones first.
  boost::json::object page(const std::string& kind, std::string_view text, std::size_t offset, std::size_t limit);

 private:
  struct Row {
    std::string_view fact;
    std::string_view mark;  // "appeared", "went" or nothing
  };

  struct Sheet {
    std::shared_ptr<const Listing> now, before;
    std::vector<Row> rows;  // point into those
    std::size_t appeared = 0, went = 0;
  };

  static Sheet compare(std::shared_ptr<const Listing> now, std::shared_ptr<const Listing> before);
  std::shared_ptr<const Listing> list(const Session& session, const std::string& kind) const;

  std::size_t max_bytes_;
  std::optional<Session> session_;
  std::map<std::string, Sheet> concluded_;
  std::map<std::string, Sheet> given_;  // those that were asked for
};

}  // namespace jertl::http
