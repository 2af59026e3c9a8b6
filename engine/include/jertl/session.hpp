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

#include "jertl/changes.hpp"
#include "jertl/explanation.hpp"
#include "jertl/files.hpp"
#include "jertl/options.hpp"
#include "jertl/rules.hpp"
#include "jertl/source.hpp"

namespace jertl {

namespace engine {
class SessionState;
}

/// What one rule has cost since profiling began.
struct RuleProfile {
  std::string rule;
  double seconds = 0;
  std::size_t rows_tried = 0;
  std::size_t rows_kept = 0;
};

struct Progress {
  std::size_t facts = 0;
  std::size_t steps = 0;
};

/// A working memory and the rules that keep it true.
///
/// Changes are staged, and take effect together at the next run(); until then, reading shows the last run's facts.
/// A call that throws leaves the facts as they were, and the session usable. One thread at a time may use a session;
/// only cancel() is safe from others. It copies the values that it is given and shares its Rules, so no argument need
/// outlive a call. One that was moved from may only be assigned to or destroyed.
class Session {
 public:
  /// In memory.
  explicit Session(const Rules& rules, const Options& options = {});
  /// On the store in the folder `store`, which is made if it is missing. `rules` replace the stored ones at the first
  /// run(). Throws StoreError.
  Session(const Rules& rules, const std::filesystem::path& store, const Options& options = {});
  /// On a store that exists, with the rules that it holds. Throws StoreError.
  static Session open(const std::filesystem::path& store, const Options& options = {},
                      const RulesOptions& rules_options = {});

  Session(Session&& other) noexcept;
  Session& operator=(Session&& other) noexcept;
  ~Session();

  // Staging. Each throws InputError if the kind refuses the fact, and then stages nothing.

  void add(std::string_view kind, const boost::json::value& value);
  /// Gives a fact with a key of its own, replacing the one that has this key.
  void put(std::string_view kind, const boost::json::value& key, const boost::json::value& value);
  /// Takes back a given fact: the one with this value's key, if the kind declares one. It need not be there.
  void remove(std::string_view kind, const boost::json::value& value);
  void remove_key(std::string_view kind, const boost::json::value& key);
  void call(std::string_view ruleset, const boost::json::array& arguments);
  void drop(std::string_view ruleset, const boost::json::array& arguments);

  RecordCounts add_file(const FactFile& file);
  RecordCounts remove_file(const FactFile& file);
  /// One call for each JSON value in the file: an array is the arguments, anything else the one argument.
  std::size_t call_file(std::string_view ruleset, const std::filesystem::path& file);
  /// Stages `{"remove": [...], "drop": [...], "add": [...], "call": [...], "refresh": [...]}`, a line of `jertl
  /// stream`. `place` is where the text comes from, for messages.
  void stage_json(std::string_view text, const Location& place = {});

  /// Takes effect at the next run(), which redoes only what depends on the rules that differ. If that run fails, the
  /// old rules stay. It is staged, so discard() and reset() forget it; beside a checkpoint, use reload().
  void replace_rules(const Rules& rules);
  /// Lets rules read `source` as the kind `name`. The session remembers what the source answered, until refresh().
  /// If the kind has facts of its own, the next run() throws InputError and drops the source.
  void attach(std::string_view name, std::shared_ptr<Source> source);
  /// Makes the next run() ask the source again, and bring all that follows from it up to date. Throws
  /// InputError if `name` is not attached.
  void refresh(std::string_view name);

  /// Forgets all that is staged: facts, calls, refreshes and replaced rules. The sources stay.
  void discard();

  /// Applies what is staged and runs to quiescence, all or nothing; nothing stays staged either way. With a store,
  /// the commit is on disk when it returns. Throws RunError, InputError or StoreError.
  Changes run();
  /// Changes the rules in one transaction, after discard(). If there is a checkpoint, it first goes back to that, and
  /// takes a new one afterwards. If the run fails, the old rules and the old checkpoint stay. Throws as run() does.
  Changes reload(const Rules& rules);
  /// Makes the run or query in progress, or else the next one, throw RunError. Safe in a signal handler.
  void cancel() noexcept;

  /// Remembers the present facts for reset(), and from then on all that changes. Only for a session in memory.
  void checkpoint();
  /// Goes back to the last checkpoint(), or to no facts at all, and forgets what is staged. After a checkpoint it costs
  /// only as much as what has changed. The rules, sources and listeners stay, and subscribers are not told. Only for a
  /// session in memory.
  void reset();
  /// An independent session in memory, for another thread, with the last run's facts and all that has fired for them.
  /// It has the same rules, options and sources, no listeners, nothing staged, and a checkpoint at these facts. It may
  /// outlive this session, and never writes to its store. Throws as reading does.
  Session fork() const;
  /// The same with other `options`, such as the limits of one request.
  Session fork(const Options& options) const;

  // Reading. Results are copies, in value order.

  std::vector<boost::json::value> facts(std::string_view kind) const;
  /// The fact with this key. It asks an attached source, whose rows facts(), count() and kinds() leave out.
  std::optional<boost::json::value> get(std::string_view kind, const boost::json::value& key) const;
  std::size_t count(std::string_view kind) const;
  /// The kinds that hold facts, sorted.
  std::vector<std::string> kinds() const;
  /// The distinct bindings of `conditions`, which may also be the name of a `collate`. Throws RulesError.
  std::vector<boost::json::object> query(std::string_view conditions, const boost::json::object& supplied = {}) const;
  /// Prints the facts of `kinds`, all from one transaction; "*" stands for every kind.
  void write(std::ostream& out, Format format, const std::vector<std::string>& kinds) const;
  /// The same for the given facts alone: those that another session would need, to derive all the rest.
  void write_given(std::ostream& out, Format format, const std::vector<std::string>& kinds) const;
  Rules rules() const;

  // Explaining. Nothing is recorded during a run: each answer is searched for in the facts as they stand.
  // `conditions` and `supplied` are as for query(). Each throws RulesError, or RunError at a limit.

  /// The proof of each fact that `conditions` match, such as `discount ~ {"order": 7}`. It is empty without a match.
  Proof why(std::string_view conditions, const boost::json::object& supplied = {}) const;
  /// What keeps `conditions` from having a match; nothing if they have one.
  std::optional<Obstacle> why_not(std::string_view conditions, const boost::json::object& supplied = {}) const;
  /// What keeps the rule `NAME` or `RULESET.NAME` from firing, with the values `supplied` for some of its variables;
  /// nothing for a deriving rule whose conclusions are in memory.
  std::optional<Obstacle> why_not_rule(std::string_view rule, const boost::json::object& supplied = {}) const;

  // Watching. The session owns its listeners, and calls them on the thread that runs. A subscriber may read it.
  // The others, like host functions and sources, are inside the run: they may cancel(), and must not use it otherwise.

  /// `subscriber` hears of each commit made through this session. If it throws, the commit stands, the other
  /// subscribers are still told, and run() then throws that exception. Returns a number for unsubscribe().
  std::size_t subscribe(std::function<void(const Changes&)> subscriber);
  void unsubscribe(std::size_t subscription);
  /// Hears of each firing as it happens, before the commit, so if it throws the run is rolled back. An empty function
  /// ends it.
  void on_firing(std::function<void(const Firing&)> listener);
  /// Is called every few milliseconds of a long run, which is rolled back if it throws.
  void on_progress(std::function<void(const Progress&)> listener);

  // Tuning. The wording of plans may change between releases.

  void start_profile();
  /// The dearest rule first.
  std::vector<RuleProfile> profile() const;
  /// The joins that each rule would use for the present facts, as text.
  std::string plan() const;

 private:
  friend struct engine::Access;
  explicit Session(std::unique_ptr<engine::SessionState> state);

  std::unique_ptr<engine::SessionState> state_;
};

}  // namespace jertl
