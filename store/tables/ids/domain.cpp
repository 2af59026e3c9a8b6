#include "store/tables/ids/domain.hpp"

#include <algorithm>
#include <functional>

namespace jertl::store {

Id Domain::add_new(Value value) {
  if (is_shared_) unshare();
  if (free_.empty()) {
    values_.push_back(Value::none());
    free_.push_back(static_cast<Id>(values_.size() - 1));
  }
  const Id id = free_.back();
  ids_.insert(value, id, [this](Id other) { return values_[other]; });
  free_.pop_back();
  values_[id] = value;
  if (recent_) recent_->push_back(id);
  may_hold_floats_ = may_hold_floats_ || value.is_boxed_number();
  return id;
}

BigVector<Id> Domain::add_rows(std::span<const Value> values, std::size_t width) {
  const std::size_t look_ahead = 16 * width;
  BigVector<Id> ids;
  ids.extend(values.size());
  for (std::size_t column = 0; column < width; ++column) {
    for (std::size_t at = column; at < values.size(); at += width) {
      if (at + look_ahead < values.size()) ids_.prefetch(values[at + look_ahead]);
      ids[at] = add(values[at]);
    }
  }
  return ids;
}

void Domain::let_go(Id id) {
  ids_.erase(values_[id], id);
  values_[id] = Value::none();
}

void Domain::retain(FunctionRef<bool(Id)> is_used) {
  unshare();
  if (recent_) recent_->clear();
  free_.clear();
  for (auto id = static_cast<Id>(values_.size()); id-- > 0;) {
    if (!values_[id].is_none() && !is_used(id)) let_go(id);
    if (values_[id].is_none()) free_.push_back(id);
  }
}

void Domain::start_recent() { recent_.emplace(); }

void Domain::retain_recent(FunctionRef<bool(Id)> is_used) {
  if (!recent_ || recent_->empty()) return;
  unshare();
  free_.reserve(free_.size() + recent_->size());
  const auto unused = std::ranges::partition(*recent_, is_used);
  std::ranges::sort(unused, std::greater());
  for (const Id id : unused) {
    let_go(id);
    free_.push_back(id);
  }
  recent_->erase(unused.begin(), unused.end());
}

Domain Domain::share() {
  Domain twin;
  is_shared_ = twin.is_shared_ = true;
  twin.values_ = values_.share();
  twin.ids_ = ids_.share();
  twin.free_ = free_.share();
  twin.may_hold_floats_ = may_hold_floats_;
  return twin;
}

void Domain::unshare() {
  values_.unshare();
  ids_.unshare();
  free_.unshare();
  is_shared_ = false;
}

}  // namespace jertl::store
