#include "jertl/changes.hpp"

#include "engine/session/change_set.hpp"

namespace jertl {

Changes::Changes(std::shared_ptr<engine::ChangeSet> set) : set_(std::move(set)) {}

const std::vector<Fact>& Changes::added() const { return set_->added(); }
const std::vector<Fact>& Changes::removed() const { return set_->removed(); }
std::size_t Changes::added_count() const { return set_->counts().first; }
std::size_t Changes::removed_count() const { return set_->counts().second; }
std::string Changes::to_json(const std::vector<std::string>& kinds) const { return set_->to_json(kinds); }
std::vector<std::string> Changes::result_kinds() const { return set_->result_kinds(); }
const std::vector<Diagnostic>& Changes::warnings() const { return set_->warnings(); }

}  // namespace jertl
