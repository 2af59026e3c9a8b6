#include "store/tables/tuples/tuples.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>

#include "store/tables/ids/accumulator.hpp"

namespace jertl::store {

using Group = Grouping::Group;

namespace {

/// With its ids as the members, groups are likely to be fewest.
unsigned most_varied_column(unsigned width, std::span<const Id> rows) {
  if (width == 1 || rows.empty()) return width - 1;
  std::vector<std::size_t> counts;
  const std::size_t words = words_for(std::ranges::max(rows) + std::size_t{1});
  for (unsigned column = 0; column < width; ++column) {
    std::vector<BitWord> seen(words);
    for (std::size_t at = column; at < rows.size(); at += width) seen[rows[at] / kWordBits] |= bit_of(rows[at]);
    counts.push_back(count_bits(seen));
  }
  return static_cast<unsigned>(std::ranges::max_element(counts) - counts.begin());
}

IdSet set_of(std::span<Id> ids, Accumulator& room) {
  constexpr std::size_t kFewIds = 12;
  if (!std::ranges::is_sorted(ids)) {
    if (ids.size() > kFewIds) {
      room.reserve(std::ranges::max(ids) + std::size_t{1});
      for (const Id id : ids) room.add(id);
      return room.take();
    }
    std::ranges::sort(ids);
  }
  return IdSet::from_sorted({ids.begin(), std::unique(ids.begin(), ids.end())});
}

}  // namespace

Tuples::Tuples(unsigned width, Grouping whole) : width_(width), size_(whole.count()) {
  groupings_.push_back({std::make_unique<Grouping>(std::move(whole)), size_});
  assert(is_whole(groupings_.front()));
}

Tuples Tuples::from_rows(unsigned width, std::span<const Id> rows) {
  const Layout layout = Tuples(width).whole_layout(most_varied_column(width, rows));
  Grouping whole(layout);
  BigVector<Group> groups;  // by row
  BigVector<std::size_t> ends;
  groups.reserve(rows.size() / width);
  IdTuple key;
  for (std::size_t at = 0; at < rows.size(); at += width) {
    constexpr std::size_t kRowsAhead = 8;
    if (const std::size_t ahead = at + kRowsAhead * width; width > 2 && ahead < rows.size()) {
      pick_columns(layout.key, &rows[ahead], key.data());
      whole.prefetch(key.data());
    }
    pick_columns(layout.key, &rows[at], key.data());
    groups.push_back(whole.add(key.data()));
    if (groups.back() == ends.size()) ends.push_back(0);
    ++ends[groups.back()];
  }
  // The members are put side by side first, so that each set is made once, at its size.
  std::exclusive_scan(ends.begin(), ends.end(), ends.begin(), std::size_t{0});
  BigVector<Id> members;
  members.extend(groups.size());
  for (std::size_t row = 0; row < groups.size(); ++row)
    members[ends[groups[row]]++] = rows[row * width + layout.member];
  Accumulator room;
  Id* start = members.begin();
  for (Group group = 0; group < ends.size(); start = members.begin() + ends[group++]) {
    Id* const end = members.begin() + ends[group];
    whole.members(group) = set_of({start, end}, room);
  }
  return {width, std::move(whole)};
}

Tuples Tuples::copy() {
  const Grouping& groups = whole();
  Grouping copied(groups.layout());
  for (Group group = 0; group < groups.groups(); ++group) {
    if (!groups.members(group).empty()) copied.append(groups.key(group), groups.members(group));
  }
  return {width_, std::move(copied)};
}

std::size_t Tuples::bytes() const {
  std::size_t total = 0;
  for (const Held& held : groupings_) {
    if (8 * size_ > 9 * held.measured_at || 8 * size_ < 7 * held.measured_at) {
      held.bytes = held.grouping->bytes();
      held.measured_at = size_;
    }
    total += held.bytes;
  }
  return total;
}

Grouping& Tuples::whole() {
  if (groupings_.empty()) groupings_.push_back({std::make_unique<Grouping>(whole_layout(width_ - 1)), 0});
  return *groupings_.front().grouping;
}

const Grouping* Tuples::find_grouping(Layout layout) const {
  const auto found = std::ranges::find(groupings_, layout, [](const Held& held) { return held.grouping->layout(); });
  return found != groupings_.end() ? found->grouping.get() : nullptr;
}

Grouping& Tuples::grouping(Layout layout, ThreadPool* threads) {
  // A source whose members need not move into the key gives its groups away whole.
  const Grouping* source = &whole();
  for (Held& held : groupings_) {
    const Layout own = held.grouping->layout();
    if (own == layout) {
      held.asked_at = size_;
      return *held.grouping;
    }
    if (is_whole(held) && (layout.key & column_bit(own.member)) == 0) source = held.grouping.get();
  }
  return *groupings_.emplace_back(Held{std::make_unique<Grouping>(source->regrouped(layout, threads)), size_}).grouping;
}

Statistics& Tuples::statistics() {
  if (!statistics_ || size_ > 2 * statistics_->size() || 2 * size_ < statistics_->size()) {
    statistics_ = std::make_unique<Statistics>(whole(), width_, size_);
  }
  return *statistics_;
}

bool Tuples::contains(const Id* tuple) {
  if (empty()) return false;
  Grouping& groups = whole();
  groups.index_keys();
  IdTuple key;
  pick_columns(groups.layout().key, tuple, key.data());
  const IdSet* members = groups.members_at(key.data());
  return members != nullptr && members->contains(tuple[groups.layout().member]);
}

Grouping& Tuples::grouping_for(Columns known) {
  for (const Held& held : groupings_) {
    if (is_whole(held) && (known & column_bit(held.grouping->layout().member)) == 0) return *held.grouping;
  }
  return grouping(whole_layout(static_cast<unsigned>(std::bit_width(all_columns(width_) & ~known)) - 1));
}

bool Tuples::for_each(Columns known, const Id* wanted, Visitor visit, bool inserts) {
  if (empty()) return true;
  if (known == all_columns(width_)) return !contains(wanted) || visit(wanted);
  Grouping& groups = grouping_for(known);
  const Layout layout = groups.layout();
  IdTuple tuple;
  const auto all_in = [inserts](const IdSet& set, auto each) {
    return inserts ? IdSet(set).all_of(each) : set.all_of(each);
  };
  const auto visit_group = [&](Group group) {
    place_columns(layout.key, groups.key(group), tuple.data());
    return all_in(groups.members(group), [&](Id member) {
      tuple[layout.member] = member;
      return visit(tuple.data());
    });
  };
  if (known == 0) {
    for (Group group = 0; group < groups.groups(); ++group) {
      if (!visit_group(group)) return false;
    }
    return true;
  }
  pick_columns(known, wanted, tuple.data());
  if (known == layout.key) {
    groups.index_keys();
    const Group group = groups.find(tuple.data());
    return group == Grouping::kNoGroup || visit_group(group);
  }
  const IdSet* numbers = groups.groups_by(known).members_at(tuple.data());
  return numbers == nullptr || all_in(*numbers, visit_group);
}

bool Tuples::insert(const Id* tuple) {
  whole();
  IdTuple key;
  for (const Held& held : groupings_) {
    Grouping& groups = *held.grouping;
    pick_columns(groups.layout().key, tuple, key.data());
    if (!groups.members(groups.add(key.data())).insert(tuple[groups.layout().member]) && is_whole(held)) return false;
  }
  ++size_;
  return true;
}

bool Tuples::erase(const Id* tuple) {
  if (!contains(tuple)) return false;
  std::erase_if(groupings_, [this](const Held& held) { return !is_whole(held); });
  IdTuple key;
  for (const Held& held : groupings_) {
    Grouping& groups = *held.grouping;
    pick_columns(groups.layout().key, tuple, key.data());
    groups.members(groups.add(key.data())).erase(tuple[groups.layout().member]);
  }
  --size_;
  ++erased_;
  return true;
}

// To make a grouping again costs about as much as to have kept it up while the set doubled.
void Tuples::drop_idle_groupings() {
  constexpr std::size_t kSlack = 64;
  const auto is_idle = [this](const Held& held) { return size_ > 2 * held.asked_at + kSlack; };
  if (groupings_.size() < 2 || std::ranges::none_of(groupings_, is_idle)) return;
  const auto lately = [this](const Held& held) { return is_whole(held) ? held.asked_at + 1 : 0; };
  std::swap(groupings_.front(), *std::ranges::max_element(groupings_, {}, lately));
  groupings_.erase(std::remove_if(groupings_.begin() + 1, groupings_.end(), is_idle), groupings_.end());
}

void Tuples::insert_all(Tuples& more, ThreadPool* threads) {
  constexpr std::size_t kGroupsInATask = 256;
  if (more.empty()) return;
  if (empty()) {
    groupings_.clear();
    groupings_.push_back({std::make_unique<Grouping>(more.whole().layout()), more.size_});
  }
  drop_idle_groupings();
  size_ += more.size_;
  if (threads == nullptr || more.whole().groups() < kGroupsInATask) {
    for (const Held& held : groupings_) {
      Grouping& to = *held.grouping;
      const Grouping& from = more.grouping(to.layout(), threads);
      for (Group group = 0; group < from.groups(); ++group)
        to.members(to.add(from.key(group))).insert_all(from.members(group));
    }
    return;
  }

  // Keys are looked up by one thread for each grouping, and then all threads unite sets.
  struct Merge {
    Grouping& to;
    const Grouping& from;
    BigVector<Group> targets;
  };
  std::vector<Merge> merges;
  std::vector<std::pair<std::size_t, std::size_t>> tasks;  // a merge, and its first group
  for (const Held& held : groupings_) {
    const Grouping& from = more.grouping(held.grouping->layout(), threads);
    for (std::size_t first = 0; first < from.groups(); first += kGroupsInATask)
      tasks.emplace_back(merges.size(), first);
    merges.push_back({*held.grouping, from});
  }
  threads->run(merges.size(),
               [&](std::size_t at, unsigned) { merges[at].targets = merges[at].to.add_keys_of(merges[at].from); });
  threads->run(tasks.size(), [&](std::size_t task, unsigned) {
    const Merge& merge = merges[tasks[task].first];
    const std::size_t end = std::min(tasks[task].second + kGroupsInATask, merge.from.groups());
    for (auto group = static_cast<Group>(tasks[task].second); group < end; ++group) {
      merge.to.members(merge.targets[group]).insert_all(merge.from.members(group));
    }
  });
}

void Tuples::insert_all(Tuples&& more, ThreadPool* threads) {
  if (empty()) {
    *this = std::move(more);
  } else {
    insert_all(more, threads);
  }
}

void Tuples::erase_all(Tuples& other) {
  if (empty() || other.empty()) return;
  std::swap(groupings_.front(), shared_with(other));
  groupings_.erase(groupings_.begin() + 1, groupings_.end());
  Grouping& own = whole();
  own.index_keys();
  const Grouping& others = other.grouping(own.layout());
  for (Group group = 0; group < others.groups(); ++group) {
    const Group found = own.find(others.key(group));
    if (found != Grouping::kNoGroup) own.members(found) = own.members(found).without(others.members(group));
  }
  erased_ += size_ - own.count();
  size_ = own.count();
  tidy();
}

Tuples::Held& Tuples::shared_with(const Tuples& other) {
  const auto shared = std::ranges::find_if(groupings_, [&](const Held& held) {
    return is_whole(held) && other.find_grouping(held.grouping->layout()) != nullptr;
  });
  return shared != groupings_.end() ? *shared : groupings_.front();
}

Tuples Tuples::without(Tuples& other) {
  if (empty()) return Tuples(width_);
  const Grouping& own = *shared_with(other).grouping;
  Grouping& others = other.grouping(own.layout());
  others.index_keys();
  Grouping rest(own.layout());
  for (Group group = 0; group < own.groups(); ++group) {
    const IdSet* taken = others.members_at(own.key(group));
    IdSet left = taken != nullptr ? own.members(group).without(*taken) : own.members(group);
    if (!left.empty()) rest.append(own.key(group), std::move(left));
  }
  return {width_, std::move(rest)};
}

void Tuples::tidy() {
  constexpr std::size_t kFewErased = 256;
  std::erase_if(groupings_, [this](const Held& held) { return !is_whole(held); });
  if (erased_ < kFewErased || 2 * erased_ < whole().groups()) return;
  erased_ = 0;
  for (const Held& held : groupings_) {
    Grouping& old = *held.grouping;
    Grouping packed(old.layout());
    for (Group group = 0; group < old.groups(); ++group) {
      if (!old.members(group).empty()) packed.append(old.key(group), std::move(old.members(group)));
    }
    old = std::move(packed);
  }
}

}  // namespace jertl::store
