// Translates to and from the protocol's URIs, ranges and numbered kinds.
#include "tools/cli/lsp/protocol.hpp"

#include <fmt/core.h>

#include <cctype>
#include <charconv>

namespace jertl::lsp {
namespace {

using boost::json::array;
using boost::json::object;

constexpr std::string_view kFileScheme = "file://";
constexpr int kKeywordCompletion = 14;

/// The protocol's SymbolKind and CompletionItemKind that come nearest to a role.
struct Icons {
  int symbol;
  int completion;
};

Icons icons_for(lang::Role role) {
  constexpr Icons kVariable{13, 6};
  constexpr Icons kConstant{14, 21};
  constexpr Icons kStruct{23, 22};
  constexpr Icons kModule{2, 9};
  constexpr Icons kMethod{6, 2};
  constexpr Icons kEvent{24, 23};
  constexpr Icons kFunction{12, 3};
  switch (role) {
    case lang::Role::variable: return kVariable;
    case lang::Role::constant: return kConstant;
    case lang::Role::kind: return kStruct;
    case lang::Role::ruleset: return kModule;
    case lang::Role::rule: return kMethod;
    case lang::Role::test: return kEvent;
    default: return kFunction;
  }
}

object position_at(lang::Point point) { return {{"line", point.line}, {"character", point.character}}; }

}  // namespace

std::string path_of_uri(std::string_view uri) {
  if (!uri.starts_with("file:/")) return std::string(uri);
  const std::size_t after_host = uri.starts_with(kFileScheme) ? kFileScheme.size() : 0;
  std::string path;
  for (std::size_t i = uri.find('/', after_host); i < uri.size(); ++i) {
    unsigned char byte = 0;
    const bool is_escape = uri[i] == '%' && i + 2 < uri.size() &&
                           std::from_chars(&uri[i + 1], uri.data() + i + 3, byte, 16).ptr == uri.data() + i + 3;
    path += is_escape ? static_cast<char>(byte) : uri[i];
    if (is_escape) i += 2;
  }
  return path;
}

std::string uri_of_path(std::string_view path) {
  std::string uri(kFileScheme);
  for (const char c : path) {
    const auto byte = static_cast<unsigned char>(c);
    const bool is_plain = std::isalnum(byte) != 0 || std::string_view("/-._~").find(c) != std::string_view::npos;
    uri += is_plain ? std::string(1, c) : fmt::format("%{:02X}", byte);
  }
  return uri;
}

lang::Point point_in(const boost::json::value& position) {
  return {position.at("line").to_number<std::size_t>(), position.at("character").to_number<std::size_t>()};
}

object range_of(const lang::Region& region) {
  return {{"start", position_at(region.begin)}, {"end", position_at(region.end)}};
}

array in_protocol(const std::vector<lang::Finding>& findings) {
  array list;
  for (const auto& [severity, region, text] : findings) {
    list.push_back({{"range", range_of(region)},
                    {"severity", severity == lang::Severity::error ? 1 : 2},
                    {"source", "jertl"},
                    {"message", text}});
  }
  return list;
}

array in_protocol(const std::vector<lang::Symbol>& symbols) {
  array list;
  for (const lang::Symbol& symbol : symbols) {
    list.push_back({{"name", symbol.name},
                    {"kind", icons_for(symbol.role).symbol},
                    {"range", range_of(symbol.whole)},
                    {"selectionRange", range_of(symbol.named_at)},
                    {"children", in_protocol(symbol.children)}});
  }
  return list;
}

array in_protocol(const std::vector<lang::Completion>& completions) {
  array list;
  for (const auto& [label, detail, role] : completions) {
    list.push_back(
        {{"label", label}, {"kind", role ? icons_for(*role).completion : kKeywordCompletion}, {"detail", detail}});
  }
  return list;
}

}  // namespace jertl::lsp
