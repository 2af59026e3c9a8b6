// Finds the people and the families in a GEDCOM file.
#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <span>

#include "tools/ancestors/gedcom_dates.hpp"
#include "tools/ancestors/gedcom_lines.hpp"
#include "tools/ancestors/records.hpp"
#include "tools/console/usage.hpp"
#include "tools/console/wording.hpp"

namespace jertl::ancestors {
namespace {

/// A line and all those below it.
using Branch = std::span<const GedcomLine>;

/// Parts `lines` before each one that is no deeper than the first.
std::vector<Branch> branches_of(Branch lines) {
  std::vector<Branch> branches;
  while (!lines.empty()) {
    std::size_t size = 1;
    while (size < lines.size() && lines[size].level > lines.front().level) ++size;
    branches.push_back(lines.first(size));
    lines = lines.subspan(size);
  }
  return branches;
}

/// The value at the first path of tags below `branch` that has one.
std::string value_at(Branch branch, std::string_view tag, std::string_view inner_tag = {}) {
  for (const Branch part : branches_of(branch.subspan(1))) {
    if (part.front().tag != tag) continue;
    std::string value = inner_tag.empty() ? part.front().value : value_at(part, inner_tag);
    if (!value.empty()) return value;
  }
  return {};
}

/// Without the slashes around a surname, and with single spaces.
std::string tidied(std::string text) {
  std::ranges::replace_if(
      text, [](char c) { return c == '/' || c == '_' || c == '\t'; }, ' ');
  std::string tidy;
  for (const std::string_view word : console::split(text, ' ')) tidy.append(tidy.empty() ? "" : " ").append(word);
  return tidy;
}

Person person_in(Branch record) {
  Person person{.id = record.front().id,
                .name = tidied(value_at(record, "NAME")),
                .title = tidied(value_at(record, "TITL")),
                .sex = tidied(value_at(record, "SEX")),
                .born = year_in(value_at(record, "BIRT", "DATE")),
                .died = year_in(value_at(record, "DEAT", "DATE"))};
  if (person.name.empty())
    person.name = tidied(value_at(record, "NAME", "GIVN") + ' ' + value_at(record, "NAME", "SURN"));
  return person;
}

Family family_in(Branch record) {
  Family family;
  for (const Branch part : branches_of(record.subspan(1))) {
    const GedcomLine& line = part.front();
    if (line.tag == "HUSB" || line.tag == "WIFE") family.partners.push_back(pointed_id(line.value));
    if (line.tag == "CHIL") family.children.push_back(pointed_id(line.value));
  }
  return family;
}

void warn_of_loose_pointers(Branch lines, const std::set<std::string>& ids, const std::string& file, Records& records) {
  const auto is_loose = [&](const GedcomLine& line) {
    const bool points = line.level == 1 && (line.tag == "HUSB" || line.tag == "WIFE" || line.tag == "CHIL");
    return points && pointed_id(line.value) != "VOID" && !ids.contains(pointed_id(line.value));
  };
  const auto first = std::ranges::find_if(lines, is_loose);
  if (first == lines.end()) return;
  const auto count = static_cast<std::size_t>(std::ranges::count_if(lines, is_loose));
  records.warnings.push_back(fmt::format("{}:{}: left out {} to nobody, such as `{}`", file, first->number,
                                         console::counted(count, "pointer"), first->value));
}

}  // namespace

Records read_gedcom(std::string_view text, const std::string& file) {
  Records records;
  const std::vector<GedcomLine> lines = gedcom_lines(text, file, records.warnings);
  std::set<std::string> ids;
  for (const Branch record : branches_of(lines)) {
    const GedcomLine& head = record.front();
    if (head.tag == "FAM") records.families.push_back(family_in(record));
    if (head.tag != "INDI") continue;
    if (!head.id.empty() && ids.insert(head.id).second) {
      records.people.push_back(person_in(record));
    } else {
      records.warnings.push_back(
          fmt::format("{}:{}: left out a person whose id is missing or taken", file, head.number));
    }
  }
  warn_of_loose_pointers(lines, ids, file, records);
  if (!lines.empty() && lines.back().tag != "TRLR") {
    records.warnings.push_back(file + " does not end with `0 TRLR`, so it may be cut short");
  }
  return records;
}

}  // namespace jertl::ancestors
