// The files that the workbench was started on. The page holds their drafts, and only save() writes.
#pragma once

#include <boost/json/array.hpp>
#include <boost/json/object.hpp>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "jertl/files.hpp"
#include "jertl/rules.hpp"

namespace jertl::http {

/// `drafts` are texts by the names of files. The calls throw Refusal or jertl::Error.
class OpenFiles {
 public:
  /// Opens the rules, which need not compile, all that they import, and the facts.
  OpenFiles(const std::string& rules, RulesOptions options, std::vector<FactFile> facts);

  /// Each as it is on disk: its "name", "role" and "stamp", and its "text" or else a "note" that says why not.
  boost::json::array describe() const;
  /// A new import must lie under the folder that holds all the open rules.
  Rules compile(const boost::json::object& drafts) const;
  std::vector<FactFile> facts(const boost::json::object& drafts) const;
  /// Writes no draft unless each one's file still has the stamp that is given for it. Gives the new stamps.
  boost::json::object save(const boost::json::object& drafts, const boost::json::object& stamps) const;

 private:
  struct File {
    std::string name;
    std::filesystem::path real;
    std::string_view role;
  };

  void open(const std::string& name, std::string_view role);
  std::optional<std::string> draft_of(const std::filesystem::path& path, const boost::json::object& drafts) const;

  std::vector<File> files_;  // the rules first
  RulesOptions options_;
  std::vector<FactFile> facts_;
};

}  // namespace jertl::http
