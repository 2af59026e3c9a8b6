// What the rules do with one kind.
#pragma once

#include <set>

#include "lang/syntax/module.hpp"

namespace jertl::lang {

struct KindUsage {
  std::set<std::string> fields;  // the keys that rules match or write in its facts
  std::set<std::string> readers;
  std::set<std::string> writers;
};

KindUsage usage_of_kind(const Module& module, const std::string& kind);

}  // namespace jertl::lang
