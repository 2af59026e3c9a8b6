// What the commands that look inside rules need beyond the installed headers. None of it is promised to other programs.
#pragma once

#include <functional>
#include <map>
#include <optional>

#include "jertl/options.hpp"
#include "jertl/rules.hpp"
#include "jertl/session.hpp"
#include "lang/editor/document.hpp"

namespace jertl {
class Session;
}

namespace jertl::tooling {

/// Says that facts will keep coming to `session`, so that a kind that has none yet gets no warning.
void expect_more_facts(Session& session);

/// As the public one, with what `options` say of large integers.
boost::json::value parse_json(std::string_view text, const std::string& name, const Options& options);

/// The kinds and rules, for Graphviz.
std::string draw_graph(const Rules& rules);

/// Session::plan() for the staged facts. The rules run only for a short while, to show how large their kinds grow. If
/// they do not finish in that time, the run is rolled back.
std::string plan_after_trial(Session& session);

/// Those of the kind's declaration, if it has any.
std::vector<std::string> key_fields(const Rules& rules, const std::string& kind);

/// A decision table as it is written. Proof::Decision tells its rows by their index.
struct TableView {
  struct Row {
    Location location;
    std::vector<std::string> cells;  ///< The inputs, then the outputs.
  };

  std::string name;
  std::string policy;
  Location location;
  std::vector<std::string> inputs, outputs;
  std::vector<Row> rows;
};
std::vector<TableView> tables(const Rules& rules);

/// What the compiler warns of in a query. Throws RulesError.
std::vector<Diagnostic> check_query(const Rules& rules, std::string_view conditions,
                                    const boost::json::object& supplied);
std::vector<std::string> collate_names(const Rules& rules);

/// Compiles `text` as a file that imports `rules`, without reading their files again. Throws RulesError.
Rules extend_rules(const Rules& rules, std::string_view text);

struct Partitioning {
  std::vector<Diagnostic> warnings;
  std::vector<std::string> split_kinds;   ///< The given kinds whose facts the rules expect to have the field.
  std::vector<std::string> copied_kinds;  ///< The other given kinds.
};
Partitioning check_partitioning(const Rules& rules, const std::string& field);

struct CppModule {
  std::string header;
  std::string source;
  std::vector<std::string> inputs;  ///< The files that the rules came from.
};
/// The source includes the header as `stem`.jertl.hpp.
CppModule write_cpp_module(const Rules& rules, const std::string& stem);

/// Is asked for each file before that is read, and may give a text to use instead.
using Drafts = std::function<std::optional<std::string>(const std::string& path)>;
/// As Rules::load().
Rules load_drafts(const std::string& path, const RulesOptions& options, const Drafts& drafts);

/// 32 hexadecimal digits that depend on the text of the rules' files, and not on where those lie.
std::string fingerprint(const Rules& rules);

/// Compiles the editor's text of `path`. `texts` holds it and the editor's other files, which hide those on disk.
lang::Document open_document(const std::string& path, const std::map<std::string, std::string>& texts);

}  // namespace jertl::tooling
