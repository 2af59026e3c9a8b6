#include "engine/join/delta/dispatcher.hpp"

#include <algorithm>

namespace jertl::engine {

namespace {

/// The fields that a fact must have: those that the goal tests, or if it tests none, those of its pattern.
std::vector<Value> fields_needed(const Goal& goal, bool has_tests) {
  std::vector<Value> fields;
  for (const Term& term : goal.terms) {
    const auto has_column = [&](const Term& other) { return other.needs.empty() && other.path == term.path; };
    if (term.path.of_key || term.path.steps.empty() || term.path.steps.front().move != Path::Step::Move::field)
      continue;
    const bool is_needed = term.test == Term::Test::same || !term.constant.is_none();
    if (is_needed && (!has_tests || std::ranges::any_of(goal.terms, has_column))) {
      fields.push_back(term.path.steps.front().operand);
    }
  }
  std::ranges::sort(fields, {}, [](Value field) { return field.word(); });
  fields.erase(std::unique(fields.begin(), fields.end()), fields.end());
  return fields;
}

}  // namespace

bool Dispatcher::has_tests(const Goal& goal) {
  return std::ranges::any_of(goal.terms, [](const Term& term) { return term.needs.empty(); });
}

Dispatcher::Group& Dispatcher::group_of(const Goal& goal, std::vector<Path> paths) {
  if (forks_.empty()) forks_.emplace_back();
  std::size_t fork = 0;
  for (const Value field : fields_needed(goal, has_tests(goal))) {
    fork = forks_[fork].by_field.try_emplace(field, forks_.size()).first->second;
    if (fork == forks_.size()) forks_.emplace_back();
  }
  std::vector<const Term*> columns = Sieve::columns_of(goal);
  const auto are_alike = [](const Term* one, const Term* other) { return one->has_column_of(*other); };
  for (const std::size_t number : forks_[fork].groups) {
    Group& group = groups_[number];
    if (group.paths == paths && std::ranges::equal(group.columns, columns, are_alike)) return group;
  }
  forks_[fork].groups.push_back(groups_.size());
  return groups_.emplace_back(Group{std::move(paths), std::move(columns)});
}

void Dispatcher::add(Trigger& trigger, Pool& pool) {
  std::vector<Path> paths;
  std::vector<Value> constants;
  for (const Term& term : trigger.goal->terms) {
    if (term.constant.is_none() || term.path.branches()) continue;
    const Pool::Pinning pinning(pool);
    paths.push_back(term.path);
    constants.push_back(store::index_key(pool, term.constant));
  }
  Group& group = group_of(*trigger.goal, std::move(paths));
  const auto [number, is_new] = group.constants.insert(constants);
  if (is_new) group.readers.emplace_back();
  group.readers[number].triggers.push_back(&trigger);
  group.readers[number].sieve.reset();
}

void Dispatcher::search(Group& group, const FactRef& fact, Pool& pool, Sieve::Visit visit) {
  constexpr std::size_t kFewReaders = 7;
  found_.clear();
  for (const Path& path : group.paths) {
    const Value value = fact.at(path, pool);
    if (value.is_none()) return;
    found_.push_back(store::index_key(pool, value));
  }
  const std::uint32_t number = found_.empty() ? 0 : group.constants.find(found_);
  if (number == store::TupleSet::kAbsent) return;
  auto& [triggers, sieve] = group.readers[number];
  if (triggers.size() <= kFewReaders || group.columns.empty()) {
    for (Trigger* trigger : triggers) visit(*trigger);
    return;
  }
  if (!sieve) sieve = std::make_unique<Sieve>(std::span(triggers.data(), triggers.size()));
  sieve->for_each(fact, visit);
}

void Dispatcher::search(const Fork& fork, std::span<const Value> fields, const FactRef& fact, Pool& pool,
                        Sieve::Visit visit) {
  for (const std::size_t group : fork.groups) search(groups_[group], fact, pool, visit);
  if (fork.by_field.empty()) return;
  for (const Value field : fields) {
    const auto next = fork.by_field.find(field);
    if (next != fork.by_field.end()) search(forks_[next->second], fields, fact, pool, visit);
  }
}

void Dispatcher::for_each_reader(const FactRef& fact, Pool& pool, Sieve::Visit visit) {
  constexpr std::size_t kFewGroups = 8;
  if (groups_.size() <= kFewGroups) {
    for (Group& group : groups_) search(group, fact, pool, visit);
    return;
  }
  const Value value = fact.value();
  search(forks_.front(), value.is_object() ? pool.keys(pool.shape_of(value)) : std::span<const Value>(), fact, pool,
         visit);
}

void Dispatcher::send(const Change& change, Pool& pool) {
  for_each_reader(change.fact, pool, [&](Trigger& trigger) { trigger.tracker->receive(trigger, change); });
}

bool has_changes(const Relation& relation) {
  return relation.kind.in_step || (relation.tuples != nullptr && relation.tuples->in_step);
}

void for_each_change(const Relation& relation, store::FunctionRef<void(const Change&)> visit) {
  for (Kind* kind : {&relation.kind, relation.tuples}) {
    if (kind != nullptr && kind->in_step) for_each_change(*kind, visit);
  }
}

void for_each_change(Kind& kind, store::FunctionRef<void(const Change&)> visit) {
  if (kind.tuples) {
    const auto as = [&](bool added) {
      return [&kind, &visit, added](const Value* tuple) {
        visit({FactRef::of_tuple(kind, tuple), added});
        return true;
      };
    };
    kind.tuples->table.for_each_removed(store::TupleTable::Since::step, as(false));
    kind.tuples->table.for_each_added(store::TupleTable::Since::step, as(true));
    return;
  }
  for (const RowId id : kind.rows.step_rows()) {
    const Row& row = kind.rows[id];
    if (row.is(Moment::now) != row.is(Moment::before)) visit({FactRef::of(kind, id), row.is(Moment::now)});
  }
}

void for_each_change_of_giving(Kind& kind, store::FunctionRef<void(const Change&)> visit) {
  for (const RowId id : kind.rows.step_rows()) {
    const Row& row = kind.rows[id];
    if (!row.key.is_none() && row.is_given() != row.is_given(Moment::before)) {
      visit({FactRef::of(kind, id), row.is_given()});
    }
  }
}

}  // namespace jertl::engine
