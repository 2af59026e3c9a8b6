#include "engine/session/attachments.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/io/convert.hpp"
#include "engine/io/load.hpp"

namespace jertl::engine {
namespace {

class HostFetcher final : public Fetcher {
 public:
  HostFetcher(Pool& pool, std::shared_ptr<Source> source) : pool_(pool), source_(std::move(source)) {}

  Value find(Value key) override {
    const std::optional<boost::json::value> found = source_->find(to_boost(pool_, key));
    return found ? intern(pool_, *found) : Value::none();
  }

  void scan(store::FunctionRef<void(Value key, Value value)> visit) override {
    source_->scan([&](const boost::json::value& key, const boost::json::value& value) {
      visit(intern(pool_, key), intern(pool_, value));
    });
  }

 private:
  Pool& pool_;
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
  Kind& kind = memory_.kind(name);
  auto outside =
      std::make_unique<Outside>(memory_, kind, std::make_unique<HostFetcher>(memory_.pool(), std::move(source)));
  kind.outside = outside.get();
  kind.loaded = true;
  sources_.insert_or_assign(kind.name, Attached{std::move(outside)});
}

void Attachments::refresh(std::string_view name) {
  const auto found = sources_.find(name);
  if (found == sources_.end()) throw InputError(fmt::format("no source is attached as `{}`", lang::printable(name)));
  found->second.stale = true;
}

void Attachments::update(Network& network, bool rules_are_new) {
  if (rules_are_new || !has_run_) require_sources(network);
  for (auto& [name, attached] : sources_) {
    if (!attached.stale && !rules_are_new) continue;
    Kind& kind = memory_.kind(name);
    const bool was_asked = memory_.kind(Outside::questions_name(name)).size() > 0;
    if (network.schema.relation(kind).upkeep != Upkeep::given || (!was_asked && kind.size() > 0)) {
      throw InputError(fmt::format("no source can be attached as `{}`, a kind with facts of its own", name));
    }
    if (attached.stale) attached.outside->refresh();
    if (attached.is_new && !was_asked) network.redo([&](const Body& body) { return reads_kind(body, kind); });
  }
}

// Without its source a question would seem to have no answer, and what followed from that would be wrong.
void Attachments::require_sources(Network& network) {
  const std::string mark = Outside::questions_name("");
  for (std::size_t number = 0; number < memory_.kinds().size(); ++number) {
    Kind& questions = memory_.kinds()[number];
    if (questions.size() == 0 || !questions.name.ends_with(mark)) continue;
    Kind& kind = memory_.kind(questions.name.substr(0, questions.name.size() - mark.size()));
    if (kind.outside != nullptr) continue;
    network.for_each_body([&](Tracker& tracker) {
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

}  // namespace jertl::engine
