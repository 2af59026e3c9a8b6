#include "tools/http/service/replica.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "engine/api/tooling.hpp"
#include "engine/bridge/translate.hpp"
#include "engine/bridge/warning_mode.hpp"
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
  auto [session, edition] = primary_.fork(options_);
  tooling::expect_more_facts(session);
  known_kinds_ = session.kinds();
  for (std::string& kind : session.rules().kinds()) known_kinds_.push_back(std::move(kind));
  sort_distinct(known_kinds_);
  stray_kinds_.clear();
  kept_bytes_ = 0;
  edition_ = std::move(edition);
  fork_ = std::move(session);
}

// A session remembers the kinds that it has met and the plans of its queries, and clients choose both.
bool Replica::is_worn() const {
  return stray_kinds_.size() > kMostStrayKinds || std::cmp_greater(kept_bytes_, *options_.limits.max_memory);
}

// A fork that has met a limit may have grown large, and is given back whole.
std::string Replica::use(const std::function<std::string(Session&)>& work) {
  if (!fork_ || edition_.commit != primary_.commit() || is_worn()) fork_anew();
  const HeapQuota quota(*options_.limits.max_memory);
  try {
    fork_->reset();
    std::string text = work(*fork_);
    quota.check();
    kept_bytes_ += quota.taken() - static_cast<std::ptrdiff_t>(text.capacity());
    return text;
  } catch (const RunError& error) {
    if (error.cause() != RunError::Cause::rule || quota.is_passed()) fork_.reset();
    quota.check();
    throw;
  } catch (...) {
    if (quota.is_passed()) fork_.reset();
    quota.check();
    throw;
  }
}

std::string Replica::decide(const Question& question) {
  return use([&](Session&) { return answer(question); });
}

std::string Replica::answer(const Question& question) {
  Session& session = *fork_;
  std::vector<Diagnostic> warnings = misspelt_kinds(question);
  engine::refuse_warnings<InputError>(options_, warnings);
  stage_bundle(session, question.bundle);
  const Changes changes = session.run();

  boost::json::object facts;
  for (const std::string& kind : shown_kinds(question, changes)) facts[kind].emplace_array();
  for (const Fact& fact : changes.added()) {
    if (boost::json::value* shown = facts.if_contains(fact.kind)) shown->get_array().push_back(fact.value);
  }
  const std::string proofs = question.explain ? R"(,"proofs":)" + array_of_lines(proofs_of(session, facts)) : "";
  std::string text = R"({"facts":)" + json_text(std::move(facts));
  warnings.insert(warnings.end(), changes.warnings().begin(), changes.warnings().end());
  if (!warnings.empty()) text += R"(,"warnings":)" + json_text(diagnostics_json(warnings));
  return std::move(text) + proofs + '}';
}

std::vector<std::string> Replica::shown_kinds(const Question& question, const Changes& changes) const {
  if (question.shown.empty()) return changes.result_kinds();
  std::vector<std::string> kinds = question.shown;
  if (std::erase(kinds, "*") > 0) {
    for (std::string& kind : fork_->kinds()) kinds.push_back(std::move(kind));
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
    warnings.push_back(engine::make_diagnostic(false, fmt::format("no fact and no rule has the kind `{}`", kind), {},
                                               hint.empty() ? std::vector<std::string>() : std::vector{hint}));
  };
  for (const auto& entry : question.bundle) check(entry.key(), false);
  for (const std::string& kind : question.shown) {
    if (kind != "*" && !question.bundle.contains(kind)) check(kind, true);
  }
  return warnings;
}

}  // namespace jertl::http
