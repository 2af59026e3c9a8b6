#include "store/formats/json/draft_writer.hpp"

#include "store/base/hash_seed.hpp"

namespace jertl::store {

void Draft::Writer::note_start(std::size_t depth, bool is_object) {
  if (depth == 0) {
    document_line_ = line_;
    if (notes_elements_) element_depth_ = is_object ? 2 : 1;
  }
  if (depth + 1 == element_depth_) element_lines_.clear();
  if (depth == element_depth_ && depth != 0) element_lines_.push_back(line_);
}

void Draft::Writer::end_document() {
  draft_->words.push_back(static_cast<std::uint32_t>(Mark::document) << kMarkShift);
  draft_->document_lines.push_back(document_line_);
  notes_elements_ = false;
  element_depth_ = 0;
}

// An object that serves as a map has keys without end, so layouts are limited in number and in length.
void Draft::Writer::add_unforeseen_key(std::string_view text, std::uint64_t bits) {
  constexpr std::size_t kMostKeys = 512;
  constexpr int kSlotBits = 13;
  constexpr std::size_t kSlots = std::size_t{1} << kSlotBits;
  if (object_.is_loose) return add_string(text);
  layouts_.resize(kSlots);
  const std::uint32_t shorter = object_.layout;
  std::size_t slot = (bits + shorter * 0x9E3779B97F4A7C15ULL) * hash_seed() >> (64 - kSlotBits);
  const auto is_it = [&](std::uint32_t layout) {
    const Known& known = known_[layout];
    return known.bits == bits && known.shorter == shorter && known.size == text.size() &&
           (text.size() <= kPackedText || keys_[layout] == text);
  };
  while (layouts_[slot] != 0 && !is_it(layouts_[slot])) slot = (slot + 1) % kSlots;
  if (layouts_[slot] == 0) {
    object_.is_loose = known_.size() == kSlots / 2 || known_[shorter].keys == kMostKeys;
    if (object_.is_loose) return add_string(text);
    layouts_[slot] = static_cast<std::uint16_t>(known_.size());
    known_.push_back({bits, static_cast<std::uint32_t>(text.size()), shorter, known_[shorter].keys + 1});
    draft_->new_layouts.push_back({shorter, keys_.emplace_back(text)});
  }
  next_guess() = layouts_[slot];
  object_.layout = layouts_[slot];
}

}  // namespace jertl::store
