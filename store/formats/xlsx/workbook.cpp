// Follows a package's relationships from its root to the workbook, and from there to the other parts.
#include "store/formats/xlsx/workbook.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <unordered_map>
#include <utility>

#include "store/base/faults.hpp"
#include "store/formats/json/json_writer.hpp"

namespace jertl::store {
namespace {

/// The parts that one part refers to.
class Relationships final : public XmlHandler {
 public:
  /// `source` is empty for the package itself.
  Relationships(const ZipArchive& archive, const std::filesystem::path& source) : folder_(source.parent_path()) {
    const std::string part = (folder_ / "_rels" / source.filename()).generic_string() + ".rels";
    if (archive.has(part)) read_xml(archive, part, *this);
  }

  bool open(const XmlElement& element) override {
    if (element.name != "Relationship") return false;
    const std::string_view address = element.attribute("Type");
    const std::string type(address.substr(address.rfind('/') + 1));
    const std::string part =
        (folder_ / element.attribute("Target")).lexically_normal().relative_path().generic_string();
    by_type.emplace(type, part);
    if (type == "worksheet") worksheets.emplace(element.attribute("Id"), part);
    return false;
  }

  std::map<std::string, std::string> by_type;
  std::map<std::string, std::string, std::less<>> worksheets;  // by id

 private:
  std::filesystem::path folder_;
};

struct ListedSheet {
  std::string name;
  std::string part;
  bool is_hidden;
};

class SheetList final : public XmlHandler {
 public:
  explicit SheetList(const Relationships& parts) : parts_(parts) {}

  bool open(const XmlElement& element) override {
    if (element.name == "workbookPr" && element.parent == "workbook")
      counts_from_1904 = element.attribute("date1904") == "1" || element.attribute("date1904") == "true";
    if (element.name != "sheet") return false;
    const std::string_view state = element.attribute("state");
    if (const auto found = parts_.worksheets.find(element.attribute("id")); found != parts_.worksheets.end())
      sheets.push_back({unescape_cell_text(element.attribute("name")), found->second, state.ends_with("idden")});
    return false;
  }

  std::vector<ListedSheet> sheets;  // without those that are charts
  bool counts_from_1904 = false;

 private:
  const Relationships& parts_;
};

class SharedStrings final : public XmlHandler {
 public:
  SharedStrings(Workbook& workbook, Sheet& sheet) : workbook_(workbook), sheet_(sheet) {}

  bool open(const XmlElement& element) override { return holds_string_text(element); }
  void close(std::string_view name, std::string_view text) override {
    if (name == "t") runs_ += text;
    if (name != "si") return;
    workbook_.strings.push_back(sheet_.keep(unescape_cell_text(runs_)));
    runs_.clear();
  }

 private:
  Workbook& workbook_;
  Sheet& sheet_;
  std::string runs_;
};

class Styles final : public XmlHandler {
 public:
  explicit Styles(Workbook& workbook) : workbook_(workbook) {}

  bool open(const XmlElement& element) override {
    const std::uint32_t id = element.count("numFmtId").value_or(0);
    if (element.name == "numFmt" && element.parent == "numFmts") {
      custom_[id] = style_of_format(element.attribute("formatCode"));
    } else if (element.name == "xf" && element.parent == "cellXfs") {
      const auto found = custom_.find(id);
      workbook_.styles.push_back(found != custom_.end() ? found->second : style_of_built_in_format(id));
    }
    return false;
  }

 private:
  Workbook& workbook_;
  std::unordered_map<std::uint32_t, NumberStyle> custom_;
};

/// A spreadsheet's names of sheets ignore letter case.
bool names_same_sheet(std::string_view left, std::string_view right) {
  const auto lower = [](char byte) { return byte >= 'A' && byte <= 'Z' ? byte - 'A' + 'a' : byte; };
  return std::ranges::equal(left, right, {}, lower, lower);
}

const ListedSheet& choose_sheet(const std::vector<ListedSheet>& sheets, std::string_view name,
                                const std::string& file) {
  constexpr std::size_t kMostListed = 20;
  if (sheets.empty()) throw InputFault("the workbook has no sheet of cells", file);
  const auto found = std::ranges::find_if(sheets, [&](const ListedSheet& sheet) {
    return name.empty() ? !sheet.is_hidden : names_same_sheet(sheet.name, name);
  });
  if (found != sheets.end()) return *found;
  if (name.empty()) return sheets.front();
  std::string message = "the workbook has no sheet ";
  append_json_string(message, name);
  for (std::size_t at = 0; at < std::min(sheets.size(), kMostListed); ++at)
    append_json_string(message += at == 0 ? "; it has " : ", ", sheets[at].name);
  throw InputFault(sheets.size() > kMostListed ? message + " and more" : message, file);
}

}  // namespace

void require_workbook(std::string_view bytes, const std::string& file) {
  if (bytes.starts_with("PK")) return;
  if (bytes.starts_with("\xD0\xCF\x11\xE0"))
    throw InputFault("the workbook has a password, or is in the old .xls format; save it as .xlsx without one", file);
  throw InputFault(bytes.empty() ? "the file is empty, and so no workbook"
                                 : "the file is no .xlsx workbook; if it is text, name it .csv",
                   file);
}

Workbook open_workbook(const ZipArchive& archive, std::string_view name, Sheet& sheet) {
  const std::string main_part = Relationships(archive, "").by_type["officeDocument"];
  const std::string part = main_part.empty() ? "xl/workbook.xml" : main_part;
  if (!part.ends_with(".xml") || !archive.has(part))
    throw InputFault("the archive is no .xlsx workbook; save it as .xlsx or CSV", archive.file());
  Relationships parts(archive, part);
  SheetList list(parts);
  read_xml(archive, part, list);
  const ListedSheet& chosen = choose_sheet(list.sheets, name, archive.file());
  sheet.name = chosen.name;

  Workbook workbook{.sheet_part = chosen.part, .counts_from_1904 = list.counts_from_1904};
  if (const std::string& strings = parts.by_type["sharedStrings"]; archive.has(strings)) {
    SharedStrings handler(workbook, sheet);
    read_xml(archive, strings, handler);
  }
  // Without its styles a date would pass for a number, so a workbook that names them must have them.
  if (const std::string& styles = parts.by_type["styles"]; !styles.empty()) {
    Styles handler(workbook);
    read_xml(archive, styles, handler);
  }
  return workbook;
}

}  // namespace jertl::store
