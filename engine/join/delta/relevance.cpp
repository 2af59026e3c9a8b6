#include "engine/join/delta/relevance.hpp"

#include "engine/join/delta/bands.hpp"

namespace jertl::engine {
namespace {

class BandNarrowing final : public Narrowing {
 public:
  BandNarrowing(Context& context, Body& body, const NestedRead& read, std::unique_ptr<Bands> bands)
      : context_(context), body_(body), bands_(std::move(bands)) {
    slots = inputs = read.shared;
    for (std::size_t band = 0; band < bands_->size(); ++band) add_slots(slots, bands_->slots(band));
  }

  bool reads(const Goal& goal) const override { return bands_->size() > 0 && &bands_->source(0) == &goal; }

  bool narrow(store::TupleSet& seeds) override {
    store::TupleSet found;
    bands_->renew_allowance();
    for (std::size_t seed = 0; seed < seeds.size(); ++seed) {
      for (const Moment moment : {Moment::before, Moment::now}) {
        const Running running(context_, body_, moment);
        bind_slots(body_, inputs, seeds[seed]);
        if (!bands_->measure(moment)) return false;
      }
      if (!bands_->for_each_crossing([&](std::size_t) { note_slots(body_, slots, found); })) return false;
    }
    seeds = std::move(found);
    return true;
  }

 private:
  Context& context_;
  Body& body_;
  std::unique_ptr<Bands> bands_;
};

}  // namespace

std::unique_ptr<Narrowing> narrow_by_bands(Context& context, Body& body, const NestedRead& read) {
  if (body.set_results.empty() || read.top == nullptr || !read.top->expression) return nullptr;
  std::unique_ptr<Bands> bands = Bands::of_total(context, body, read);
  if (!bands) return nullptr;
  return std::make_unique<BandNarrowing>(context, body, read, std::move(bands));
}

Relevance::Relevance(Context& context, Body& body, const NestedRead& read)
    : inputs(read.shared), outcome(context, body, read.top, read.shared) {
  for (const NestedRead::Hint& hint : read.hints) inputs.push_back(hint.from);
  narrowing = narrow_by_ties(context, body, read);
  if (!narrowing) narrowing = narrow_by_bands(context, body, read);
  if (narrowing) narrow_outcome.emplace(context, body, read.top, narrowing->slots);
}

}  // namespace jertl::engine
