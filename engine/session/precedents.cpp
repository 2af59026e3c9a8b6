#include "engine/session/precedents.hpp"

#include <algorithm>

#include "engine/eval/muting.hpp"

namespace jertl::engine {

void Precedents::remember(ActionRule& rule) {
  if (rule.firing == ActionRule::Firing::by_command) return;
  std::vector<Facts> firings;
  program_.agenda.history().for_each_firing(rule, [&](std::span<const std::pair<Kind*, Value>> matched) {
    program_.context.budget.tick();
    Facts& facts = firings.emplace_back();
    for (const auto& [kind, identity] : matched) facts.push_back({kind, identity, kind->rows.find(identity)});
  });
  if (!firings.empty()) firings_.emplace_back(&rule, std::move(firings));
}

void Precedents::apply() {
  const Muting muting(program_.runtime, true);
  for (auto& [rule, firings] : firings_) {
    for (Facts& facts : firings) {
      for (Premise& premise : facts) follow(premise);
    }
    for (Way* way : rule->ways) excuse(*way, firings);
  }
}

void Precedents::follow(Premise& premise) {
  Kind& kind = *premise.kind;
  const Value old = premise.identity;
  premise.identity = program_.givens.fate(kind, old);
  if (!premise.identity.is_none() || !corrects_ || !reworked_.contains(&kind)) return;
  if (!successors_.contains(&kind)) successors_[&kind] = successors_in(kind.rows, program_.context);
  const Successors& successors = successors_[&kind];
  if (const auto found = successors.find(old); found != successors.end()) premise.identity = found->second;
}

Precedents::Outline Precedents::outline_of(const Facts& facts) {
  Outline outline;
  for (const Premise& premise : facts) ++outline[premise.kind->number];
  return outline;
}

// Of each kind it takes the first facts, as many as the other side has.
Precedents::Key Precedents::key_of(const Facts& facts, Outline room) {
  Key key;
  for (const Premise& premise : facts) {
    std::size_t& left = room[premise.kind->number];
    if (left == 0) continue;
    --left;
    key.emplace_back(premise.kind->number, premise.identity.word());
  }
  std::ranges::sort(key);
  return key;
}

const Precedents::Facts* Precedents::precedent_in(const Index& index, const Facts& match) {
  for (const auto& [outline, firings] : index) {
    const Key key = key_of(match, outline);
    const auto found = firings.find(key);
    if (found != firings.end() && (!key.empty() || match.empty())) return found->second;
  }
  return nullptr;
}

bool Precedents::is_reworked(const Goal& goal) const {
  return goal.relation != nullptr && reworked_.contains(&goal.relation->kind);
}

void Precedents::excuse(Way& way, const std::vector<Facts>& firings) {
  Context& context = program_.context;
  History& history = program_.agenda.history();
  Body& body = way.body();
  std::map<Outline, Index> indexes;
  std::map<std::vector<std::pair<Kind*, RowId>>, std::pair<Facts, const Facts*>> matches;
  {
    const Running running(context, body, Moment::now);
    Executor(context, body).run(*way.tracker.whole_plan(), [&] {
      Facts match;
      std::vector<std::pair<Kind*, RowId>> rows;
      for (const Goal* premise : body.premises) {
        match.push_back({premise->current.kind, premise->current.identity(), premise->current.row});
        rows.emplace_back(premise->current.kind, premise->current.row);
      }
      const auto [index, is_new] = indexes.try_emplace(outline_of(match));
      if (is_new) {
        for (const Facts& facts : firings)
          index->second[outline_of(facts)].emplace(key_of(facts, index->first), &facts);
      }
      if (const Facts* precedent = precedent_in(index->second, match)) matches.try_emplace(rows, match, precedent);
      return true;
    });
  }
  for (const auto& [rows, found] : matches) {
    const auto& [match, precedent] = found;
    const bool counts_values = way.rule.firing == ActionRule::Firing::by_activation && !corrects_;
    const std::optional<Records> before = counts_values ? records_before(way, match, *precedent) : std::nullopt;
    const Running running(context, body, Moment::now);
    for (std::size_t at = 0; at < match.size(); ++at)
      body.premises[at]->current = FactRef::of(*match[at].kind, match[at].row);
    Executor(context, body).run(way.plan_for_facts(context), [&] {
      if (!before || before->contains(history.facts_of(way))) history.count_as_fired(way);
      return true;
    });
  }
}

// A kind that is reworked has no state under the new rules and the old facts, so its present one stands in.
std::optional<Precedents::Records> Precedents::records_before(Way& way, const Facts& match, const Facts& precedent) {
  Context& context = program_.context;
  Body& body = way.body();
  const bool looks_back =
      std::ranges::none_of(body.nested_reads, [&](const NestedRead& read) { return is_reworked(*read.goal); });
  const Running running(context, body, looks_back ? Moment::before : Moment::now);
  bool has_changed = false;
  for (std::size_t at = 0; at < match.size(); ++at) {
    const Premise& now = match[at];
    const auto old = std::ranges::find_if(precedent, [&](const Premise& premise) {
      return premise.kind == now.kind && premise.identity == now.identity && premise.row != kNoRow;
    });
    const bool is_changed = old != precedent.end() && !reworked_.contains(now.kind) &&
                            now.kind->rows[old->row].value != now.kind->rows[now.row].value;
    body.premises[at]->current = FactRef::of(*now.kind, is_changed ? old->row : now.row);
    has_changed = has_changed || is_changed;
  }
  if (!has_changed && body.nested_reads.empty()) return std::nullopt;
  Records records;
  Executor(context, body).run(way.plan_for_facts(context), [&] {
    records.insert(program_.agenda.history().facts_of(way));
    return true;
  });
  return has_changed || !records.empty() ? std::optional(std::move(records)) : std::nullopt;
}

}  // namespace jertl::engine
