// One pass over the draft only lists what is to be made. Then the strings are made, and then the arrays and objects
// from the deepest outwards, each sort together.
#include "store/formats/json/draft_builder.hpp"

namespace jertl::store {
namespace {

std::uint64_t take_bits(const std::uint32_t*& next) {
  std::uint64_t bits = 0;
  std::memcpy(&bits, std::exchange(next, next + 2), sizeof bits);
  return bits;
}

}  // namespace

inline DraftBuilder::Cell DraftBuilder::new_cell(Value value) {
  cells_.push_back(value);
  return static_cast<Cell>(cells_.size() - 1);
}

inline DraftBuilder::Cell DraftBuilder::put_off_string(std::size_t size) {
  const Cell cell = new_cell(Value::none());
  *requests_.extend(1) = {{std::exchange(texts_, texts_ + size), size}, &cells_.back()};
  return cell;
}

/// Its `words` are the last in `words_`.
inline DraftBuilder::Cell DraftBuilder::put_off_compound(Value::Tag tag, std::size_t words, std::size_t depth) {
  if (depth >= depths_in_use_) [[unlikely]] {
    depths_in_use_ = depth + 1;
    compounds_.resize(std::max(compounds_.size(), depths_in_use_));
  }
  const Cell cell = new_cell(Value::none());
  compounds_[depth].push_back(
      {tag, static_cast<std::uint32_t>(words_.size() - words), static_cast<std::uint32_t>(words), cell});
  return cell;
}

inline std::span<const DraftBuilder::Cell> DraftBuilder::pop_parts(std::size_t count) {
  settled_ = std::min(settled_, parts_.size() - count);
  return parts_.pop(count);
}

std::span<const Value> DraftBuilder::pop_made_parts(std::size_t count) {
  make_all();
  pop_parts(count);
  return cells_.pop(count);
}

inline DraftBuilder::Cell DraftBuilder::close_array(std::size_t size, std::size_t depth) {
  std::ranges::transform(pop_parts(size), words_.extend(size), [](Cell cell) { return Value::from_word(cell); });
  return put_off_compound(Value::Tag::array, size, depth);
}

DraftBuilder::Cell DraftBuilder::close_noted_array(std::size_t size) {
  const Value array = pool_.array(pop_made_parts(size));
  (*element_lines_)[array] = *noted_lines_++;
  return new_cell(array);
}

inline DraftBuilder::Cell DraftBuilder::close_object(Layout& layout, std::size_t depth) {
  if (layout.size == 0) return new_cell(pool_.object(std::span<const Value>(), {}));
  if (layout.positions.empty()) return close_at_once(layout, layout.size);
  const std::span<const Cell> parts = pop_parts(layout.size);
  Value* words = words_.extend(parts.size() + 1);
  words[0] = Value::from_word(static_cast<std::uint32_t>(layout.shape));
  for (std::size_t at = 0; at < parts.size(); ++at) words[1 + layout.positions[at]] = Value::from_word(parts[at]);
  return put_off_compound(Value::Tag::object, parts.size() + 1, depth);
}

DraftBuilder::Cell DraftBuilder::close_at_once(Layout& layout, std::size_t size) {
  const std::span<const Value> parts = pop_made_parts(2 * size - layout.size);
  std::vector<Value> keys(layout.size);
  std::vector<Value> values(parts.begin(), parts.begin() + layout.size);
  for (const Layout* start = &layout; start->size > 0; start = &layouts_[start->shorter])
    keys[start->size - 1] = start->last_key;
  for (std::size_t at = layout.size; at < parts.size(); at += 2) {
    keys.push_back(parts[at]);
    values.push_back(parts[at + 1]);
  }
  const Value object = pool_.object(keys, values);
  if (const Shape shape = pool_.shape_of(object); size == layout.size && pool_.keys(shape).size() == size) {
    layout.shape = shape;
    for (const Value key : keys) layout.positions.push_back(static_cast<std::uint32_t>(pool_.position(shape, key)));
  }
  return new_cell(object);
}

void DraftBuilder::build(const Draft& draft) {
  using Mark = Draft::Mark;
  for (const auto& [shorter, key] : draft.new_layouts)
    layouts_.push_back({shorter, layouts_[shorter].size + 1, pool_.string(key)});
  texts_ = draft.texts.data();
  document_lines_ = draft.document_lines.data();
  noted_lines_ = draft.element_lines.data();
  if (const std::size_t room = cells_.size() + draft.words.size(); room > cells_.capacity()) cells_.reserve(2 * room);

  for (const std::uint32_t* next = draft.words.begin(); next != draft.words.end();) {
    const std::uint32_t word = *next++;
    const std::size_t depth = word % (1U << Draft::kMarkShift);
    Cell cell = 0;
    switch (static_cast<Mark>(word >> Draft::kMarkShift)) {
      case Mark::string: cell = put_off_string(*next++); break;
      case Mark::number: {
        const auto kind = static_cast<LargeNumber::Kind>(*next++);
        cell = new_cell(LargeNumber{kind, take_bits(next)}.make(pool_));
        break;
      }
      case Mark::array: cell = close_array(*next++, depth); break;
      case Mark::noted_array: cell = close_noted_array(*next++); break;
      case Mark::object: cell = close_object(layouts_[*next++], depth); break;
      case Mark::loose_object:
        cell = close_at_once(layouts_[next[0]], next[1]);
        next += 2;
        break;
      case Mark::document: documents_.push_back(pop_parts(1).front()); continue;
      default: cell = new_cell(Value::from_word(word));
    }
    parts_.push_back(cell);
  }
  make_all();
}

void DraftBuilder::make_all() {
  pool_.make_all(requests_);
  requests_.clear();
  for (; depths_in_use_ > 0; compounds_[--depths_in_use_].clear()) make_compounds(compounds_[depths_in_use_ - 1]);
  words_.clear();
  for (const Cell document : documents_) keep_(cells_[document], *document_lines_++);
  documents_.clear();
  for (; settled_ < parts_.size(); ++settled_) {
    cells_[settled_] = cells_[std::exchange(parts_[settled_], static_cast<Cell>(settled_))];
  }
  cells_.resize(settled_);
}

void DraftBuilder::make_compounds(std::span<const PutOffCompound> compounds) {
  Pool::Request* request = requests_.extend(compounds.size());
  for (const PutOffCompound& compound : compounds) {
    const std::span<Value> words = std::span(words_).subspan(compound.first_word, compound.words);
    for (Value& part : words.subspan(compound.tag == Value::Tag::object ? 1 : 0)) part = cells_[part.word()];
    *request++ = {compound.tag, words, &cells_[compound.cell]};
  }
  pool_.make_all(requests_.pop(compounds.size()));
}

}  // namespace jertl::store
