// The built-in functions on regular expressions, by RE2, which matches in linear time.
#include "engine/eval/functions/regexes.hpp"

#include <re2/re2.h>

#include "engine/eval/functions/builtins.hpp"
#include "engine/eval/functions/text.hpp"
#include "engine/eval/growth.hpp"

namespace jertl::engine {
namespace {

using re2::RE2;
using Captures = std::vector<re2::StringPiece>;

std::string_view view_of(re2::StringPiece piece) { return {piece.data(), piece.size()}; }

/// `\C` matches a single byte, so what a match cuts out need not be text.
Value matched_text(Runtime& runtime, std::string_view text) {
  if (!store::is_valid_utf8(text)) return runtime.fail("the regular expression cuts a character in two");
  return make_string(runtime, text);
}

/// Fills `groups` with the first match from `offset` on.
bool find_match(const RE2& regex, std::string_view text, std::size_t offset, Captures& groups) {
  const re2::StringPiece subject(text.empty() ? "" : text.data(), text.size());
  return regex.Match(subject, offset, text.size(), RE2::UNANCHORED, groups.data(), static_cast<int>(groups.size()));
}

/// Calls `visit(start, end)` for each match, with `groups` filled. An empty match right after another does not count.
template <class Visit>
void for_each_match(Runtime& runtime, const RE2& regex, std::string_view text, Captures& groups, Visit visit) {
  std::size_t last_end = std::string_view::npos;
  for (std::size_t offset = 0; offset <= text.size() && find_match(regex, text, offset, groups);) {
    const std::size_t start = text.empty() ? 0 : static_cast<std::size_t>(groups[0].data() - text.data());
    const std::size_t end = start + groups[0].size();
    if (end != last_end) visit(start, end);
    last_end = end;
    offset = start == end ? skip_code_points(text, end, 1) : end;
    runtime.budget().tick(8);
  }
}

Value call_matches(Runtime& /*runtime*/, const RE2& regex, std::string_view text, Arguments /*arguments*/) {
  Captures none;
  return Value::boolean(find_match(regex, text, 0, none));
}

Value call_captures(Runtime& runtime, const RE2& regex, std::string_view text, Arguments /*arguments*/) {
  Captures groups(1 + static_cast<std::size_t>(regex.NumberOfCapturingGroups()));
  if (!find_match(regex, text, 0, groups)) return Value::null();
  return map_array(runtime, std::span(groups).subspan(1), [&](re2::StringPiece group) {
    return group.data() == nullptr ? Value::null() : matched_text(runtime, view_of(group));
  });
}

Value call_find_all(Runtime& runtime, const RE2& regex, std::string_view text, Arguments /*arguments*/) {
  Captures whole(1);
  std::vector<std::string_view> found;
  for_each_match(runtime, regex, text, whole,
                 [&](std::size_t, std::size_t) { extend(runtime, found, std::array{view_of(whole[0])}); });
  return map_array(runtime, found, [&](std::string_view part) { return matched_text(runtime, part); });
}

Value call_replace(Runtime& runtime, const RE2& regex, std::string_view text, Arguments arguments) {
  const std::string_view with = runtime.pool().text(arguments[2]);
  const re2::StringPiece rewrite(with.data(), with.size());
  if (std::string problem; !regex.CheckRewriteString(rewrite, &problem)) {
    return runtime.fail("cannot replace with {}\nafter a backslash comes another, or the number of a group of {}",
                        arguments[2], arguments[1]);
  }
  const auto references = static_cast<std::size_t>(std::ranges::count(with, '\\'));
  Captures groups(1 + static_cast<std::size_t>(RE2::MaxSubmatch(rewrite)));
  std::string result;
  std::string replacement;
  std::size_t copied = 0;
  for_each_match(runtime, regex, text, groups, [&](std::size_t start, std::size_t end) {
    runtime.budget().reserve(references * (end - start));
    replacement.assign(text.substr(copied, start - copied));
    regex.Rewrite(&replacement, rewrite, groups.data(), static_cast<int>(groups.size()));
    extend(runtime, result, replacement);
    copied = end;
  });
  extend(runtime, result, text.substr(copied));
  return matched_text(runtime, result);
}

template <Value (*kBody)(Runtime&, const RE2&, std::string_view, Arguments)>
Value with_regex(Runtime& runtime, Arguments arguments) {
  const RE2& regex = runtime.regexes().compiled(runtime.pool().text(arguments[1]));
  if (!regex.ok()) {
    const Value cause = runtime.pool().string(regex.error().substr(0, store::valid_utf8_prefix(regex.error())));
    return runtime.fail("{} is not a regular expression that RE2 knows: {}", arguments[1], cause);
  }
  const std::string_view text = runtime.pool().text(arguments[0]);
  charge(runtime, text.size());
  return kBody(runtime, regex, text, arguments);
}

constexpr auto kRegexFunctions = std::to_array<Builtin>({
    {"matches", {Takes::text, Takes::string}, with_regex<call_matches>},
    {"captures", {Takes::string, Takes::string}, with_regex<call_captures>},
    {"find_all", {Takes::string, Takes::string}, with_regex<call_find_all>},
    {"replace", {Takes::string, Takes::string, Takes::string}, with_regex<call_replace>},
});

}  // namespace

std::span<const Builtin> regex_functions() { return kRegexFunctions; }

const RE2& Regexes::compiled(std::string_view pattern) {
  constexpr std::size_t kMostKept = 12'000;  // patterns may come from the data, without end
  if (const auto known = by_pattern_.find(pattern); known != by_pattern_.end()) return *known->second;
  if (by_pattern_.size() == kMostKept) by_pattern_.clear();
  const std::string text(pattern);
  return *by_pattern_.emplace(text, std::make_shared<const RE2>(text, RE2::Quiet)).first->second;
}

}  // namespace jertl::engine
