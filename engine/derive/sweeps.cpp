#include "engine/derive/sweeps.hpp"

namespace jertl::engine {

Sweeps::Number Sweeps::number_of(Key key) {
  const auto [number, is_new] = keys_.insert(key);
  if (is_new) {
    turns_.push_back(keys_.size());
    waits_.push_back(false);
  }
  return number;
}

void Sweeps::note_dependency(Key premise, Key conclusion) {
  const Number from = number_of(premise);
  dependencies_.insert(std::array{Value::from_word(from), Value::from_word(number_of(conclusion))});
}

void Sweeps::touch(Key key) {
  const Number number = number_of(key);
  if (waits_[number]) return;
  waits_[number] = true;
  turns_[number] > turn_ ? due_.emplace(turns_[number], number) : passed_.push_back(number);
}

bool Sweeps::begin_sweep() {
  if (passed_.empty()) return false;
  // Sorting costs as much as a sweep over all keys, so it waits until that has been done.
  if (2 * taken_since_sorting_ >= keys_.size()) sort_keys();
  turn_ = 0;
  for (const Number number : std::exchange(passed_, {})) due_.emplace(turns_[number], number);
  return true;
}

std::optional<Sweeps::Key> Sweeps::next() {
  if (due_.empty()) return std::nullopt;
  const auto [turn, number] = due_.top();
  due_.pop();
  turn_ = turn;
  waits_[number] = false;
  ++taken_since_sorting_;
  return Key{keys_[number][0], keys_[number][1]};
}

// The reverse of the order in which a search by depth leaves them.
void Sweeps::sort_keys() {
  taken_since_sorting_ = 0;
  std::vector<std::vector<Number>> followers(keys_.size());
  for (std::size_t at = 0; at < dependencies_.size(); ++at)
    followers[dependencies_[at][0].word()].push_back(dependencies_[at][1].word());
  std::vector<bool> is_seen(keys_.size());
  std::vector<Number> path;
  const auto enter = [&](Number number) {
    if (!is_seen[number]) path.push_back(number);
    is_seen[number] = true;
  };
  std::size_t turn = keys_.size();
  for (Number start = 0; start < keys_.size(); ++start) {
    for (enter(start); !path.empty();) {
      if (std::vector<Number>& left = followers[path.back()]; !left.empty()) {
        enter(left.back());
        left.pop_back();
      } else {
        turns_[path.back()] = turn--;
        path.pop_back();
      }
    }
  }
}

}  // namespace jertl::engine
