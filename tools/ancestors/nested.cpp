// Finds the people and the families in nested JSON records.
#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "jertl/error.hpp"
#include "jertl/json.hpp"
#include "tools/ancestors/records.hpp"

namespace jertl::ancestors {
namespace {

std::string text_at(const boost::json::object& record, std::string_view key) {
  const boost::json::value* value = record.if_contains(key);
  if (value == nullptr || value->is_null()) return {};
  return value->is_string() ? std::string(value->get_string()) : to_json(*value);
}

/// Records with the same "id" are one person. Without one, so are records that are equal, ancestors and all.
class NestedReader {
 public:
  explicit NestedReader(std::string file) : file_(std::move(file)) {}

  /// Reads a record or an array of them, at `path` in the file, and gives their ids. Null is nobody.
  std::vector<std::string> read(const boost::json::value& value, const std::string& path) {
    if (value.is_null()) return {};
    if (!value.is_array()) return {read_person(value, path)};
    std::vector<std::string> ids;
    for (std::size_t i = 0; i < value.get_array().size(); ++i) {
      const boost::json::value& element = value.get_array()[i];
      if (!element.is_null()) ids.push_back(read_person(element, fmt::format("{}[{}]", path, i)));
    }
    return ids;
  }

  Records take_records() { return std::move(records_); }

 private:
  std::string read_person(const boost::json::value& value, const std::string& path) {
    const boost::json::object* record = value.if_object();
    if (record == nullptr || !record->contains("name")) {
      throw InputError(fmt::format(R"({}: {} is not a person, such as {{"name": "Ada", "parents": null}})", file_,
                                   path.empty() ? "the top value" : path));
    }
    Person person{text_at(*record, "id"),  text_at(*record, "name"), text_at(*record, "title"),
                  text_at(*record, "sex"), text_at(*record, "born"), text_at(*record, "died")};
    std::vector<std::string> parents;
    if (const auto* nested = record->if_contains("parents")) parents = read(*nested, path + ".parents");

    std::vector<std::string> identity = {person.id};
    if (person.id.empty()) {
      identity = {person.name, person.title, person.sex, person.born, person.died};
      identity.insert(identity.end(), parents.begin(), parents.end());
      person.id = fmt::format("#{}", records_.people.size() + 1);
    }
    const auto [entry, is_new] = ids_.try_emplace(identity, person.id);
    if (is_new) records_.people.push_back(std::move(person));
    if (!parents.empty()) records_.families.push_back({std::move(parents), {entry->second}});
    return entry->second;
  }

  std::string file_;
  std::map<std::vector<std::string>, std::string> ids_;
  Records records_;
};

}  // namespace

Records read_nested(std::string_view text, const std::string& file) {
  NestedReader reader(file);
  const std::vector<std::string> roots = reader.read(parse_json(text, file), "");
  Records records = reader.take_records();
  // Ancestors are read before their descendants, but the file starts with its root.
  if (!roots.empty()) {
    const auto root = std::ranges::find(records.people, roots.front(), &Person::id);
    std::rotate(records.people.begin(), root, root + 1);
  }
  return records;
}

}  // namespace jertl::ancestors
