#include "tools/http/service/replica.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "tools/console/wording.hpp"
#include "tools/http/web/answers.hpp"
#include "tools/http/web/heap_quota.hpp"

namespace jertl::http {
namespace {

constexpr std::size_t kMostStrayKinds = 64;

void sort_distinct(std::vector<std::string>& names) {
  std::ranges::sort(names);
  names.erase(std::unique(names.begin(), names.end()), names.end());
}

void stage_bundle(Session& session, const boost::json::object& bundle) {
  for (const auto& [kind, facts] : bundle) {
    const std::string_view name = kind;
    if (!facts.is_array())
      throw Refusal(400, fmt::format(R"(a bundle is {{"KIND": [FACT, ...], ...}}, but `{}` holds no array)", name));
    for (const boost::json::value& fact : facts.get_array()) session.add(name, fact);
  }
}

/// One question for each kind, since each is compiled.
std::string proofs_of(const Session& session, const boost::json::object& bundle) {
  std::string trees;
  for (const auto& [kind, facts] : bundle) {
    if (facts.get_array().empty()) continue;
    const std::string conditions = fmt::format("{0}_all ~ [*_, {0}_one, *_], {0} ~ {0}_one", std::string_view(kind));
    boost::json::object supplied;
    supplied[std::string(kind) + "_all"] = facts;
    trees += session.why(conditions, supplied).to_json();
  }
  return trees;
}

std::string array_of_lines(std::string lines) {
  if (lines.ends_with('\n')) lines.pop_back();
  std::ranges::replace(lines, '\n', ',');
  return '[' + lines + ']';
}

}  // namespace

std::string proofs_json(const Proof& proof) { return array_of_lines(proof.to_json()); }

Replica::Replica(Primary& primary, const Options& options) : primary_(primary), options_(options) { fork_anew(); }

void Replica::fork_anew() {
  fork_.reset();
  Fork fork = primary_.fork(options_);
  known_kinds_ = fork.session.kinds();
  for (std::string& kind : fork.session.rules().kinds()) known_kinds_.push_back(std::move(kind));
  sort_distinct(known_kinds_);
  stray_kinds_.clear();
  fork_ = std::move(fork);
}

std::string Replica::use(const std::function<std::string(Fork&)>& work) {
  if (!fork_ || fork_->commit != primary_.commit() || stray_kinds_.size() > kMostStrayKinds) fork_anew();
  // A fork that has met a limit may have grown large, and is given back whole.
  try {
    fork_->session.reset();
    return within_quota(*options_.limits.max_memory, [&] { return work(*fork_); });
  } catch (const RunError& error) {
    if (error.cause() != RunError::Cause::rule) fork_.reset();
    throw;
  } catch (const Refusal& refused) {
    if (refused.status == 422) fork_.reset();
    throw;
  }
}

std::string Replica::decide(const Question& question) {
  Session& session = fork_->session;
  std::vector<Diagnostic> warnings = misspelt_kinds(question);
  stage_bundle(session, question.bundle);
  const Changes changes = session.run();

  boost::json::object facts;
  for (const std::string& kind : shown_kinds(question, changes)) facts[kind].emplace_array();
  for (const Fact& fact : changes.added()) {
    if (boost::json::value* shown = facts.if_contains(fact.kind)) shown->get_array().push_back(fact.value);
  }
  const std::string proofs = question.explain ? R"(,"proofs":)" + array_of_lines(proofs_of(session, facts)) : "";
  std::string answer = R"({"facts":)" + json_text(std::move(facts));
  warnings.insert(warnings.end(), changes.warnings().begin(), changes.warnings().end());
  if (!warnings.empty()) answer += R"(,"warnings":)" + json_text(diagnostics_json(warnings));
  return std::move(answer) + proofs + '}';
}

std::vector<std::string> Replica::shown_kinds(const Question& question, const Changes& changes) const {
  if (question.shown.empty()) return changes.result_kinds();
  std::vector<std::string> kinds = question.shown;
  if (std::erase(kinds, "*") > 0) {
    for (std::string& kind : fork_->session.kinds()) kinds.push_back(std::move(kind));
  }
  sort_distinct(kinds);
  return kinds;
}

// A bundle may well hold more than the rules read, so only a near miss is worth a warning.
std::vector<Diagnostic> Replica::misspelt_kinds(const Question& question) {
  std::vector<Diagnostic> warnings;
  std::size_t strays = 0;
  const auto check = [&](std::string_view kind, bool must_exist) {
    if (std::ranges::binary_search(known_kinds_, kind) || strays++ > kMostStrayKinds) return;
    stray_kinds_.emplace(kind);
    const std::string hint = console::did_you_mean(kind, known_kinds_);
    if (hint.empty() && !must_exist) return;
    warnings.push_back({.message = fmt::format("no fact and no rule has the kind `{}`", kind)});
    if (!hint.empty()) warnings.back().hints.push_back(hint);
  };
  for (const auto& entry : question.bundle) check(entry.key(), false);
  for (const std::string& kind : question.shown) {
    if (kind != "*" && !question.bundle.contains(kind)) check(kind, true);
  }
  return warnings;
}

}  // namespace jertl::http
