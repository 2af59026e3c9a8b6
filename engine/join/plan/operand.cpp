#include "engine/join/plan/operand.hpp"

#include <cmath>

#include "engine/eval/functions/date_text.hpp"
#include "engine/eval/muting.hpp"

namespace jertl::engine {
namespace {

/// Since 2020, so that the times of today are small integers.
std::optional<double> seconds_of(const Pool& pool, Value time) {
  namespace calendar = std::chrono;
  const auto written = time.is_string() ? read_iso_date(pool.text(time)) : std::nullopt;
  if (!written) return std::nullopt;
  const auto days = calendar::sys_days(written->date) - calendar::sys_days(calendar::year(2020) / 1 / 1);
  const auto whole = calendar::floor<calendar::seconds>(written->time);
  const auto seconds = static_cast<double>((days + whole - written->offset).count());
  if (whole == written->time) return seconds;
  const double sum = seconds + calendar::duration<double>(written->time - whole).count();
  return sum != std::trunc(sum) ? sum : std::nextafter(sum, seconds + 0.5);
}

Evaluator evaluator_of(const Term& term, const Bound& bound, const Site& site) {
  if (!term.constant.is_none()) return Evaluator(term.constant);
  return term.slot ? Evaluator(*term.slot) : Evaluator(*term.expression, bound, site);
}

}  // namespace

Operand::Operand(const Term& term, const Bound& bound, const Site& site)
    : value_(evaluator_of(term, bound, site)),
      runtime_(term.constant.is_none() && !term.slot ? &site.runtime : nullptr),
      null_if_missing_(term.null_if_missing) {}

Operand::Operand(const lang::Expression& formula, const Bound& bound, const Site& site)
    : value_(formula, bound, site), runtime_(&site.runtime) {}

Value Operand::work_out(Frame frame) const {
  const Muting muting(*runtime_, true);
  return value_(frame);
}

store::KeyRange::End Limit::Place::moved(bool is_high, double margins) const {
  if (!end.number) return end;
  return {.number = *end.number + (is_high ? margin : -margin) * margins};
}

Limit::Limit(const Term& term, const Bound& bound, const Site& site)
    : pool_(&site.runtime.pool()),
      test_(term.test),
      strict_(term.strict),
      value_(term, bound, site),
      shift_(term.shift) {
  if (shift_) amount_.emplace(*shift_->amount, bound, site);
}

Limit::Place Limit::operator()(Frame frame) const {
  const Value value = value_(frame);
  if (value.is_none()) return {Finding::error};
  if (amount_) return shifted(value, (*amount_)(frame));
  if (is_prefix()) return {value.is_string() ? Finding::found : Finding::error, {value}};
  if (value.is_null()) return {Finding::nothing};
  if (!value.is_number() && !value.is_string() && !value.is_array()) return {Finding::error};
  return {.end = {.value = store::index_key(*pool_, value), .strict = strict_}};
}

Limit::Place Limit::shifted(Value base, Value amount) const {
  constexpr double kRounding = 1e-14;
  constexpr double kLargestWhole = 1e13;
  const bool is_time = shift_->unit != 0;
  if (!is_time && (base.is_array() || base.is_string())) return {Finding::unknown};
  if (!is_time && amount.is_array()) return {Finding::unknown};
  std::optional<double> from = seconds_of(*pool_, base);
  if (!is_time && base.is_number()) from = pool_->as_double(base);
  if (!from || !amount.is_number()) return {Finding::error};

  double distance = shift_->negates ? -pool_->as_double(amount) : pool_->as_double(amount);
  bool strict = strict_;
  if (is_time) {
    // The difference counts whole units towards zero. `least` is the least count that passes, seen from its side.
    const double side = (test_ == Term::Test::at_least) != shift_->subtracts ? 1 : -1;
    const double least = strict ? std::floor(side * distance) + 1 : std::ceil(side * distance);
    strict = least <= 0;
    distance = side * (strict ? least - 1 : least) * static_cast<double>(shift_->unit);
  }
  const double size = std::abs(*from) + std::abs(distance) + 1;
  if (!std::isfinite(size)) return {Finding::unknown};
  return {.end = {.number = shift_->subtracts ? *from - distance : *from + distance, .strict = strict},
          .margin = size * kRounding,
          .is_whole = *from == std::trunc(*from) && distance == std::trunc(distance) && size < kLargestWhole};
}

IndexColumn::IndexColumn(const Term& term, std::size_t slots, const Site& site)
    : pool_(&site.runtime.pool()),
      path_(term.path),
      from_element_(path_.split_at_element().second),
      parts_(term.column_parts),
      of_instant_(term.of_instant),
      view_(term.view),
      name_(view_ ? view_->name : path_.to_string(*pool_)) {
  if (of_instant_) name_ = "the instant of " + name_;
  if (parts_ != Parts::whole) name_ = (parts_ == Parts::members ? "the members of " : "the endings of ") + name_;
  if (!view_) return;
  frame_.resize(slots);
  Bound bound(slots);
  for (const auto& [slot, path] : view_->inputs) bound[lang::index_of(slot)] = true;
  formula_.emplace(*view_->formula, bound, site);
}

Finding IndexColumn::read(const Row& row, std::vector<Value>& keys, Value element) {
  found_.clear();
  if (!element.is_none() && path_.branches()) {
    store::values_at(*pool_, from_element_, element, Value::none(), found_);
  } else {
    store::values_at(*pool_, path_, row.value, row.key, found_);
  }
  Finding outcome = Finding::found;
  for (Value value : found_) {
    if (view_) {
      for (const auto& [slot, path] : view_->inputs) {
        const Value input = path.branches() ? value : store::value_at(*pool_, path, row.value, row.key);
        if (input.is_none()) return Finding::nothing;
        frame_[lang::index_of(slot)] = input;
      }
      value = (*formula_)(frame_.data());
    }
    if (of_instant_ && !value.is_none()) value = instant_key(*pool_, value);
    outcome = std::max(outcome, value.is_none() ? Finding::error : add_parts(*pool_, value, parts_, keys));
  }
  return outcome;
}

Finding add_parts(Pool& pool, Value whole, Parts parts, std::vector<Value>& keys, bool known_only) {
  constexpr std::size_t kLongestText = 256;
  if (parts == Parts::whole) {
    keys.push_back(store::index_key(pool, whole));
  } else if (parts == Parts::members && (whole.is_array() || whole.is_object())) {
    for (const Value member : whole.is_array() ? pool.elements(whole) : pool.keys(pool.shape_of(whole))) {
      keys.push_back(store::index_key(pool, member));
    }
  } else if (whole.is_string()) {
    const std::string_view text = pool.text(whole);
    if (parts == Parts::members || text.size() > kLongestText) return Finding::unknown;
    for (std::size_t cut = 0; cut <= text.size(); ++cut) {
      if (cut < text.size() && (static_cast<unsigned char>(text[cut]) & 0xC0U) == 0x80U) continue;
      const std::string_view part = parts == Parts::prefixes ? text.substr(0, cut) : text.substr(cut);
      if (const Value key = known_only ? pool.find_string(part) : pool.string(part); !key.is_none())
        keys.push_back(key);
    }
  } else if (!whole.is_null()) {
    return Finding::error;
  }
  return Finding::found;
}

Value instant_key(Pool& pool, Value time) {
  const std::optional<double> seconds = seconds_of(pool, time);
  if (!seconds) return Value::none();
  return *seconds == std::trunc(*seconds) ? pool.integer(static_cast<std::int64_t>(*seconds)) : pool.floating(*seconds);
}

}  // namespace jertl::engine
