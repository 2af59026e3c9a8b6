#include "engine/join/bulk/worker.hpp"

#include <algorithm>

namespace jertl::engine::bulk {

using store::Grouping;
using store::IdSet;
using store::IdSpan;
using store::Value;

Grouping Worker::run(const BoundPlan& bound, std::size_t share, std::size_t shares) {
  const std::vector<Operator>& operators = bound.plan.operators;
  Grouping output(bound.plan.layout);
  bound_ = &bound;
  output_ = &output;
  share_ = share;
  shares_ = shares;
  const auto first_loop = std::ranges::find_if(operators, &Operator::is_loop);
  shared_loop_ = shares > 1 && first_loop != operators.end() ? &*first_loop : nullptr;
  if (shared_loop_ == nullptr && share != 0) return output;
  std::ranges::copy(bound.rule.frame, frame_.begin());
  groups_.resize(bound.sources.size());
  if (intersections_.size() < operators.size()) intersections_.resize(operators.size());
  united_.reserve(domain_.size());

  run_from(operators.data());
  flush();
  for (Intersection& intersection : intersections_) intersection.forget();
  return output;
}

void Worker::report() {
  constexpr std::size_t kCandidatesInAUnit = 4;
  constexpr unsigned kReportsBetweenChecks = 32;
  const std::size_t candidates = std::exchange(unreported_, 0);
  if (is_leader_) {
    budget_.tick(candidates / kCandidatesInAUnit);
  } else if (++reports_ % kReportsBetweenChecks == 0) {
    budget_.check();
  }
}

bool Worker::run_from(const Operator* next) {
  for (;; ++next) {
    switch (next->form) {
      case Operator::Form::scan: return scan(*next);
      case Operator::Form::intersect: return intersect(*next);
      case Operator::Form::unite: return bound_->plan.chases ? chase(*next) : unite(*next);
      case Operator::Form::probe:
        if (!probe(next->access)) return false;
        break;
      case Operator::Form::contains: {
        const IdSet* group = groups_[next->access];
        const bool holds = group != nullptr && group->contains(frame_[next->variable]);
        if (holds == bound_->plan.accesses[next->access].negated) return false;
        break;
      }
      case Operator::Form::filter:
        if (!passes(bound_->rule.tests[next->test])) return false;
        break;
      case Operator::Form::emit_set: emit(members_of(*next)); return true;
      case Operator::Form::emit_one: emit({{&frame_[next->variable], 1}}); return true;
    }
  }
}

inline bool Worker::probe(std::size_t access) {
  const Access& written = bound_->plan.accesses[access];
  store::IdTuple key;
  for (Id* next = key.data(); const Variable variable : written.key_variables) *next++ = frame_[variable];
  const IdSet* group = bound_->sources[access].groups->members_at(key.data());
  groups_[access] = group != nullptr && !group->empty() ? group : nullptr;
  return groups_[access] != nullptr || written.negated;
}

bool Worker::scan(const Operator& loop) {
  const Access& access = bound_->plan.accesses[loop.access];
  const auto [groups, index] = bound_->sources[loop.access];
  bool matched = false;
  const auto visit = [&, &all = *groups](Grouping::Group group) {
    if (all.members(group).empty()) return true;
    count(1);
    groups_[loop.access] = &all.members(group);
    for (const Id* key = all.key(group); const Variable variable : access.key_variables) frame_[variable] = *key++;
    matched = run_from(&loop + 1) || matched;
    return !(matched && loop.ends_at_match);
  };
  const bool is_shared = &loop == shared_loop_;
  if (index == nullptr) {
    const std::size_t end = is_shared ? groups->groups() * (share_ + 1) / shares_ : groups->groups();
    auto group = static_cast<Grouping::Group>(is_shared ? groups->groups() * share_ / shares_ : 0);
    while (group < end && visit(group)) ++group;
    return matched;
  }
  store::IdTuple known;
  for (Id* next = known.data(); const Variable variable : access.known_variables) *next++ = frame_[variable];
  if (const IdSet* numbers = index->members_at(known.data())) {
    (is_shared ? numbers->span().share(share_, shares_) : numbers->span()).all_of(visit);
  }
  return matched;
}

inline IdSpan Worker::members_of(const Operator& loop) {
  if (loop.operands.size() == 1) return groups_[loop.operands.front()]->span();
  operands_.resize(loop.operands.size());
  for (auto operand = operands_.begin(); const std::size_t access : loop.operands) {
    *operand++ = {groups_[access], bound_->plan.accesses[access].negated};
  }
  count(operands_.size());
  return intersections_[static_cast<std::size_t>(&loop - bound_->plan.operators.data())].of(operands_);
}

bool Worker::intersect(const Operator& loop) {
  const IdSpan members = members_of(loop);
  bool matched = false;
  (&loop == shared_loop_ ? members.share(share_, shares_) : members).all_of([&](Id id) {
    count(1);
    frame_[loop.variable] = id;
    matched = run_from(&loop + 1) || matched;
    return !loop.takes_first && !(matched && loop.ends_at_match);
  });
  return matched;
}

inline Id& Worker::write_key(std::size_t access, Variable varying, store::IdTuple& key) const {
  const std::vector<Variable>& variables = bound_->plan.accesses[access].key_variables;
  for (Id* next = key.data(); const Variable variable : variables) *next++ = frame_[variable];
  return key[static_cast<std::size_t>(std::ranges::find(variables, varying) - variables.begin())];
}

bool Worker::unite(const Operator& loop) {
  const std::size_t access = (&loop + 1)->access;
  const Grouping& groups = *bound_->sources[access].groups;
  store::IdTuple key;
  Id& varying = write_key(access, loop.variable, key);
  const IdSpan members = members_of(loop);
  std::size_t sets = 0;
  std::size_t candidates = 0;
  (&loop == shared_loop_ ? members.share(share_, shares_) : members).for_each([&](Id id) {
    varying = id;
    const IdSet* group = groups.members_at(key.data());
    if (group == nullptr || group->empty()) return;
    const IdSpan set = group->span();
    candidates += 1 + set.ids.size() + set.words.size();
    // After two, the key has been taken up and its union begun.
    ++sets <= 2 ? emit(set) : united_.add(set);
  });
  count(candidates);
  return sets > 0;
}

// A search by breadth, whose queue is `chased_`. What it leaves undone is in the next delta like all else.
bool Worker::chase(const Operator& loop) {
  const IdSet& delta = *groups_[loop.operands.front()];
  if (delta.size() > bound_->most_chased) {
    gave_up_ = true;
    return unite(loop);
  }
  const std::size_t access = (&loop + 1)->access;
  const Grouping& groups = *bound_->sources[access].groups;
  store::IdTuple key;
  Id& varying = write_key(access, loop.variable, key);
  take_up_key();
  held_ = Held::united;
  const auto reach = [this](Id id) {
    if (united_.contains(id) || std::ranges::any_of(unwanted_, [id](const IdSet* set) { return set->contains(id); }))
      return;
    united_.add(id);
    chased_.push_back(id);
  };
  chased_.clear();
  delta.for_each([this](Id id) { chased_.push_back(id); });
  std::size_t done = 0;
  bool goes_on = true;
  for (; done < chased_.size() && (goes_on || done < delta.size()); ++done) {
    varying = chased_[done];
    const IdSet* group = groups.members_at(key.data());
    if (group == nullptr) continue;
    count(1 + group->size());
    goes_on = goes_on && group->size() + chased_.size() - done <= bound_->most_chased;
    goes_on ? group->for_each(reach) : united_.add(group->span());
  }
  gave_up_ = gave_up_ || !goes_on;
  return true;
}

bool Worker::passes(const Test& test) {
  if (test.form == Test::Form::call) {
    const bool holds = test.call(frame_.data());
    united_.reserve(domain_.size());
    return holds;
  }
  if (test.form == Test::Form::less || test.form == Test::Form::less_or_equal) return is_ordered(test);
  const Id left = frame_[test.left];
  const Id right = frame_[test.right];
  if (test.form == Test::Form::same) return left == right;
  return (left == right || pool_.equal(domain_.value(left), domain_.value(right))) == (test.form == Test::Form::equal);
}

bool Worker::is_ordered(const Test& test) const {
  const Value left = domain_.value(frame_[test.left]);
  const Value right = domain_.value(frame_[test.right]);
  const bool or_equal = test.form == Test::Form::less_or_equal;
  if (left.is_small() && right.is_small()) return left.word() < right.word() + (or_equal ? 1 : 0);
  if (left.is_null() || right.is_null()) return false;
  if (!(left.is_number() && right.is_number()) && !(left.is_string() && right.is_string())) throw MetError();
  return pool_.equal(left, right) ? or_equal : pool_.compare(left, right) < 0;
}

void Worker::emit(const IdSpan& members) {
  if (members.ids.empty() && members.words.empty()) return;
  count(members.ids.size() + members.words.size());
  const std::vector<Variable>& variables = bound_->plan.key_variables;
  bool is_same_key = held_ != Held::nothing;
  for (std::size_t at = 0; at < variables.size(); ++at) is_same_key = is_same_key && key_[at] == frame_[variables[at]];
  if (!is_same_key) {
    take_up_key();
    if (members.words.empty()) {
      listed_.assign(members.ids.begin(), members.ids.end());
      held_ = Held::listed;
      return;
    }
  }
  if (std::exchange(held_, Held::united) == Held::listed) united_.add(IdSpan{listed_});
  united_.add(members);
}

inline void Worker::take_up_key() {
  flush();
  const JoinPlan& plan = bound_->plan;
  for (Id* next = key_.data(); const Variable variable : plan.key_variables) *next++ = frame_[variable];
  excluded_ = plan.excluded ? frame_[*plan.excluded] : store::kNoId;
  unwanted_.clear();
  if (const IdSet* known = bound_->known != nullptr ? bound_->known->members_at(key_.data()) : nullptr)
    unwanted_.push_back(known);
  for (const std::size_t access : plan.subtracted) {
    if (groups_[access] != nullptr) unwanted_.push_back(groups_[access]);
  }
}

void Worker::flush() {
  const Held held = std::exchange(held_, Held::nothing);
  if (held == Held::nothing) return;
  IdSet fresh;
  if (held == Held::listed) {
    std::span<const Id> left = listed_;
    for (const IdSet* set : unwanted_) left = {listed_.data(), set->sift(left, false, listed_.data())};
    fresh = IdSet::from_sorted(left);
  } else {
    fresh = unwanted_.empty() ? united_.take() : united_.take_without(*unwanted_.front());
    for (std::size_t at = 1; at < unwanted_.size() && !fresh.empty(); ++at) fresh = fresh.without(*unwanted_[at]);
  }
  if (excluded_ != store::kNoId) exclude_equals(fresh);
  if (fresh.empty()) return;
  if (bound_->plan.keys_come_once) {
    output_->append(key_.data(), std::move(fresh));
  } else {
    output_->members(output_->add(key_.data())).insert_all(std::move(fresh));
  }
}

// Only a number, or what holds one, can be equal to another value than itself.
void Worker::exclude_equals(IdSet& members) {
  const Value excluded = domain_.value(excluded_);
  members.erase(excluded_);
  if (excluded.is_string() || (excluded.is_small() && !domain_.may_hold_floats())) return;
  listed_.clear();
  members.for_each([&](Id id) {
    if (!pool_.equal(domain_.value(id), excluded)) listed_.push_back(id);
  });
  members = IdSet::from_sorted(listed_);
}

}  // namespace jertl::engine::bulk
