// Puts a family tree to the ruleset, and reads back what follows.
#include "tools/ancestors/genealogy.hpp"

#include <algorithm>
#include <boost/json/value_from.hpp>

namespace jertl::ancestors {
namespace {

boost::json::object person_fact(const Person& person) {
  boost::json::object fact{{"id", person.id}, {"name", person.name}};
  for (const auto& [key, text] :
       {std::pair{"title", person.title}, {"sex", person.sex}, {"born", person.born}, {"died", person.died}}) {
    if (!text.empty()) fact[key] = text;
  }
  return fact;
}

}  // namespace

Genealogy::Genealogy(Records records)
    : people_(std::move(records.people)),
      parents_(people_.size()),
      children_(people_.size()),
      session_(Rules::parse(ruleset_text(), "ancestors.jertl")) {
  for (const Person& person : people_) {
    indexes_.emplace(person.id, indexes_.size());
    session_.add("person", person_fact(person));
  }
  for (const Family& family : records.families) {
    session_.add("family", {{"partners", boost::json::value_from(family.partners)},
                            {"children", boost::json::value_from(family.children)}});
  }
  session_.run();
  for (const boost::json::value& link : session_.facts("parent")) {
    parents_[index_of(link.at(0))].push_back(index_of(link.at(1)));
    children_[index_of(link.at(1))].push_back(index_of(link.at(0)));
  }
}

std::vector<PersonIndex> Genealogy::next_of(PersonIndex person, Direction direction) const {
  std::vector<PersonIndex> next = (direction == Direction::ancestors ? parents_ : children_)[person];
  std::ranges::sort(next);
  return next;
}

std::vector<PersonIndex> Genealogy::own_ancestors() const {
  std::vector<PersonIndex> found;
  for (const boost::json::value& id : session_.facts("own_ancestor")) found.push_back(index_of(id));
  return found;
}

Lineage Genealogy::lineage(PersonIndex root, Direction direction) {
  const bool upwards = direction == Direction::ancestors;
  session_.call(upwards ? "ascend" : "descend", {people_[root].id});
  session_.run();
  Lineage lineage{root, direction, {}};
  const std::string conditions =
      std::string(upwards ? "ascent" : "descent") + R"( ~ {"from": root, "to": id, "steps": steps})";
  for (const boost::json::object& found : session_.query(conditions, {{"root", people_[root].id}})) {
    lineage.generations[index_of(found.at("id"))] = found.at("steps").to_number<std::size_t>();
  }
  return lineage;
}

std::vector<Kinship> Genealogy::kinships(PersonIndex first, PersonIndex second) {
  const boost::json::array pair{people_[first].id, people_[second].id};
  session_.call("relate", pair);
  session_.run();
  std::vector<Kinship> kinships;
  for (const boost::json::value& fact : session_.facts("kinship")) {
    if (fact.at("of") != pair) continue;
    Kinship& kinship =
        kinships.emplace_back(Kinship{std::string(fact.at("words").as_string()), fact.at("mutual").as_bool(), {}});
    for (const boost::json::value& id : fact.at("through").as_array()) kinship.through.push_back(index_of(id));
    std::ranges::sort(kinship.through);
  }
  return kinships;
}

PersonIndex Genealogy::index_of(const boost::json::value& id) const { return indexes_.at(std::string(id.as_string())); }

}  // namespace jertl::ancestors
