#pragma once

#include <boost/json/value.hpp>
#include <filesystem>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "jertl/error.hpp"

namespace jertl {

namespace engine {
struct Access;
struct CompiledRules;
}  // namespace engine

/// A function for expressions. It must be pure, because the engine calls it when and as often as it likes, and safe to
/// call from every thread that runs the rules. If it throws, the run is rolled back.
struct HostFunction {
  std::string name;
  std::size_t arity = 1;
  std::function<boost::json::value(std::span<const boost::json::value> arguments)> call;
  /// Names this body of the function. While it stays the same, what was derived with the function is kept when a store
  /// is opened or the rules are replaced. Without one, all of that is derived again for each Rules that is compiled.
  std::string version = {};
};

struct RulesOptions {
  std::vector<HostFunction> functions;
  /// False makes every `import`, and every table with a sheet, an error.
  bool allow_imports = true;
  /// When set, an imported file or a sheet must lie under this folder once links are followed.
  std::filesystem::path import_root;
  /// The nesting of a pattern or an expression.
  std::size_t max_depth = 512;
};

/// Compiled rules. Immutable: copies are cheap, and any number of threads and sessions may share one.
class Rules {
 public:
  /// No rules at all.
  Rules();

  /// Both throw RulesError, with every error in the text and its imports.
  static Rules load(const std::filesystem::path& file, const RulesOptions& options = {});
  /// `name` is shown in messages, and imports are relative to it.
  static Rules parse(std::string_view text, const std::string& name = "<rules>", const RulesOptions& options = {});

  const std::vector<Diagnostic>& warnings() const;
  /// The kinds that the rules declare, read, conclude or change, sorted.
  std::vector<std::string> kinds() const;

 private:
  friend struct engine::Access;
  explicit Rules(std::shared_ptr<const engine::CompiledRules> compiled);

  std::shared_ptr<const engine::CompiledRules> compiled_;
};

}  // namespace jertl
