// A field that no fact of its kind has: a misspelling, or records that are still in their wrapper.
#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <optional>
#include <set>
#include <string>

#include "engine/session/diagnose/evidence.hpp"
#include "engine/session/io/load.hpp"
#include "store/formats/json/json_writer.hpp"

namespace jertl::engine::diagnose {
namespace {

std::string folded_name(std::string_view name) {
  std::string folded;
  for (const char byte : name) {
    if (byte != ' ' && byte != '_' && byte != '-')
      folded += byte >= 'A' && byte <= 'Z' ? static_cast<char>(byte - 'A' + 'a') : byte;
  }
  return folded;
}

/// Fields that are meant to differ are often close, as `date` and `rate`, `phone1` and `phone2`, or `created_at` and
/// `created_by`. So this allows one typo, which is not in a digit, or in the first letter of a short name.
bool is_slip_for(std::string_view written, std::string_view meant) {
  const std::string one = folded_name(written);
  const std::string other = folded_name(meant);
  if (one == other) return true;
  const auto same_start = static_cast<std::size_t>(std::ranges::mismatch(one, other).in1 - one.begin());
  std::string_view rest = std::string_view(one).substr(same_start);
  std::string_view other_rest = std::string_view(other).substr(same_start);
  while (!rest.empty() && !other_rest.empty() && rest.back() == other_rest.back()) {
    rest.remove_suffix(1);
    other_rest.remove_suffix(1);
  }
  const auto has_digit = [](std::string_view part) { return part.find_first_of("0123456789") != std::string::npos; };
  if (has_digit(rest) || has_digit(other_rest)) return false;
  const std::size_t length = std::max(one.size(), other.size());
  if (rest.size() == 2 && other_rest.size() == 2)
    return length >= 3 && rest[0] == other_rest[1] && rest[1] == other_rest[0];
  return rest.size() <= 1 && other_rest.size() <= 1 && length >= (same_start == 0 ? 6 : 4);
}

class FieldExaminer {
 public:
  FieldExaminer(const FieldCheck& check, Evidence& evidence)
      : check_(check), kind_(*check.object->place->kind), evidence_(evidence), pool_(evidence.pool()) {}

  void examine() {
    constexpr std::size_t kFactsForNames = 1024;
    bool has_new = false;
    std::size_t count = 0;
    const Reach reach{kind_.is_derived ? kind_.reach().most : kFactsForNames, kind_.is_derived};
    visit_sample(evidence_.census().memory(), *kind_.table, reach, [&](const SampledFact& fact) {
      has_new = has_new || fact.is_new;
      evidence_.visit_values(*check_.object, fact, [&](Value value) { note(value); });
      return ++count <= reach.most;
    });
    evidence_.budget().tick(count);
    if (example_.is_none() || !evidence_.counts(has_new)) return;

    const std::size_t warnings = evidence_.warnings().size();
    std::set<const Place*> examined;
    for (const FieldCheck::Field& field : check_.fields) {
      if (examined.insert(field.place).second && is_lacking(field)) warn_of_near_name(field);
    }
    if (evidence_.warnings().size() == warnings) warn_of_other_shape();
  }

 private:
  void note(Value value) {
    if (example_.is_none() || std::is_lt(pool_.compare(value, example_))) example_ = value;
    if (!value.is_object() || !shapes_.insert(pool_.shape_of(value)).second) return;
    for (const Value key : pool_.keys(pool_.shape_of(value))) names_.insert(pool_.text(key));
  }

  std::string_view name_of(const FieldCheck::Field& field) const { return pool_.text(field.place->step.operand); }

  bool is_lacking(const FieldCheck::Field& field) const {
    return (field.place->seen & ~kAbsent) == 0 && !names_.contains(name_of(field)) &&
           !kind_.written_fields.contains(std::string(name_of(field)));
  }

  /// Looks through all that is at hand, since a rare field is no mistake. Nothing if some facts are out of reach.
  std::optional<bool> has_any(std::span<const FieldCheck::Field> fields) const {
    bool is_found = false;
    const Reach all{std::numeric_limits<std::size_t>::max(), kind_.is_derived};
    const bool is_whole = visit_sample(evidence_.census().memory(), *kind_.table, all, [&](const SampledFact& fact) {
      evidence_.budget().tick();
      evidence_.visit_values(*check_.object, fact,
                             [&](Value value) { is_found = is_found || has_fields(value, fields); });
      return !is_found;
    });
    return is_found || is_whole ? std::optional(is_found) : std::nullopt;
  }

  bool has_fields(Value value, std::span<const FieldCheck::Field> fields) const {
    return value.is_object() && std::ranges::any_of(fields, [&](const FieldCheck::Field& field) {
             return !pool_.field(value, field.place->step.operand).is_none();
           });
  }

  void warn_of_near_name(const FieldCheck::Field& field) {
    const auto near = std::ranges::find_if(names_, [&](std::string_view name) {
      const auto is_named = [&](const FieldCheck::Field& other) { return name_of(other) == name; };
      const auto is_in_this_pattern = [&](const FieldCheck::Field& other) {
        return is_named(other) && other.is_in_pattern;
      };
      return is_slip_for(name_of(field), name) &&
             !(field.is_in_pattern && std::ranges::any_of(check_.fields, is_in_this_pattern));
    });
    if (near == names_.end() || has_any({&field, 1}).value_or(false)) return;
    std::string hint = "did you mean ";
    store::append_json_string(hint, *near);
    evidence_.warn(field.span, lack_of(field),
                   hint + (folded_name(*near) == folded_name(name_of(field)) ? "? Case and spaces count" : "?"));
  }

  void warn_of_other_shape() {
    if (check_.object->parent != nullptr || kind_.table->is_call()) return;
    if (!std::ranges::all_of(check_.fields, [&](const auto& field) { return is_lacking(field); })) return;
    const std::string path = path_to_records(example_, 0);
    // `x.name` is the way to read a field that may be missing.
    if (path.empty() && std::ranges::none_of(check_.fields, &FieldCheck::Field::is_in_pattern)) return;
    if (has_any(check_.fields).value_or(true)) return;
    evidence_.warn(
        check_.fields.front().span,
        fmt::format("{}{}; one is {}", lack_of(check_.fields.front()),
                    check_.fields.size() > 1 ? ", or another that is read here" : "", evidence_.spell(example_)),
        path.empty() ? fmt::format("if the field is optional, read it as `x.name` after `{} ~ x`", kind_.table->name)
                     : fmt::format("the records are inside it: `--at '{}{}'` takes them from there",
                                   path.starts_with('[') ? "." : "", path));
  }

  /// The way from `value` to objects that have the fields; empty if there is none near its top.
  std::string path_to_records(Value value, std::size_t depth) const {
    constexpr std::size_t kDeepestWrapper = 4;
    constexpr std::size_t kMostMembers = 16;
    if (depth == kDeepestWrapper || (!value.is_array() && !value.is_object())) return "";
    const std::span<const Value> parts = pool_.elements(value);
    for (std::size_t at = 0; at < std::min(parts.size(), value.is_array() ? 1 : kMostMembers); ++at) {
      const bool is_record = has_fields(parts[at], check_.fields);
      const std::string rest = is_record ? "" : path_to_records(parts[at], depth + 1);
      if (!is_record && rest.empty()) continue;
      if (value.is_array()) return "[]" + rest;
      const Value key = pool_.keys(pool_.shape_of(value))[at];
      return '.' + (is_kind_name(pool_.text(key)) ? std::string(pool_.text(key)) : evidence_.spell(key)) + rest;
    }
    return "";
  }

  std::string lack_of(const FieldCheck::Field& field) const {
    return fmt::format("no fact of kind `{}` has {}{}", kind_.table->name, evidence_.spell(field.place->step.operand),
                       check_.object->parent != nullptr ? " there" : "");
  }

  const FieldCheck& check_;
  WatchedKind& kind_;
  Evidence& evidence_;
  const Pool& pool_;
  std::set<store::Shape> shapes_;
  std::set<std::string_view> names_;
  Value example_;  // the least that was seen
};

}  // namespace

bool is_suspect(const FieldCheck& check) {
  return (check.object->place->seen & ~kAbsent) != 0 &&
         std::ranges::any_of(check.fields, [](const auto& field) { return (field.place->seen & ~kAbsent) == 0; });
}

void examine(const FieldCheck& check, Evidence& evidence) { FieldExaminer(check, evidence).examine(); }

}  // namespace jertl::engine::diagnose
