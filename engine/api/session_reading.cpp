// The public Session: reading facts, rules, plans and costs.
#include <algorithm>

#include "engine/bridge/convert.hpp"
#include "engine/session/listing.hpp"
#include "engine/session/plan_text.hpp"
#include "engine/session/session_state.hpp"
#include "jertl/session.hpp"

namespace jertl {
namespace {

template <class Work>
auto read_from(engine::SessionState& state, Work work) {
  std::optional<decltype(work())> result;
  state.read([&] { result.emplace(work()); });
  return std::move(*result);
}

/// A tuple is stored without the order in which its keys were written, but the rules still have it.
void recall_key_order(engine::SessionState& state) {
  const auto has_keys = [](const engine::Kind* table) {
    return table->size() > 0 && !table->tuples->form().keys.empty();
  };
  if (std::ranges::none_of(state.memory.tuple_tables(), has_keys)) return;
  try {
    state.rules.standing();
  } catch (const RulesError&) {
    // Rules that need the host's functions do not keep their facts from being read.
    return;
  }
}

}  // namespace

std::vector<boost::json::value> Session::facts(std::string_view kind) const {
  return read_from(*state_, [&] {
    recall_key_order(*state_);
    const engine::Tables tables(state_->memory, kind);
    std::vector<boost::json::value> values;
    values.reserve(tables.size());
    for (const engine::Shown fact : tables.facts(state_->pool, true))
      values.push_back(engine::to_boost(state_->pool, fact.value));
    return values;
  });
}

std::optional<boost::json::value> Session::get(std::string_view kind, const boost::json::value& key) const {
  return read_from(*state_, [&]() -> std::optional<boost::json::value> {
    state_->collect_garbage();
    engine::Kind* table = state_->memory.find(kind);
    if (table == nullptr || table->shown != kind) return std::nullopt;
    const store::Value wanted = engine::intern(state_->pool, key);
    if (table->outside != nullptr) table->outside->fetch(wanted);
    const store::RowId row = table->rows.keyed() ? table->rows.find(wanted) : store::kNoRow;
    if (row == store::kNoRow) return std::nullopt;
    return std::optional<boost::json::value>(std::in_place, engine::to_boost(state_->pool, table->rows[row].value));
  });
}

std::size_t Session::count(std::string_view kind) const {
  return read_from(*state_, [&] { return engine::Tables(state_->memory, kind).size(); });
}

std::vector<std::string> Session::kinds() const {
  return read_from(*state_, [&] { return engine::visible_kinds(state_->memory); });
}

std::vector<boost::json::object> Session::query(std::string_view conditions,
                                                const boost::json::object& supplied) const {
  return read_from(*state_, [&] {
    if (state_->budget.cancelled()) state_->budget.check();
    state_->collect_garbage();
    engine::RuleProgram& program = state_->rules.standing();
    return state_->queries.ask(program, state_->rules.edition(), conditions, supplied);
  });
}

void Session::write(std::ostream& out, Format format, const std::vector<std::string>& kinds) const {
  state_->read([&] {
    if (format != Format::count) recall_key_order(*state_);
    engine::print_facts(state_->memory, state_->budget, out, format, kinds, *state_->rules.keyed_kinds());
  });
}

void Session::write_given(std::ostream& out, Format format, const std::vector<std::string>& kinds) const {
  state_->read([&] {
    engine::print_given_facts(state_->memory, state_->budget, out, format, kinds, *state_->rules.keyed_kinds());
  });
}

Rules Session::rules() const {
  return read_from(*state_, [&] { return state_->rules.next().rules; });
}

std::vector<RuleProfile> Session::profile() const {
  std::map<const lang::Rule*, RuleProfile> costs;
  state_->read([&] {
    state_->rules.next().for_each_body([&](engine::Tracker& tracker) {
      const engine::Body& body = tracker.body();
      RuleProfile& cost = costs[body.rule];
      cost.rule = body.rule->name;
      cost.seconds += std::chrono::duration<double>(body.cost.time).count();
      cost.rows_tried += body.cost.tried;
      cost.rows_kept += body.cost.kept;
    });
  });
  std::vector<RuleProfile> profile;
  profile.reserve(costs.size());
  for (auto& [rule, cost] : costs) profile.push_back(std::move(cost));
  std::ranges::stable_sort(profile, std::greater(), &RuleProfile::seconds);
  return profile;
}

std::string Session::plan() const {
  return read_from(*state_, [&] { return engine::plan_text(state_->rules.standing()); });
}

}  // namespace jertl
