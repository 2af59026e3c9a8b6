// The public processors and their results.
#include "jertl/processors.hpp"

#include "engine/bridge/access.hpp"
#include "engine/oneshot/outcomes.hpp"
#include "engine/oneshot/text_stream.hpp"

namespace jertl {
namespace {

using SharedProcessor = std::shared_ptr<engine::ProcessorState>;

SharedProcessor make_processor(lang::Form form, std::string_view text, const ProcessorOptions& options) {
  return std::make_shared<engine::ProcessorState>(form, text, options);
}

template <class Item>
std::optional<Item> first_result(const SharedProcessor& processor, const boost::json::value* subject,
                                 const boost::json::object& bindings) {
  auto outcome = engine::OutcomeSource(processor, processor->workshop_for(bindings), subject, bindings).next();
  if (!outcome) return {};
  return engine::Access::make<Item>(std::move(outcome));
}

template <class Item>
Results<Item> all_results(const SharedProcessor& processor, const boost::json::value* subject,
                          const boost::json::object& bindings) {
  return engine::Access::make<Results<Item>>(
      std::make_shared<engine::OutcomeSource>(processor, processor->workshop_for(bindings), subject, bindings));
}

}  // namespace

const boost::json::object& Result::bindings() const { return outcome().bindings(); }
const boost::json::value& Match::matched() const { return outcome().matched(); }
const boost::json::value& Transformation::filled() const { return outcome().filled(); }
const boost::json::object& Collation::matches() const { return outcome().matched().as_object(); }
const boost::json::object& Inference::fills() const { return outcome().filled().as_object(); }

std::vector<Diagnostic> Processor::warnings() const { return state_->warnings(); }

Matcher::Matcher(std::string_view pattern, const ProcessorOptions& options)
    : Processor(make_processor(lang::Form::pattern, pattern, options)) {}

std::optional<Match> Matcher::match(const boost::json::value& value) const {
  return first_result<Match>(state(), &value, {});
}

Results<Match> Matcher::match_all(const boost::json::value& value) const {
  return all_results<Match>(state(), &value, {});
}

std::size_t Matcher::match_text(const TextJob& job, std::ostream& out) const {
  return engine::run_text_job(*state(), job, out);
}

Filler::Filler(std::string_view text, const ProcessorOptions& options)
    : Processor(make_processor(lang::Form::filling, text, options)) {}

boost::json::value Filler::fill(const boost::json::object& bindings) const {
  return engine::OutcomeSource(state(), state()->workshop_for(bindings), nullptr, bindings).fill(0);
}

Transformer::Transformer(std::string_view transform, const ProcessorOptions& options)
    : Processor(make_processor(lang::Form::transform, transform, options)) {}

std::optional<Transformation> Transformer::transform(const boost::json::value& value) const {
  return first_result<Transformation>(state(), &value, {});
}

Results<Transformation> Transformer::transform_all(const boost::json::value& value) const {
  return all_results<Transformation>(state(), &value, {});
}

std::size_t Transformer::transform_text(const TextJob& job, std::ostream& out) const {
  return engine::run_text_job(*state(), job, out);
}

Collator::Collator(std::string_view conditions, const ProcessorOptions& options)
    : Processor(make_processor(lang::Form::collation, conditions, options)) {}

std::optional<Collation> Collator::collate(const boost::json::object& bindings) const {
  return first_result<Collation>(state(), nullptr, bindings);
}

Results<Collation> Collator::collate_all(const boost::json::object& bindings) const {
  return all_results<Collation>(state(), nullptr, bindings);
}

Rule::Rule(std::string_view rule, const ProcessorOptions& options)
    : Processor(make_processor(lang::Form::inference, rule, options)) {}

std::optional<Inference> Rule::infer(const boost::json::object& bindings) const {
  return first_result<Inference>(state(), nullptr, bindings);
}

Results<Inference> Rule::infer_all(const boost::json::object& bindings) const {
  return all_results<Inference>(state(), nullptr, bindings);
}

}  // namespace jertl
