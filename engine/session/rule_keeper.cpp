#include "engine/session/rule_keeper.hpp"

#include "engine/bridge/access.hpp"
#include "engine/bridge/compiled_rules.hpp"
#include "engine/eval/constants.hpp"
#include "engine/session/fingerprints.hpp"

namespace jertl::engine {

RuleKeeper::RuleKeeper(Memory& memory, store::Budget& budget, const Options& options, RulesOptions stored_options)
    : memory_(memory), budget_(budget), options_(options), stored_options_(std::move(stored_options)), book_(memory) {}

void RuleKeeper::propose(const Rules& rules, bool insist) {
  std::unique_ptr<RuleProgram> program = RuleProgram::make(rules, memory_, budget_, options_);
  if (insists_) outbid_ = std::move(proposed_);
  proposed_ = std::move(program);
  stored_options_ = Access::compiled(rules).options;
  insists_ = insist;
  ++edition_;
}

bool RuleKeeper::book_holds(const RuleProgram& program) const {
  return book_.text() == pack_rules(Access::compiled(program.rules));
}

RuleProgram& RuleKeeper::next() { return proposed_ ? *proposed_ : standing(); }

RuleProgram& RuleKeeper::standing() {
  if (standing_) return *standing_;
  const std::optional<std::string_view> text = book_.text();
  if (outbid_ && book_holds(*outbid_)) return *outbid_;
  if (proposed_ && (!text || book_holds(*proposed_))) return *proposed_;
  standing_ = RuleProgram::make(text ? unpack_rules(*text, stored_options_, evaluate_constant) : Rules(), memory_,
                                budget_, options_);
  ++edition_;
  return *standing_;
}

const std::vector<lang::SourceFile>& RuleKeeper::files() const {
  static const std::vector<lang::SourceFile> kNone;
  return proposed_ ? proposed_->module.files : standing_ ? standing_->module.files : kNone;
}

const RuleKeeper::Names& RuleKeeper::keyed_kinds() {
  if (!keyed_kinds_) keyed_kinds_ = std::make_shared<const std::vector<std::string>>(book_.keyed_kinds());
  return keyed_kinds_;
}

bool RuleKeeper::reread() {
  is_up_to_date_ = false;
  if (standing_ && book_holds(*standing_)) return false;
  keyed_kinds_.reset();
  standing_.reset();
  ++edition_;
  return !proposed_;
}

void RuleKeeper::rewind() {
  is_up_to_date_ = false;
  if (!standing_ || book_holds(*standing_)) return;
  keyed_kinds_.reset();
  proposed_ = std::move(standing_);
  insists_ = true;
  ++edition_;
}

void RuleKeeper::replan() {
  ++edition_;
  for (std::unique_ptr<RuleProgram>* program : {&standing_, &proposed_, &outbid_}) {
    if (*program) *program = RuleProgram::make((*program)->rules, memory_, budget_, options_);
  }
}

Installed RuleKeeper::install() {
  if (!proposed_ && (is_up_to_date_ || !book_.text())) return Installed::nothing;
  if (is_up_to_date(book_, next())) return Installed::nothing;
  keyed_kinds_.reset();
  return install_rules(next(), book_);
}

void RuleKeeper::committed() {
  is_up_to_date_ = true;
  if (!proposed_) return;
  standing_ = std::move(proposed_);
  outbid_.reset();
  insists_ = false;
  ++edition_;
}

void RuleKeeper::withdraw() {
  if (!proposed_) return;
  keyed_kinds_.reset();
  if (!insists_) proposed_ = std::move(outbid_);
  insists_ = proposed_ != nullptr;
  ++edition_;
}

void RuleKeeper::share_with(RuleKeeper& other) {
  other.propose(insists_ ? proposed_->rules : outbid_ ? outbid_->rules : standing().rules, true);
  if (is_up_to_date(other.book_, *other.proposed_)) other.committed();
}

}  // namespace jertl::engine
