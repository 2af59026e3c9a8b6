// Streams the elements of one XML part of a workbook.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "store/formats/archive/zip_archive.hpp"

namespace jertl::store {

/// Names have no prefix, since programs choose their own. All of it lasts for one call.
struct XmlElement {
  std::string_view name;
  std::string_view parent;
  const char** attributes;  // names and values in turn, then a null

  /// Empty if there is none.
  std::string_view attribute(std::string_view wanted) const;
  std::optional<std::uint32_t> count(std::string_view wanted) const;
};

/// The number that `digits` spell, if they spell one.
std::optional<std::uint32_t> xml_count(std::string_view digits);

class XmlHandler {
 public:
  /// Returns whether close() wants the element's text.
  virtual bool open(const XmlElement& element) = 0;
  virtual void close(std::string_view /*name*/, std::string_view /*text*/) {}

 protected:
  ~XmlHandler() = default;
};

/// Throws InputFault for what is not XML, and for what no workbook holds and only an attack would: a document type,
/// with its entities, deep nesting, and a tag or text of megabytes. What the handler throws goes through.
void read_xml(const ZipArchive& archive, std::string_view part, XmlHandler& handler);

}  // namespace jertl::store
