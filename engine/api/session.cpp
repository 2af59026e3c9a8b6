// The public Session: opening, staging, running and watching.
#include "jertl/session.hpp"

#include "engine/bridge/access.hpp"
#include "engine/bridge/compiled_rules.hpp"
#include "engine/bridge/convert.hpp"
#include "engine/bridge/translate.hpp"
#include "engine/bridge/warning_mode.hpp"
#include "engine/session/held_types.hpp"
#include "engine/session/session_state.hpp"
#include "engine/session/stream_line.hpp"
#include "store/base/faults.hpp"

namespace jertl {
namespace {

using engine::RuleProgram;
using engine::SessionState;
using engine::Staging;
using store::Value;
using Verb = Staging::Verb;

void stage_fact(SessionState& state, Verb verb, std::string_view kind, const boost::json::value* key,
                const boost::json::value* value) {
  state.stage([&](RuleProgram& program) {
    const auto interned = [&](const boost::json::value* json) {
      return json != nullptr ? engine::intern(state.pool, *json) : Value::none();
    };
    Staging::Batch batch(state.staging, program);
    batch.fact(verb, batch.kind_named(kind), interned(value), interned(key));
    batch.keep();
  });
}

void stage_call(SessionState& state, Verb verb, std::string_view ruleset, const boost::json::array& arguments) {
  state.stage([&](RuleProgram& program) {
    Staging::Batch batch(state.staging, program);
    batch.call(verb, ruleset, engine::intern(state.pool, arguments));
    batch.keep();
  });
}

RecordCounts stage_file(SessionState& state, Verb verb, const FactFile& file) {
  store::FieldTypes held;
  if (engine::is_table(file)) {
    const std::string kind = file.kind.empty() ? engine::stem_of(file.path) : file.kind;
    state.read([&] { held = engine::held_types(state.memory, state.staging, kind); });
  }
  RecordCounts counts;
  state.stage([&](RuleProgram& program) {
    engine::Loaded loaded = engine::load_facts(state.pool, state.budget, file, state.options, held);
    engine::refuse_warnings<InputError>(state.options, loaded.warnings);
    Staging::Batch batch(state.staging, program, loaded.name, true);
    batch.reserve(loaded.records.size());
    for (const Value kind : loaded.empty_kinds) counts[batch.kind_named(state.pool.text(kind)).name] = 0;
    Value name;
    engine::Kind* kind = nullptr;
    std::size_t* count = nullptr;
    for (const engine::Record& record : loaded.records) {
      if (std::exchange(name, record.kind) != record.kind) {
        kind = &batch.kind_named(state.pool.text(name), record.line);
        count = &counts[kind->name];
      }
      batch.fact(verb, *kind, record.value, record.key, record.line);
      ++*count;
    }
    std::ranges::move(loaded.warnings, std::back_inserter(state.warnings));
    batch.keep();
  });
  return counts;
}

}  // namespace

Session::Session(std::unique_ptr<SessionState> state) : state_(std::move(state)) {}

Session::Session(const Rules& rules, const Options& options)
    : state_(std::make_unique<SessionState>(options, engine::Access::compiled(rules).options)) {
  state_->propose_rules(rules, true);
}

Session::Session(const Rules& rules, const std::filesystem::path& store, const Options& options)
    : Session(rules, options) {
  state_->open_store(store, engine::Persistence::Missing::make);
}

Session Session::open(const std::filesystem::path& store, const Options& options, const RulesOptions& rules_options) {
  auto state = std::make_unique<SessionState>(options, rules_options);
  state->open_store(store, engine::Persistence::Missing::refuse);
  return Session(std::move(state));
}

Session::Session(Session&& other) noexcept = default;
Session& Session::operator=(Session&& other) noexcept = default;
Session::~Session() = default;

void Session::add(std::string_view kind, const boost::json::value& value) {
  stage_fact(*state_, Verb::add, kind, nullptr, &value);
}

void Session::put(std::string_view kind, const boost::json::value& key, const boost::json::value& value) {
  stage_fact(*state_, Verb::add, kind, &key, &value);
}

void Session::remove(std::string_view kind, const boost::json::value& value) {
  stage_fact(*state_, Verb::remove, kind, nullptr, &value);
}

void Session::remove_key(std::string_view kind, const boost::json::value& key) {
  stage_fact(*state_, Verb::remove, kind, &key, nullptr);
}

void Session::call(std::string_view ruleset, const boost::json::array& arguments) {
  stage_call(*state_, Verb::add, ruleset, arguments);
}

void Session::drop(std::string_view ruleset, const boost::json::array& arguments) {
  stage_call(*state_, Verb::remove, ruleset, arguments);
}

RecordCounts Session::add_file(const FactFile& file) { return stage_file(*state_, Verb::add, file); }
RecordCounts Session::remove_file(const FactFile& file) { return stage_file(*state_, Verb::remove, file); }

std::size_t Session::call_file(std::string_view ruleset, const std::filesystem::path& file) {
  std::size_t calls = 0;
  state_->stage([&](RuleProgram& program) {
    store::Pool& pool = state_->pool;
    const std::string name = file == "-" ? "<stdin>" : file.string();
    Staging::Batch batch(state_->staging, program, name);
    for (const engine::Record& record : engine::load_values(pool, state_->budget, file, state_->options)) {
      batch.call(Verb::add, ruleset, record.value.is_array() ? record.value : pool.array({&record.value, 1}),
                 record.line);
      ++calls;
    }
    batch.keep();
  });
  return calls;
}

void Session::stage_json(std::string_view text, const Location& place) {
  state_->stage([&](RuleProgram& program) { engine::stage_line(*state_, program, text, place); });
}

void Session::replace_rules(const Rules& rules) { state_->propose_rules(rules, false); }

void Session::attach(std::string_view name, std::shared_ptr<Source> source) {
  state_->require_idle();
  try {
    state_->rules.replan();
    state_->attachments.attach(name, std::move(source));
  } catch (...) {
    engine::rethrow_as_public({}, engine::Activity::reading);
  }
}

void Session::refresh(std::string_view name) {
  state_->require_idle();
  state_->attachments.refresh(name);
}

Changes Session::run() { return state_->run(); }
Changes Session::reload(const Rules& rules) { return state_->reload(rules); }
void Session::discard() { state_->discard(); }
Session Session::fork() const { return fork(state_->options); }
Session Session::fork(const Options& options) const { return Session(state_->fork(options)); }
void Session::cancel() noexcept { state_->budget.cancel(); }
void Session::checkpoint() { state_->checkpoint(); }
void Session::reset() { state_->reset(); }

std::size_t Session::subscribe(std::function<void(const Changes&)> subscriber) {
  state_->subscribers.emplace(++state_->subscriptions, std::move(subscriber));
  return state_->subscriptions;
}

void Session::unsubscribe(std::size_t subscription) { state_->subscribers.erase(subscription); }
void Session::on_firing(std::function<void(const Firing&)> listener) { state_->firing_listener = std::move(listener); }

void Session::on_progress(std::function<void(const Progress&)> listener) {
  state_->progress_listener = std::move(listener);
}

void Session::start_profile() { state_->profiling = true; }

}  // namespace jertl
