// The five one-shot operations, which work on values that the caller hands over, without a working memory.
#pragma once

#include <boost/json/value.hpp>
#include <cstddef>
#include <filesystem>
#include <functional>
#include <iosfwd>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "jertl/error.hpp"
#include "jertl/options.hpp"
#include "jertl/results.hpp"
#include "jertl/rules.hpp"

namespace jertl {

namespace engine {
class ProcessorState;
}

struct ProcessorOptions {
  /// Named matchers, transforms and collates, and the host's functions. A name may stand for the whole operation.
  Rules module;
  /// Variables that start bound in every call.
  boost::json::object bindings;
  /// What messages call the operation's text.
  std::string name = "<pattern>";
  Options options;
};

/// Streams of JSON values to match or transform, and what to write for them.
struct TextJob {
  /// Read in order. "-" is standard input, and so is an empty list.
  std::vector<std::filesystem::path> files;
  /// Works on the values at this path of each document, such as `.items[]` or `..name`, in constant memory.
  std::string at;
  /// Writes every match of a value, not just the first.
  bool all = false;
  /// Writes the input back, edited: a Transformer replaces the values that match, and a Matcher leaves them out.
  bool edit = false;
  /// When set, is given one line of text for each step of the matcher. The wording may change between releases.
  std::function<void(std::string_view line)> trace;
};

/// A compiled operation. Copies are cheap, and any number of threads may call one at once.
///
/// Constructors throw RulesError. Calls throw InputError for a value that is refused, and RunError for an error in a
/// template or a limit that is passed; the processor stays usable. Where a call takes bindings, a variable that is
/// bound nowhere is that call's RulesError. Objects keep their keys in the order read or written.
class Processor {
 public:
  /// The compiler's warnings, then those of the calls so far, each place once.
  std::vector<Diagnostic> warnings() const;

 protected:
  explicit Processor(std::shared_ptr<engine::ProcessorState> state) : state_(std::move(state)) {}
  const std::shared_ptr<engine::ProcessorState>& state() const { return state_; }

 private:
  std::shared_ptr<engine::ProcessorState> state_;
};

class Matcher : public Processor {
 public:
  explicit Matcher(std::string_view pattern, const ProcessorOptions& options = {});

  std::optional<Match> match(const boost::json::value& value) const;
  Results<Match> match_all(const boost::json::value& value) const;
  /// Writes the bindings of each match as a line of JSON. Returns the number of matches.
  std::size_t match_text(const TextJob& job, std::ostream& out) const;
};

class Filler : public Processor {
 public:
  explicit Filler(std::string_view text, const ProcessorOptions& options = {});

  boost::json::value fill(const boost::json::object& bindings = {}) const;
};

/// `pattern --> template`
class Transformer : public Processor {
 public:
  explicit Transformer(std::string_view transform, const ProcessorOptions& options = {});

  std::optional<Transformation> transform(const boost::json::value& value) const;
  Results<Transformation> transform_all(const boost::json::value& value) const;
  /// Writes each fill as a line of JSON. Returns the number of matches.
  std::size_t transform_text(const TextJob& job, std::ostream& out) const;
};

/// Conditions on named values.
class Collator : public Processor {
 public:
  explicit Collator(std::string_view conditions, const ProcessorOptions& options = {});

  std::optional<Collation> collate(const boost::json::object& bindings = {}) const;
  Results<Collation> collate_all(const boost::json::object& bindings = {}) const;
};

/// `conditions --> setters`, on named values.
class Rule : public Processor {
 public:
  explicit Rule(std::string_view rule, const ProcessorOptions& options = {});

  std::optional<Inference> infer(const boost::json::object& bindings = {}) const;
  Results<Inference> infer_all(const boost::json::object& bindings = {}) const;
};

}  // namespace jertl
