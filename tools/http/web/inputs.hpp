// Reads the parts of a request. Whatever is amiss throws Refusal or jertl::InputError.
#pragma once

#include <boost/json/object.hpp>
#include <cstddef>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "jertl/options.hpp"
#include "tools/http/transport/message.hpp"

namespace jertl::http {

/// What messages call the body of a request.
inline constexpr const char* kBodyName = "<request>";

using Names = std::initializer_list<std::string_view>;

std::string percent_decoded(std::string_view text);
std::optional<std::size_t> whole_number(std::string_view digits);

/// What follows the `?` of an address.
class Parameters {
 public:
  /// Refuses a name that is not `known`, so that a mistake is not ignored.
  Parameters(const Request& request, Names known);

  std::vector<std::string> all(std::string_view name) const;
  std::optional<std::string> one(std::string_view name) const;
  bool flag(std::string_view name) const;
  std::optional<std::size_t> number(std::string_view name, std::size_t least, std::size_t most) const;

 private:
  std::vector<std::pair<std::string, std::string>> given_;
};

/// A body that is one object.
class Fields {
 public:
  /// Refuses a key that is not `known`.
  Fields(const Request& request, Names known, const Options& options = {});

  bool has(std::string_view key) const { return object_.contains(key); }
  std::string text(std::string_view key) const;
  /// Empty if the key is missing.
  const boost::json::object& object(std::string_view key) const;

 private:
  boost::json::object object_;
};

/// The body, which has two levels around the values that the limit on depth is for.
boost::json::value body_json(const Request& request, Options options);

}  // namespace jertl::http
