// A large pool does not fit the processor's cache, and a value that is looked up alone waits for memory three times.
// So one pass over the tape only lists what is to be made. Then the scalars are made, and then the arrays and objects
// from the deepest outwards, each sort in batches whose memory is fetched together.
#include "store/formats/json/batch_builder.hpp"

#include "store/formats/json/value_builder.hpp"

namespace jertl::store {
namespace {

constexpr std::size_t kLookupsInABatch = 48;

template <class Item, class Make>
void in_batches(BigVector<Item>& items, Make make) {
  for (std::size_t at = 0; at < items.size(); at += kLookupsInABatch) {
    make(std::span<const Item>(items).subspan(at, std::min(kLookupsInABatch, items.size() - at)));
  }
  items.clear();
}

Pool::Lookup lookup_of(const Tape& tape, const Token& token) {
  if (token.kind == Token::Kind::string) return {Value::Tag::string, NodeTable::hash(tape.text(token))};
  if (token.kind == Token::Kind::floating) return {Value::Tag::scalar, Pool::hash_number(token.floating())};
  return {Value::Tag::scalar, Pool::hash_number(token.integer())};
}

}  // namespace

inline BatchBuilder::Cell BatchBuilder::new_cell(Value value) {
  cells_.push_back(value);
  return static_cast<Cell>(cells_.size() - 1);
}

inline BatchBuilder::Cell BatchBuilder::put_off_scalar(const Token& token) {
  const Cell cell = new_cell(token.kind == Token::Kind::string ? strings_seen_.find(token) : Value::none());
  if (cells_.back().is_none()) scalars_.push_back({&token, cell});
  return cell;
}

/// Its `words` are the last in `words_`.
inline BatchBuilder::Cell BatchBuilder::put_off_compound(Value::Tag tag, std::size_t words) {
  if (depth_ >= depths_in_use_) {
    depths_in_use_ = depth_ + 1;
    compounds_.resize(std::max(compounds_.size(), depths_in_use_));
  }
  const Cell cell = new_cell(Value::none());
  compounds_[depth_].push_back(
      {tag, static_cast<std::uint32_t>(words_.size() - words), static_cast<std::uint32_t>(words), cell});
  return cell;
}

/// `token` begins a value that is a document or an element of one.
void BatchBuilder::note_start(const Token& token) {
  if (depth_ == 0) {
    document_line_ = line_;
    if (element_lines_ != nullptr) element_depth_ = token.kind == Token::Kind::begin_object ? 2 : 1;
  }
  if (depth_ + 1 == element_depth_) lines_.clear();
  if (depth_ == element_depth_ && depth_ != 0) lines_.push_back(line_);
}

std::span<const Value> BatchBuilder::pop_made_parts(std::size_t count) {
  make_all();
  parts_.pop(count);
  settled_ = parts_.size();
  return cells_.pop(count);
}

inline BatchBuilder::Cell BatchBuilder::close_array(std::size_t size) {
  if (depth_ + 1 == element_depth_) {
    const Value array = pool_.array(pop_made_parts(size));
    (*element_lines_)[array] = std::exchange(lines_, {});
    return new_cell(array);
  }
  std::ranges::transform(parts_.pop(size), words_.extend(size), Value::from_word);
  settled_ = std::min(settled_, parts_.size());
  return put_off_compound(Value::Tag::array, size);
}

inline BatchBuilder::Cell BatchBuilder::close_object(std::size_t size) {
  const std::span<const Value> keys = keys_.pop(size);
  if (size == 0) return new_cell(pool_.object(keys, {}));
  std::uint64_t hash = 0;
  for (const Value key : keys) hash = mix(hash, key);
  Layout& layout = layouts_[hash % layouts_.size()];
  if (!std::ranges::equal(layout.keys, keys)) return close_with_new_layout(keys, layout);

  const std::span<const Cell> parts = parts_.pop(size);
  settled_ = std::min(settled_, parts_.size());
  Value* words = words_.extend(size + 1);
  words[0] = Value::from_word(static_cast<std::uint32_t>(layout.shape));
  for (std::size_t at = 0; at < size; ++at) words[1 + layout.positions[at]] = Value::from_word(parts[at]);
  return put_off_compound(Value::Tag::object, size + 1);
}

BatchBuilder::Cell BatchBuilder::close_with_new_layout(std::span<const Value> keys, Layout& layout) {
  const Value object = pool_.object(keys, pop_made_parts(keys.size()));
  if (const Shape shape = pool_.shape_of(object); pool_.keys(shape).size() == keys.size()) {
    layout.shape = shape;
    layout.keys.assign(keys.begin(), keys.end());
    layout.positions.clear();
    for (const Value key : keys) layout.positions.push_back(static_cast<std::uint32_t>(pool_.position(shape, key)));
  }
  return new_cell(object);
}

void BatchBuilder::build(const Tape& tape) {
  tape_ = &tape;
  for (const Token& token : tape.tokens) {
    if (depth_ <= element_depth_ && token.starts_value()) note_start(token);
    Cell cell = 0;
    switch (token.kind) {
      case Token::Kind::line: line_ = token.bits; continue;
      case Token::Kind::key: keys_.push_back(keys_seen_.intern(pool_, tape, token)); continue;
      case Token::Kind::begin_array:
      case Token::Kind::begin_object: ++depth_; continue;
      case Token::Kind::end_array:
      case Token::Kind::end_object:
        --depth_;
        cell = token.kind == Token::Kind::end_array ? close_array(token.size) : close_object(token.size);
        break;
      case Token::Kind::word: cell = new_cell(token.word()); break;
      default: cell = put_off_scalar(token);
    }
    if (depth_ != 0) {
      parts_.push_back(cell);
    } else {
      documents_.push_back({cell, document_line_});
      element_lines_ = nullptr;
      element_depth_ = 0;
    }
  }
  make_all();
}

void BatchBuilder::make_all() {
  in_batches(scalars_, [this](auto batch) { make_scalars(batch); });
  for (; depths_in_use_ > 0; --depths_in_use_) {
    in_batches(compounds_[depths_in_use_ - 1], [this](auto batch) { make_compounds(batch); });
  }
  words_.clear();
  for (const Document& document : documents_) keep_(cells_[document.cell], document.line);
  documents_.clear();
  for (; settled_ < parts_.size(); ++settled_) {
    cells_[settled_] = cells_[std::exchange(parts_[settled_], static_cast<Cell>(settled_))];
  }
  cells_.resize(settled_);
}

void BatchBuilder::make_scalars(std::span<const PutOffScalar> scalars) {
  std::array<Pool::Lookup, kLookupsInABatch> lookups;
  for (std::size_t at = 0; at < scalars.size(); ++at) lookups[at] = lookup_of(*tape_, *scalars[at].token);
  pool_.prefetch(std::span(lookups).first(scalars.size()));
  for (std::size_t at = 0; at < scalars.size(); ++at) {
    const auto& [token, cell] = scalars[at];
    if (token->kind == Token::Kind::string) {
      cells_[cell] = pool_.string(tape_->text(*token), lookups[at].hash);
      strings_seen_.add(*token, cells_[cell]);
    } else {
      cells_[cell] = scalar_of(pool_, *tape_, *token);
    }
  }
}

void BatchBuilder::make_compounds(std::span<const PutOffCompound> compounds) {
  const auto words_of = [this](const PutOffCompound& compound) {
    return std::span(words_).subspan(compound.first_word, compound.words);
  };
  for (const PutOffCompound& compound : compounds) {
    for (Value& part : words_of(compound).subspan(compound.tag == Value::Tag::object ? 1 : 0))
      part = cells_[part.word()];
  }
  std::array<Pool::Lookup, kLookupsInABatch> lookups;
  for (std::size_t at = 0; at < compounds.size(); ++at) {
    lookups[at] = {compounds[at].tag, Pool::hash_words(words_of(compounds[at]))};
  }
  pool_.prefetch(std::span(lookups).first(compounds.size()));
  for (std::size_t at = 0; at < compounds.size(); ++at) {
    cells_[compounds[at].cell] = pool_.compound(compounds[at].tag, words_of(compounds[at]), lookups[at].hash);
  }
}

}  // namespace jertl::store
