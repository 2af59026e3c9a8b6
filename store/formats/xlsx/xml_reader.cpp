// Drives Expat, and keeps exceptions out of its C frames.
#include "store/formats/xlsx/xml_reader.hpp"

#include <expat.h>
#include <fmt/format.h>

#include <charconv>
#include <exception>
#include <memory>
#include <new>
#include <string>
#include <vector>

#include "store/base/faults.hpp"

namespace jertl::store {
namespace {

constexpr std::size_t kDeepestElement = 64;
constexpr std::size_t kLongestToken = std::size_t{1} << 21;  // a cell of Excel holds 32,767 characters

std::string_view without_prefix(std::string_view name) { return name.substr(name.find(':') + 1); }

class XmlParser {
 public:
  XmlParser(std::string_view part, const std::string& file, XmlHandler& handler)
      : parser_(XML_ParserCreate(nullptr), XML_ParserFree), part_(part), file_(file), handler_(handler) {
    if (!parser_) throw std::bad_alloc();
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(parser_.get(), callback<&XmlParser::open>, callback<&XmlParser::close>);
    XML_SetCharacterDataHandler(parser_.get(), callback<&XmlParser::add_text>);
    XML_SetStartDoctypeDeclHandler(parser_.get(), callback<&XmlParser::refuse_document_type>);
  }

  /// An empty piece marks the end.
  void feed(std::string_view piece) {
    silence_ += piece.size();
    const XML_Status status =
        XML_Parse(parser_.get(), piece.data(), static_cast<int>(piece.size()), piece.empty() ? XML_TRUE : XML_FALSE);
    if (failure_) std::rethrow_exception(failure_);
    if (status != XML_STATUS_OK) {
      refuse(fmt::format("is not XML ({} on its line {})", XML_ErrorString(XML_GetErrorCode(parser_.get())),
                         XML_GetCurrentLineNumber(parser_.get())));
    }
    if (silence_ > kLongestToken) refuse("has a tag or a text of megabytes");
  }

 private:
  template <auto Method, class... Arguments>
  static void callback(void* data, Arguments... arguments) {
    auto& self = *static_cast<XmlParser*>(data);
    try {
      if (!self.failure_) (self.*Method)(arguments...);
    } catch (...) {
      self.failure_ = std::current_exception();
      XML_StopParser(self.parser_.get(), XML_FALSE);
    }
  }

  void open(const char* name, const char** attributes) {
    if (open_.size() > kDeepestElement) refuse("is nested too deeply");
    const XmlElement element{without_prefix(name), open_.back(), attributes};
    wants_text_ = handler_.open(element);
    open_.emplace_back(element.name);
    text_.clear();
    silence_ = 0;
  }

  void close(const char* /*name*/) {
    handler_.close(open_.back(), text_);
    open_.pop_back();
    wants_text_ = false;
    text_.clear();
    silence_ = 0;
  }

  void add_text(const char* text, int size) {
    if (wants_text_) text_.append(text, static_cast<std::size_t>(size));
  }

  void refuse_document_type(const char* /*name*/, const char* /*system*/, const char* /*public*/, int /*subset*/) {
    refuse("declares a document type, whose entities are never read");
  }

  [[noreturn]] void refuse(std::string_view cause) const {
    throw InputFault(fmt::format("the workbook is refused: {} {}", part_, cause), file_);
  }

  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_;
  std::string_view part_;
  const std::string& file_;
  XmlHandler& handler_;
  std::vector<std::string> open_{""};
  std::string text_;
  bool wants_text_ = false;
  std::size_t silence_ = 0;  // about so many bytes have come since the last tag
  std::exception_ptr failure_;
};

}  // namespace

std::string_view XmlElement::attribute(std::string_view wanted) const {
  for (const char** pair = attributes; *pair != nullptr; pair += 2) {
    const std::string_view written = pair[0];
    if (without_prefix(written) == wanted && !written.starts_with("xmlns:")) return pair[1];
  }
  return {};
}

std::optional<std::uint32_t> XmlElement::count(std::string_view wanted) const { return xml_count(attribute(wanted)); }

std::optional<std::uint32_t> xml_count(std::string_view digits) {
  std::uint32_t number = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), number);
  return error == std::errc() && end == digits.data() + digits.size() ? std::optional(number) : std::nullopt;
}

void read_xml(const ZipArchive& archive, std::string_view part, XmlHandler& handler) {
  XmlParser parser(part, archive.file(), handler);
  archive.read(part, [&](std::string_view piece) { parser.feed(piece); });
  parser.feed("");
}

}  // namespace jertl::store
