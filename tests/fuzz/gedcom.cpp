// GEDCOM in any character set: people have distinct ids, and all that is read of them is UTF-8.
#include <set>

#include "jertl/error.hpp"
#include "tests/fuzz/fuzz.hpp"
#include "tools/ancestors/charsets.hpp"
#include "tools/ancestors/records.hpp"

namespace jertl::fuzzing {

void fuzz(const std::string& input) {
  ancestors::Records records;
  try {
    records = ancestors::read_gedcom(input, "input");
  } catch (const InputError&) {
    return;
  }
  std::set<std::string> ids;
  for (const auto& [id, name, title, sex, born, died] : records.people) {
    expect(ids.insert(id).second, "ids are distinct");
    for (const std::string& part : {id, name, title, sex, born, died})
      expect(ancestors::is_utf8(part), "a person is text");
  }
  for (const auto& [partners, children] : records.families) {
    for (const std::string& id : partners) expect(ancestors::is_utf8(id), "a partner's id is text");
    for (const std::string& id : children) expect(ancestors::is_utf8(id), "a child's id is text");
  }
}

}  // namespace jertl::fuzzing
