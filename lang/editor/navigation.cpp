// Finds where a name is declared, and where else it stands.
#include <algorithm>

#include "lang/editor/document.hpp"

namespace jertl::lang {
namespace {

bool is_declaration(const Mention& mention) {
  return mention.role == Role::variable ? mention.origin == mention.span : mention.origin.has_value();
}

/// A rule with parameters that stands outside any ruleset declares the ruleset of its name.
Role role_in(const Module& module, const Mention& mention) {
  const auto is_own_ruleset = [&](const Rule& rule) { return rule.span == mention.span && rule.ruleset == rule.name; };
  return mention.role == Role::rule && std::ranges::any_of(module.rules, is_own_ruleset) ? Role::ruleset : mention.role;
}

bool name_the_same(const Module& module, const Mention& one, const Mention& other) {
  if (one.name != other.name) return false;
  const Role role = role_in(module, one);
  if (role != role_in(module, other)) return false;
  return (role != Role::variable && role != Role::rule) || one.origin == other.origin;
}

}  // namespace

const Mention* Document::mention_at(Point point) const {
  const std::uint32_t offset = offset_of(point);
  const Mention* found = nullptr;
  for (const Mention& mention : mentions_) {
    if (mention.span.file != 0 || offset < mention.span.begin || offset > mention.span.end) continue;
    if (found == nullptr || offset < mention.span.end) found = &mention;
  }
  return found;
}

std::vector<const Mention*> Document::declarations_of(const Mention& mention) const {
  std::vector<const Mention*> found;
  for (const Mention& other : mentions_) {
    if (is_declaration(other) && name_the_same(module_, mention, other)) found.push_back(&other);
  }
  return found;
}

std::vector<Region> Document::definitions(Point point) const {
  const std::vector<Span> imports = import_paths();
  const std::uint32_t offset = offset_of(point);
  for (std::size_t i = 0; i < imports.size(); ++i) {
    if (imports[i].begin <= offset && offset < imports[i].end && !root_imports_[i].empty()) return {{root_imports_[i]}};
  }
  const Mention* mention = mention_at(point);
  if (mention == nullptr) return {};
  std::vector<Region> regions;
  for (const Mention* declaration : declarations_of(*mention)) regions.push_back(region_of(declaration->span));
  if (!regions.empty()) return regions;
  for (const Mention& other : mentions_) {
    if (other.concludes && name_the_same(module_, *mention, other)) regions.push_back(region_of(other.span));
  }
  return regions;
}

std::vector<Region> Document::references(Point point, bool with_declaration) const {
  const Mention* mention = mention_at(point);
  if (mention == nullptr) return {};
  std::vector<Span> spans;
  for (const Mention& other : mentions_) {
    if (name_the_same(module_, *mention, other) && (with_declaration || !is_declaration(other)))
      spans.push_back(other.span);
  }
  std::sort(spans.begin(), spans.end());
  std::vector<Region> regions;
  regions.reserve(spans.size());
  for (const Span span : spans) regions.push_back(region_of(span));
  return regions;
}

}  // namespace jertl::lang
