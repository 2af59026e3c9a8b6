// One call of a processor on Boost.JSON values, and the matches that it finds.
#pragma once

#include "engine/oneshot/processor_state.hpp"

namespace jertl::engine {

/// What a call was given. Its outcomes share one copy.
struct CallRecord {
  std::shared_ptr<ProcessorState> processor;
  std::shared_ptr<Workshop> workshop;
  std::optional<boost::json::value> subject;
  boost::json::object bindings;
};

/// What stands behind a public Result. The parts that are as large as the input are made when first asked for.
class Outcome {
 public:
  Outcome(std::shared_ptr<const CallRecord> call, std::size_t ordinal, boost::json::object found,
          boost::json::value filled);

  const boost::json::object& bindings() const;
  const boost::json::value& filled() const { return filled_; }
  const boost::json::value& matched() const;

 private:
  std::shared_ptr<const CallRecord> call_;
  std::size_t ordinal_;        // how many matches came before
  boost::json::object found_;  // the bindings that were not supplied
  boost::json::value filled_;

  mutable std::mutex mutex_;
  mutable std::optional<boost::json::object> bindings_;
  mutable std::optional<boost::json::value> matched_;
};

/// Holds a workspace until the matches run out or it is destroyed. All that it throws is a jertl::Error.
class OutcomeSource {
 public:
  /// `subject` is null for a template or conditions.
  OutcomeSource(std::shared_ptr<ProcessorState> processor, std::shared_ptr<Workshop> workshop,
                const boost::json::value* subject, const boost::json::object& bindings);
  OutcomeSource(const OutcomeSource&) = delete;
  OutcomeSource& operator=(const OutcomeSource&) = delete;
  ~OutcomeSource();

  /// Null after the last.
  std::shared_ptr<const Outcome> next();
  /// The fill of the match that has `ordinal` others before it, or null.
  boost::json::value fill(std::size_t ordinal);

 private:
  template <class Work>
  auto run(Work work);
  std::shared_ptr<const CallRecord> record();

  std::shared_ptr<ProcessorState> processor_;
  std::shared_ptr<Workshop> workshop_;
  std::unique_ptr<Workspace> workspace_;
  Value subject_;
  std::vector<std::size_t> supplied_slots_;  // those of this call's own bindings
  std::shared_ptr<const CallRecord> record_;
  std::size_t found_ = 0;
};

}  // namespace jertl::engine
