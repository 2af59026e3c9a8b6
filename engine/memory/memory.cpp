#include "engine/memory/memory.hpp"

namespace jertl::engine {

Kind& Memory::kind(std::string_view name) {
  if (Kind* known = find(name)) return *known;
  Kind& made = kinds_.emplace_back(pool_, domain_, std::string(name), kinds_.size());
  by_name_.emplace(made.name, &made);
  if (made.tuples) tuple_tables_.push_back(&made);
  return made;
}

Kind* Memory::find(std::string_view name) {
  const auto found = by_name_.find(name);
  return found == by_name_.end() ? nullptr : found->second;
}

std::size_t Memory::count_facts() const {
  std::size_t facts = 0;
  for (const Kind& kind : kinds_) {
    if (!kind.shown.empty() || kind.name.find('/') != std::string::npos) facts += kind.size();
  }
  return facts;
}

std::size_t Memory::bytes() const {
  std::size_t total = pool_.bytes() + domain_.bytes();
  for (const Kind& kind : kinds_) total += kind.tuples ? kind.tuples->table.bytes() : kind.rows.bytes();
  return total;
}

void Memory::note(Kind& kind) {
  if (!kind.in_transaction) in_transaction_.push_back(&kind);
  kind.in_transaction = true;
  in_step_.push_back(&kind);
  kind.in_step = true;
}

void Memory::begin_era() {
  ++era_;
  ++epoch_;
}

void Memory::end_step() {
  for (Kind* kind : in_step_) {
    if (kind->tuples) {
      kind->tuples->table.end_step();
    } else {
      kind->rows.end_step();
    }
    kind->in_step = kind->rekeyed = false;
  }
  in_step_.clear();
  ++epoch_;
}

void Memory::settle() {
  if (!finished_) return;
  if (before_settling_) before_settling_();
  for (Kind* kind : in_transaction_) {
    if (kind->tuples) {
      kind->tuples->table.commit();
    } else {
      kind->rows.commit();
    }
  }
  finished_ = false;
  forget_changes();
}

void Memory::rollback() {
  for (Kind* kind : in_transaction_) {
    if (kind->tuples) {
      kind->tuples->table.rollback();
    } else {
      kind->rows.rollback();
    }
  }
  finished_ = false;
  forget_changes();
  begin_era();
}

void Memory::forget_changes() {
  for (Kind* kind : in_transaction_) kind->in_step = kind->in_transaction = kind->acted_on = kind->rekeyed = false;
  in_step_.clear();
  in_transaction_.clear();
}

void Memory::mark(const std::function<void(Value)>& keep) {
  store::Accumulator used(domain_.size());
  for (Kind& kind : kinds_) kind.tuples ? kind.tuples->table.mark(used) : kind.rows.mark(keep);
  domain_.retain([&](store::Id id) {
    if (used.contains(id)) keep(domain_.value(id));
    return used.contains(id);
  });
}

// Reading a table of tuples may group it anew, so threads cannot share one.
void Memory::share_with(Memory& fork) {
  fork.domain_ = domain_.share();
  for (Kind& kind : kinds_) {
    Kind& twin = fork.kind(kind.name);
    twin.loaded = kind.loaded;
    if (kind.tuples) {
      twin.tuples->table.replace(kind.tuples->table.whole().copy());
      twin.tuples->table.commit();
    } else {
      kind.rows.share_with(twin.rows);
    }
  }
  fork.clock = clock;
  fork.begin_era();
}

}  // namespace jertl::engine
