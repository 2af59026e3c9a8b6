// Kinds that the rules read and that nothing can fill.
#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "engine/memory/memory.hpp"
#include "lang/syntax/module.hpp"

namespace jertl::engine::diagnose {

class UnfilledKinds {
 public:
  explicit UnfilledKinds(const lang::Module& module);

  bool is_settled() const { return awaited_.empty(); }
  /// With `more_may_come`, an empty kind is no news, unless facts have come under a near name that no rule reads.
  std::vector<lang::Diagnostic> warnings(Memory& memory, bool more_may_come);

 private:
  std::set<std::string> read_;
  std::set<std::string> filled_;
  std::map<std::string, Span> awaited_;  // each with the first condition that reads it
};

}  // namespace jertl::engine::diagnose
