#include "engine/session/attachments.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "engine/bridge/convert.hpp"
#include "engine/session/io/load.hpp"
#include "store/base/faults.hpp"

namespace jertl::engine {
namespace {

/// Lets `work` call the source `name`, and names that source in any failure that is not the library's own.
template <class Work>
auto call_source(std::string_view name, Work work) {
  try {
    return work();
  } catch (const Error&) {
    throw;
  } catch (const store::LimitPassed&) {
    throw;
  } catch (const store::StoreFault&) {
    throw;
  } catch (const std::bad_alloc&) {
    throw RunError(RunError::Cause::memory, store::kOutOfMemory);
  } catch (const std::exception& error) {
    std::throw_with_nested(
        RunError(RunError::Cause::host, fmt::format("the source `{}` failed: {}", name, error.what())));
  } catch (...) {
    std::throw_with_nested(RunError(RunError::Cause::host,
                                    fmt::format("the source `{}` threw something that is not a std::exception", name)));
  }
}

class HostFetcher final : public Fetcher {
 public:
  HostFetcher(Pool& pool, store::Budget& budget, std::string name, std::shared_ptr<Source> source)
      : pool_(pool), budget_(budget), name_(std::move(name)), source_(std::move(source)) {}

  Value find(Value key) override {
    budget_.tick(kTicksPerLookup);
    return call_source(name_, [&] {
      const std::optional<boost::json::value> found = source_->find(to_boost(pool_, key));
      return found ? intern(pool_, *found) : Value::none();
    });
  }

  void scan(store::FunctionRef<void(Value key, Value value)> visit) override {
    call_source(name_, [&] {
      source_->scan([&](const boost::json::value& key, const boost::json::value& value) {
        budget_.tick(kTicksPerRow);
        visit(intern(pool_, key), intern(pool_, value));
      });
    });
  }

 private:
  static constexpr std::size_t kTicksPerLookup = 1024;  // it may be slow, so the clock is read often
  static constexpr std::size_t kTicksPerRow = 32;

  Pool& pool_;
  store::Budget& budget_;
  std::string name_;
  std::shared_ptr<Source> source_;
};

bool reads_kind(const Body& body, const Kind& kind) {
  return std::ranges::any_of(
      body.fact_goals, [&](const Goal* goal) { return goal->relation != nullptr && &goal->relation->kind == &kind; });
}

}  // namespace

void Attachments::attach(std::string_view name, std::shared_ptr<Source> source) {
  if (!is_kind_name(name)) throw InputError(fmt::format("`{}` cannot be the name of a kind", lang::printable(name)));
  if (!source) throw InputError(fmt::format("the source for `{}` is null", name));
  std::vector<std::string> key_fields = call_source(name, [&] { return source->key_fields(); });
  Kind& kind = memory_.kind(name);
  auto outside = std::make_unique<Outside>(memory_, kind,
                                           std::make_unique<HostFetcher>(memory_.pool(), budget_, kind.name, source));
  kind.outside = outside.get();
  kind.loaded = true;
  sources_.insert_or_assign(kind.name, Attached{std::move(source), std::move(outside), std::move(key_fields)});
}

void Attachments::share_with(Attachments& other) const {
  for (const auto& [name, attached] : sources_) {
    other.attach(name, attached.source);
    Attached& shared = other.sources_.at(name);
    shared.stale = shared.is_new = attached.is_new;
  }
}

void Attachments::refresh(std::string_view name) {
  const auto found = sources_.find(name);
  if (found == sources_.end()) throw InputError(fmt::format("no source is attached as `{}`", lang::printable(name)));
  found->second.stale = true;
}

void Attachments::update(RuleProgram& program, bool rules_are_new) {
  if (rules_are_new || !has_run_) require_sources(program);
  for (auto& [name, attached] : sources_) {
    if (!attached.stale && !rules_are_new) continue;
    Kind& kind = memory_.kind(name);
    if (const auto problem = misfit(program.schema.relation(kind), attached)) {
      if (attached.is_new) {
        kind.outside = nullptr;
        sources_.erase(kind.name);
      }
      throw InputError(*problem);
    }
    if (attached.stale) attached.outside->refresh();
    if (attached.is_new && !was_asked(name)) program.redo([&](const Body& body) { return reads_kind(body, kind); });
  }
}

std::optional<std::string> Attachments::misfit(const Relation& relation, const Attached& attached) const {
  const std::string& name = relation.kind.name;
  if (relation.maintenance != Maintenance::given || (!was_asked(name) && relation.size() > 0)) {
    return fmt::format("no source can be attached as `{}`, a kind with facts of its own", name);
  }
  if (!relation.declares_key() || relation.declaration->key_fields == attached.key_fields) return std::nullopt;
  const std::string own = lang::printable(fmt::format("\"{}\"", fmt::join(attached.key_fields, "\", \"")));
  return fmt::format("kind `{}` declares a key that is not that of its source, which is {}", name,
                     attached.key_fields.empty() ? "no field of its facts" : own);
}

// Without its source a question would seem to have no answer, and what followed from that would be wrong.
void Attachments::require_sources(RuleProgram& program) {
  const std::string mark = Outside::questions_name("");
  for (std::size_t number = 0; number < memory_.kinds().size(); ++number) {
    Kind& questions = memory_.kinds()[number];
    if (questions.size() == 0 || !questions.name.ends_with(mark)) continue;
    Kind& kind = memory_.kind(questions.name.substr(0, questions.name.size() - mark.size()));
    if (kind.outside != nullptr) continue;
    program.for_each_body([&](Tracker& tracker) {
      if (!reads_kind(tracker.body(), kind)) return;
      throw InputError(
          fmt::format("the store's facts rest on the source `{}`, which is not attached (--attach)", kind.name));
    });
    for (Kind* table : {&kind, &questions}) {
      table->rows.for_each(Moment::now, [&](RowId row) {
        memory_.change(*table).rows.set_present(row, false);
        return true;
      });
    }
  }
}

void Attachments::committed() {
  has_run_ = true;
  for (auto& [name, attached] : sources_) attached.is_new = attached.stale = false;
}

void Attachments::withdraw() {
  for (auto& [name, attached] : sources_) attached.stale = attached.is_new;
}

void Attachments::checkpoint() {
  for (auto& [name, attached] : sources_) attached.in_checkpoint = !attached.is_new;
}

void Attachments::rewind() {
  for (auto& [name, attached] : sources_) attached.stale = attached.is_new = !attached.in_checkpoint;
}

}  // namespace jertl::engine
