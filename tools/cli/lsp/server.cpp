// Keeps the editor's open files, compiles each anew when it changes, and answers requests from that.
#include "tools/cli/lsp/server.hpp"

#include <boost/json/parse.hpp>
#include <ios>

#include "tools/cli/lsp/protocol.hpp"
#include "tools/cli/lsp/transport.hpp"

namespace jertl::lsp {
namespace {

namespace json = boost::json;

enum class Refusal {
  not_json = -32700,
  invalid_request = -32600,
  unknown_method = -32601,
  invalid_parameters = -32602,
  not_initialized = -32002,
};

struct Refused {
  Refusal code;
  std::string message;
};

std::string string_at(const json::value& object, std::string_view key) {
  return std::string(object.at(key).as_string());
}

json::object capabilities() {
  constexpr int kWholeText = 1;
  return {{"textDocumentSync", {{"openClose", true}, {"change", kWholeText}, {"save", true}}},
          {"completionProvider", json::object{{"triggerCharacters", json::array{"\"", "@"}}}},
          {"definitionProvider", true},
          {"referencesProvider", true},
          {"hoverProvider", true},
          {"documentSymbolProvider", true}};
}

class Server {
 public:
  explicit Server(std::ostream& out) : out_(out) {}

  bool wants_exit() const { return wants_exit_; }
  bool is_shut_down() const { return shut_down_; }

  void receive(const std::string& body) {
    boost::system::error_code problem;
    const json::value parsed = json::parse(body, problem, {}, {.max_depth = 256, .allow_invalid_utf8 = true});
    if (problem) return refuse(nullptr, {Refusal::not_json, problem.message()});
    const json::object* message = parsed.if_object();
    if (message == nullptr) return refuse(nullptr, {Refusal::invalid_request, "a message is an object"});
    const json::value* id = message->if_contains("id");
    const json::value parameters = message->contains("params") ? message->at("params") : nullptr;
    try {
      const std::string method = string_at(parsed, "method");
      if (id == nullptr) return take_note(method, parameters);
      write_message(out_, {{"id", *id}, {"result", answer(method, parameters)}});
    } catch (const Refused& refused) {
      if (id != nullptr) refuse(*id, refused);
    } catch (const std::ios::failure&) {
      throw;
    } catch (const std::exception& error) {
      if (id != nullptr) refuse(*id, {Refusal::invalid_parameters, error.what()});
    }
  }

 private:
  struct OpenFile {
    std::string uri;
    lang::Document document;
  };

  void refuse(const json::value& id, const Refused& refused) {
    write_message(out_,
                  {{"id", id}, {"error", {{"code", static_cast<int>(refused.code)}, {"message", refused.message}}}});
  }

  void take_note(const std::string& method, const json::value& parameters) {
    if (method == "exit") wants_exit_ = true;
    if (!initialized_ || !method.starts_with("textDocument/did")) return;
    const std::string uri = string_at(parameters.at("textDocument"), "uri");
    const std::string path = path_of_uri(uri);
    if (method == "textDocument/didOpen") {
      update(uri, string_at(parameters.at("textDocument"), "text"));
    } else if (method == "textDocument/didChange") {
      for (const json::value& change : parameters.at("contentChanges").as_array())
        update(uri, string_at(change, "text"));
    } else if (method == "textDocument/didClose") {
      texts_.erase(path);
      files_.erase(path);
      publish(uri, {});
    }
    for (auto& [other, file] : files_) {
      if (!file.document.has_imports() || (other == path && method != "textDocument/didSave")) continue;
      file.document = tooling::open_document(other, texts_);
      publish(file.uri, file.document.findings());
    }
  }

  void update(const std::string& uri, std::string text) {
    const std::string path = path_of_uri(uri);
    texts_[path] = std::move(text);
    const auto file = files_.insert_or_assign(path, OpenFile{uri, tooling::open_document(path, texts_)}).first;
    publish(uri, file->second.document.findings());
  }

  void publish(const std::string& uri, const std::vector<lang::Finding>& findings) {
    write_message(out_, {{"method", "textDocument/publishDiagnostics"},
                         {"params", {{"uri", uri}, {"diagnostics", in_protocol(findings)}}}});
  }

  json::value answer(const std::string& method, const json::value& parameters) {
    if (shut_down_) throw Refused{Refusal::invalid_request, "the server has shut down"};
    if (method == "initialize") {
      initialized_ = true;
      return {{"capabilities", capabilities()}, {"serverInfo", json::object{{"name", "jertl"}}}};
    }
    if (!initialized_) throw Refused{Refusal::not_initialized, "`initialize` comes first"};
    if (method != "shutdown") return answer_about_document(method, parameters);
    shut_down_ = true;
    return nullptr;
  }

  json::value answer_about_document(const std::string& method, const json::value& parameters) const {
    const auto document = [&]() -> const lang::Document& {
      const auto file = files_.find(path_of_uri(string_at(parameters.at("textDocument"), "uri")));
      if (file == files_.end()) throw Refused{Refusal::invalid_parameters, "that document is not open"};
      return file->second.document;
    };
    const auto point = [&] { return point_in(parameters.at("position")); };
    if (method == "textDocument/documentSymbol") return in_protocol(document().outline());
    if (method == "textDocument/completion") return in_protocol(document().completions(point()));
    if (method == "textDocument/definition") return locations(document().definitions(point()));
    if (method == "textDocument/references") {
      return locations(document().references(point(), parameters.at("context").at("includeDeclaration").as_bool()));
    }
    if (method != "textDocument/hover") throw Refused{Refusal::unknown_method, "there is no method " + method};
    const std::string text = document().describe(point());
    if (text.empty()) return nullptr;
    return json::object{{"contents", {{"kind", "markdown"}, {"value", text}}}};
  }

  json::array locations(const std::vector<lang::Region>& regions) const {
    json::array list;
    for (const lang::Region& region : regions) {
      const auto open = files_.find(region.file);
      list.push_back(
          {{"uri", open != files_.end() ? open->second.uri : uri_of_path(region.file)}, {"range", range_of(region)}});
    }
    return list;
  }

  std::ostream& out_;
  std::map<std::string, std::string> texts_;  // by path
  std::map<std::string, OpenFile> files_;     // by path
  bool initialized_ = false;
  bool shut_down_ = false;
  bool wants_exit_ = false;
};

}  // namespace

bool serve(std::istream& in, std::ostream& out) {
  Server server(out);
  while (!server.wants_exit()) {
    const std::optional<std::string> body = read_message(in);
    if (!body) break;
    server.receive(*body);
  }
  return server.is_shut_down();
}

}  // namespace jertl::lsp
