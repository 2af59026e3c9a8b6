// What a family tree file says, before anything is inferred.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace jertl::ancestors {

/// Each part but the id is empty when it is not known.
struct Person {
  std::string id;
  std::string name;
  std::string title;
  std::string sex;  ///< "F" or "M"
  std::string born;
  std::string died;
};

/// The ids need not belong to anyone.
struct Family {
  std::vector<std::string> partners;
  std::vector<std::string> children;
};

struct Records {
  std::vector<Person> people;  ///< In the order of the file, each id once.
  std::vector<Family> families;
  std::vector<std::string> warnings;
};

// `file` is the name for messages. Both throw InputError.

/// `text` is in UTF-8, or in the character set that its header names.
Records read_gedcom(std::string_view text, const std::string& file);
/// `{"name": ..., "parents": [mother, father]}`, nested, or an array of such. "id", "sex", "born" and "died" are
/// optional.
Records read_nested(std::string_view text, const std::string& file);

}  // namespace jertl::ancestors
