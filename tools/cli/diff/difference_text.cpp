#include "tools/cli/diff/difference_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <boost/json/object.hpp>

#include "jertl/json.hpp"
#include "tools/console/wording.hpp"

namespace jertl::cli {
namespace {

std::string field_label(const boost::json::value& value, const std::string& field, const Limits& limits) {
  if (value.is_array()) return '[' + field + ']';
  const auto is_odd = [](char letter) { return static_cast<unsigned char>(letter) <= ' ' || letter == ','; };
  return field.empty() || std::ranges::any_of(field, is_odd) ? to_json(boost::json::string(field), limits) : field;
}

/// The kind, and the key if it came with the fact.
std::string heading_of(const Fact& fact, const Limits& limits) {
  return fact.key ? to_json(*fact.key, limits) + '@' + fact.kind : fact.kind;
}

std::string change_text(const Fact& before, const Fact& after, const Comparison& comparison, const Limits& limits) {
  const auto shown = [&](const boost::json::value* value) {
    return value != nullptr ? to_json(*value, limits) : "nothing";
  };
  std::string text = heading_of(before, limits);
  for (const std::string& field : comparison.matched_by) {
    text += fmt::format(" {}={}", field_label(before.value, field, limits), shown(field_of(before.value, field)));
  }
  if (before.value.kind() != after.value.kind() || !before.value.is_structured()) {
    return fmt::format("{}: {} -> {}", text, shown(&before.value), shown(&after.value));
  }
  std::vector<std::string> fields = fields_of(before.value);
  for (std::string& field : fields_of(after.value)) {
    if (field_of(before.value, field) == nullptr) fields.push_back(std::move(field));
  }
  std::vector<std::string> changes;
  for (const std::string& field : fields) {
    const boost::json::value* from = field_of(before.value, field);
    const boost::json::value* to = field_of(after.value, field);
    if (from != nullptr && to != nullptr && identity_of(*from, limits) == identity_of(*to, limits)) continue;
    changes.push_back(fmt::format("{} {} -> {}", field_label(before.value, field, limits), shown(from), shown(to)));
  }
  return fmt::format("{}: {}", text, fmt::join(changes, ", "));
}

}  // namespace

void print_differences(console::Channel& out, const Comparison& comparison, const Limits& limits) {
  for (const auto& [before, after] : comparison.differences) {
    if (before && after) {
      out.paint(console::Style::yellow, "~ " + change_text(*before, *after, comparison, limits)) << '\n';
    } else if (const std::optional<Fact>& fact = before ? before : after) {
      out.paint(before ? console::Style::red : console::Style::green,
                fmt::format("{} {} {}", before ? '-' : '+', heading_of(*fact, limits), to_json(fact->value, limits)))
          << '\n';
    }
  }
}

void print_differences_as_json(console::Channel& out, const Comparison& comparison, const Limits& limits) {
  for (const auto& [before, after] : comparison.differences) {
    boost::json::object line;
    if (const std::optional<Fact>& either = before ? before : after) {
      line["kind"] = either->kind;
      if (either->key) line["key"] = *either->key;
    }
    if (before) line["old"] = before->value;
    if (after) line["new"] = after->value;
    out << to_json(line, limits) << '\n';
  }
}

std::string describe_comparison(const std::string& kind, const Comparison& comparison) {
  const auto phrase = [](std::size_t count, const char* one, const char* many) {
    return console::with_commas(count) + ' ' + (count == 1 ? one : many);
  };
  return fmt::format("{}: {}, {}, {}, {}", kind, phrase(comparison.appear, "appears", "appear"),
                     phrase(comparison.go, "goes", "go"), phrase(comparison.change, "changes", "change"),
                     phrase(comparison.stay, "stays", "stay"));
}

}  // namespace jertl::cli
