// Compares the facts that two runs leave of one kind.
#pragma once

#include <boost/json/value.hpp>
#include <optional>
#include <string>
#include <vector>

#include "jertl/changes.hpp"
#include "jertl/options.hpp"

namespace jertl::cli {

struct Comparison {
  /// A fact that appears has no `before`, and one that goes has no `after`.
  struct Difference {
    std::optional<Fact> before, after;
  };

  /// Those that go or change in the old order, then those that appear in the new.
  std::vector<Difference> differences;
  /// The fields by which a fact is known as the same one, changed. Empty if that is its own key, or nothing.
  std::vector<std::string> matched_by;
  std::size_t appear = 0, go = 0, change = 0, stay = 0;
};

/// Where the facts have no keys and `key_fields` is empty, a field that tells all the facts of each side apart serves
/// as their key. An array's elements count as the fields "0", "1" and so on.
Comparison compare_facts(std::vector<Fact> before, std::vector<Fact> after, std::vector<std::string> key_fields,
                         const Limits& limits);

/// Null if it has none.
const boost::json::value* field_of(const boost::json::value& value, const std::string& field);
std::vector<std::string> fields_of(const boost::json::value& value);
/// A text that is equal exactly for the same value, whatever the order of its keys.
std::string identity_of(const boost::json::value& value, const Limits& limits);

}  // namespace jertl::cli
