// Answers conditions on the facts, and keeps the plans of the questions asked lately.
#pragma once

#include <boost/json/object.hpp>
#include <map>

#include "engine/session/rule_program.hpp"

namespace jertl::engine {

class Queries {
 public:
  Queries();
  Queries(const Queries&) = delete;
  Queries& operator=(const Queries&) = delete;
  ~Queries();

  /// The distinct bindings, in value order. `edition` changes whenever `program` is another. Throws jertl::Error.
  std::vector<boost::json::object> ask(RuleProgram& program, std::size_t edition, std::string_view conditions,
                                       const boost::json::object& supplied);

 private:
  class Query;

  std::size_t edition_ = 0;
  std::map<std::vector<std::string>, std::unique_ptr<Query>> known_;  // by the supplied names, then the text
};

}  // namespace jertl::engine
