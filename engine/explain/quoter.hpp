// Turns places in the rules, facts and bindings into what an explanation shows of them.
#pragma once

#include <boost/json/object.hpp>

#include "engine/explain/inquiry.hpp"
#include "jertl/changes.hpp"

namespace jertl::engine::explain {

class Quoter {
 public:
  /// `files` are those of the rules, and then perhaps the question's.
  Quoter(RuleProgram& program, const std::vector<lang::SourceFile>& files) : program_(program), files_(files) {}

  /// On one line, without comments.
  std::string text(Span span) const;
  Location location(Span span) const;
  /// Clipped, for a sentence.
  std::string brief(Value value) const;

  boost::json::value copy(Value value) const;
  Fact fact(const FactRef& fact) const;
  /// Those of `slots` that are bound, by name.
  boost::json::object named(const std::vector<Slot>& slots, const lang::Variables& variables,
                            const Bindings& bindings) const;

 private:
  RuleProgram& program_;
  const std::vector<lang::SourceFile>& files_;
};

}  // namespace jertl::engine::explain
