// A family tree in a jertl session. It stages facts and reads results; all inference is in ancestors.jertl.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "jertl/session.hpp"
#include "tools/ancestors/records.hpp"

namespace jertl::ancestors {

/// The text of ancestors.jertl, which is built into the program.
std::string_view ruleset_text();

/// A person's place among the people of the file.
using PersonIndex = std::size_t;

enum class Direction : std::uint8_t { ancestors, descendants };

/// Everyone whom one person reaches in one direction.
struct Lineage {
  PersonIndex root = 0;
  Direction direction = Direction::ancestors;
  std::map<PersonIndex, std::size_t> generations;  ///< The root's is 0.
};

struct Kinship {
  std::string words;  ///< What the first person is to the second or, if `mutual`, what they both are.
  bool mutual = false;
  std::vector<PersonIndex> through;
};

class Genealogy {
 public:
  explicit Genealogy(Records records);

  const std::vector<Person>& people() const { return people_; }
  /// The parents or the children of one person, in the order of the file.
  std::vector<PersonIndex> next_of(PersonIndex person, Direction direction) const;
  std::vector<PersonIndex> own_ancestors() const;
  Lineage lineage(PersonIndex root, Direction direction);
  std::vector<Kinship> kinships(PersonIndex first, PersonIndex second);

  const Session& session() const { return session_; }

 private:
  PersonIndex index_of(const boost::json::value& id) const;

  std::vector<Person> people_;
  std::map<std::string, PersonIndex, std::less<>> indexes_;
  std::vector<std::vector<PersonIndex>> parents_;
  std::vector<std::vector<PersonIndex>> children_;
  Session session_;
};

}  // namespace jertl::ancestors
