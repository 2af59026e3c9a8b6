#include "tools/cli/diff/comparison.hpp"

#include <algorithm>
#include <boost/json/array.hpp>
#include <boost/json/object.hpp>
#include <charconv>
#include <unordered_map>
#include <unordered_set>

#include "jertl/json.hpp"

namespace jertl::cli {
namespace {

void append_identity(std::string& text, const boost::json::value& value, const Limits& limits) {
  if (const boost::json::object* object = value.if_object()) {
    std::vector<const boost::json::key_value_pair*> members;
    for (const auto& member : *object) members.push_back(&member);
    std::sort(members.begin(), members.end(), [](const auto* a, const auto* b) { return a->key() < b->key(); });
    text += '{';
    for (const auto* member : members) {
      text.append(std::to_string(member->key().size())).append(":").append(member->key());
      append_identity(text, member->value(), limits);
    }
    text += '}';
  } else if (const boost::json::array* array = value.if_array()) {
    text += '[';
    for (const boost::json::value& element : *array) append_identity(text, element, limits);
    text += ']';
  } else if (const boost::json::string* string = value.if_string()) {
    text.append("\"").append(std::to_string(string->size())).append(":").append(*string);
  } else {
    text.append(value.is_int64() ? std::to_string(value.get_int64()) : to_json(value, limits)).push_back(',');
  }
}

/// The field's values, if each fact has a string or an integer of its own there.
std::optional<std::unordered_set<std::string>> distinct_values(const std::vector<Fact>& facts, const std::string& field,
                                                               const Limits& limits) {
  std::unordered_set<std::string> seen;
  for (const Fact& fact : facts) {
    const boost::json::value* value = field_of(fact.value, field);
    if (value == nullptr || !(value->is_string() || value->is_int64() || value->is_uint64())) return std::nullopt;
    if (!seen.insert(identity_of(*value, limits)).second) return std::nullopt;
  }
  return seen;
}

/// Of the fields that could be a key, the first of those that have the most values on both sides.
std::vector<std::string> guess_key(const std::vector<Fact>& before, const std::vector<Fact>& after,
                                   const Limits& limits) {
  std::vector<std::string> best;
  std::ptrdiff_t most = 0;
  for (const std::string& field : fields_of(before.front().value)) {
    const auto old_values = distinct_values(before, field, limits);
    const auto new_values = old_values ? distinct_values(after, field, limits) : std::nullopt;
    if (!new_values) continue;
    const auto shared =
        std::ranges::count_if(*old_values, [&](const auto& each) { return new_values->contains(each); });
    if (shared <= most) continue;
    most = shared;
    best = {field};
  }
  return best;
}

/// What makes a fact the same one on the other side: its key, or else all of it.
std::string handle_of(const Fact& fact, const std::vector<std::string>& key_fields, const Limits& limits) {
  if (fact.key) return "key " + identity_of(*fact.key, limits);
  std::string handle = "fields ";
  for (const std::string& field : key_fields) {
    const boost::json::value* value = field_of(fact.value, field);
    if (value == nullptr) return identity_of(fact.value, limits);
    append_identity(handle, *value, limits);
  }
  return key_fields.empty() ? identity_of(fact.value, limits) : handle;
}

}  // namespace

const boost::json::value* field_of(const boost::json::value& value, const std::string& field) {
  if (value.is_object()) return value.get_object().if_contains(field);
  std::size_t index = 0;
  const bool is_index = std::from_chars(field.data(), field.data() + field.size(), index).ec == std::errc();
  return value.is_array() && is_index ? value.get_array().if_contains(index) : nullptr;
}

std::vector<std::string> fields_of(const boost::json::value& value) {
  std::vector<std::string> fields;
  if (value.is_object()) {
    for (const auto& member : value.get_object()) fields.emplace_back(member.key());
  }
  while (value.is_array() && fields.size() < value.get_array().size()) fields.push_back(std::to_string(fields.size()));
  return fields;
}

std::string identity_of(const boost::json::value& value, const Limits& limits) {
  std::string text;
  append_identity(text, value, limits);
  return text;
}

Comparison compare_facts(std::vector<Fact> before, std::vector<Fact> after, std::vector<std::string> key_fields,
                         const Limits& limits) {
  const bool may_guess = key_fields.empty() && !before.empty() && !after.empty() && !before.front().key;
  Comparison result{.matched_by = may_guess ? guess_key(before, after, limits) : std::move(key_fields)};

  // Equal facts are paired first, since a key that only one version declares need not be unique in the other.
  const auto whole = [&](const Fact& fact) {
    return identity_of(fact.value, limits) + (fact.key ? identity_of(*fact.key, limits) : "");
  };
  std::unordered_map<std::string, std::size_t> unpaired;
  for (std::size_t at = 0; at < after.size(); ++at) unpaired.emplace(whole(after[at]), at);
  std::vector<bool> taken(after.size());
  const auto take = [&](const std::string& text) -> Fact* {
    const auto found = unpaired.find(text);
    if (found == unpaired.end() || taken[found->second]) return nullptr;
    taken[found->second] = true;
    return &after[found->second];
  };
  result.stay = std::erase_if(before, [&](const Fact& fact) { return take(whole(fact)) != nullptr; });

  unpaired.clear();
  for (std::size_t at = 0; at < after.size(); ++at) {
    if (!taken[at]) unpaired.emplace(handle_of(after[at], result.matched_by, limits), at);
  }
  for (Fact& fact : before) {
    Fact* changed = take(handle_of(fact, result.matched_by, limits));
    ++(changed != nullptr ? result.change : result.go);
    result.differences.push_back(
        {std::move(fact), changed != nullptr ? std::optional(std::move(*changed)) : std::nullopt});
  }
  for (std::size_t at = 0; at < after.size(); ++at) {
    if (taken[at]) continue;
    ++result.appear;
    result.differences.push_back({std::nullopt, std::move(after[at])});
  }
  return result;
}

}  // namespace jertl::cli
