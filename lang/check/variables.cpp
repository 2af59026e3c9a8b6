// Resolves the names of variables and kinds.
#include <fmt/core.h>

#include "lang/check/resolver.hpp"

namespace jertl::lang {
namespace {

/// The literal that another language spells as `name`, or null.
const char* literal_meant_by(std::string_view name) {
  if (name == "True" || name == "TRUE") return "true";
  if (name == "False" || name == "FALSE") return "false";
  return name == "None" || name == "Null" || name == "NULL" ? "null" : nullptr;
}

}  // namespace

void Resolver::supply(const Word& name) {
  if (scope_.find(name.text)) report_.error(name.span, fmt::format("`{}` is given twice", name.text));
  if (environment_.is_constant(name.text)) {
    report_.error(name.span, fmt::format("`{}` is a constant, so it cannot be supplied", name.text),
                  {"supply the value under another name"});
  }
  bind_variable(name, nullptr);
}

Slot Resolver::bind_variable(const Word& name, const Span* former_local) {
  if (former_local != nullptr && !scope_.is_local()) {
    report_.error(
        *former_local, fmt::format("`{}` is local here, but is bound later", name.text),
        {"inside `not`, `exists`, `collect` and an inline function, a variable that is not yet bound is a new one",
         fmt::format("if the two are one, bind `{}` first; if not, rename one", name.text)});
  }
  const Slot slot = scope_.find(name.text) ? *scope_.find(name.text) : scope_.bind(name);
  report_.mention(Role::variable, name, scope_.info(slot).span);
  return slot;
}

Slot Resolver::match_variable(const Word& name) {
  if (environment_.is_constant(name.text)) return constant_variable(name);
  if (const char* literal = literal_meant_by(name.text); literal != nullptr && !scope_.find(name.text)) {
    report_.warn(name.span, fmt::format("`{}` is a variable, so it matches anything", name.text),
                 {fmt::format("did you mean `{}`?", literal)});
  }
  return bind_variable(name, scope_.find(name.text) ? nullptr : scope_.former_local(name.text));
}

std::optional<Slot> Resolver::read_variable(const Word& name) {
  const std::optional<Slot> slot = scope_.find(name.text);
  if (slot) {
    report_.mention(Role::variable, name, scope_.info(*slot).span);
  } else if (reported_unbound_.insert(name.text).second) {
    report_.error(name.span, fmt::format("`{}` is not bound", name.text), explain_unbound(name.text));
  }
  return slot;
}

Hints Resolver::explain_unbound(std::string_view name) {
  if (scope_.former_local(name) != nullptr) {
    return {"what is bound inside `not`, `exists`, `collect` or an inline function stays in there"};
  }
  if (scope_.was_in_branch(name)) return {"a variable stays bound after an `or` only if every branch binds it"};
  if (environment_.find_function(name)) return {fmt::format("to call the function, write `<<{}(...)>>`", name)};
  if (const char* literal = literal_meant_by(name)) return {fmt::format("did you mean `{}`?", literal)};
  Hints hints = report_.suggest(name, [&] {
    std::vector<std::string> known = scope_.bound_names();
    known.insert(known.end(), {"null", "true", "false"});
    for (const auto& constant : environment_.constant_numbers) known.push_back(constant.first);
    for (const Function& function : environment_.functions) {
      if (function.is_matcher) known.push_back(function.name);
    }
    return known;
  });
  if (!hints.empty()) return hints;
  if (!focus_read_.empty()) {
    return {fmt::format("in a guard, `@` is the value that stands there; to name it, write `{}<<...>>`", name)};
  }
  if (may_read_facts() && environment_.kinds.contains(name)) {
    return {fmt::format("`{0}` is a kind; `collect({0} ~ x --> x)` is the array of its facts", name)};
  }
  if (place_ == Place::constant) return {fmt::format("declare it with `const`, or write \"{}\" for the text", name)};
  if (place_ == Place::one_shot)
    return {fmt::format("bind it further left, or supply it, as `--set {}=JSON` does", name)};
  return {fmt::format("bind it in a pattern further left, or write \"{}\" for the text", name)};
}

std::optional<Slot> Resolver::variable_target(const Word& name) {
  const std::optional<Slot> slot = scope_.find(name.text);
  if (!slot) return std::nullopt;
  if (index_of(*slot) >= parameters_ && may_read_facts()) environment_.variable_targets.push_back(name);
  return read_variable(name);
}

std::string Resolver::kind_named(const Word& name, bool concludes) {
  if (name.text == "_") report_.error(name.span, "`_` is not the name of a kind or a variable");
  if (!name.text.empty()) {
    environment_.kinds.insert(name.text);
    report_.mention(Role::kind, name, std::nullopt, concludes);
  }
  return std::string(name.text);
}

}  // namespace jertl::lang
