#include "store/tables/ids/domain.hpp"

namespace jertl::store {

Id Domain::add_new(Value value) {
  if (free_.empty()) {
    values_.push_back(Value::none());
    free_.push_back(static_cast<Id>(values_.size() - 1));
  }
  const Id id = free_.back();
  ids_.insert(hash_of(value), id);
  free_.pop_back();
  values_[id] = value;
  may_hold_floats_ = may_hold_floats_ || value.is_boxed_number();
  return id;
}

BigVector<Id> Domain::add_rows(std::span<const Value> values, std::size_t width) {
  const std::size_t look_ahead = 16 * width;
  BigVector<Id> ids;
  ids.extend(values.size());
  for (std::size_t column = 0; column < width; ++column) {
    for (std::size_t at = column; at < values.size(); at += width) {
      if (at + look_ahead < values.size()) ids_.prefetch(hash_of(values[at + look_ahead]));
      ids[at] = add(values[at]);
    }
  }
  return ids;
}

void Domain::retain(FunctionRef<bool(Id)> is_used) {
  free_.clear();
  for (auto id = static_cast<Id>(values_.size()); id-- > 0;) {
    if (!values_[id].is_none() && !is_used(id)) {
      ids_.erase(ids_.find(hash_of(values_[id])));
      values_[id] = Value::none();
    }
    if (values_[id].is_none()) free_.push_back(id);
  }
}

}  // namespace jertl::store
