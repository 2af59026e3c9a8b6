// The instructions that look into one object or array become one stage, which takes all its parts at once. A pattern
// with any other instruction is left to the matcher.
#include "engine/join/batch/pattern_stages.hpp"

#include <algorithm>
#include <iterator>

namespace jertl::engine::batch {
namespace {

/// An element, and where it goes. A negative offset counts from the end.
struct Element {
  std::ptrdiff_t offset;
  Place place;
};

void prefetch_values(const Pool& pool, Batch batch, Place subject) {
  for (Frame frame : batch) pool.prefetch_node(frame[subject]);
  for (Frame frame : batch) pool.prefetch_elements(frame[subject]);
}

class OpenObject final : public Stage {
 public:
  OpenObject(Course& course, Place subject) : Stage(course), subject_(subject) {}

  void want(Value key, Place place) { fields_.push_back({key, place}); }

  bool take(Batch batch) override {
    const Pool& pool = course().context.pool;
    prefetch_values(pool, batch, subject_);
    std::optional<store::Shape> shape;
    bool has_keys = false;
    return pass_if(batch, [&](std::size_t at) {
      Frame frame = batch[at];
      const Value object = frame[subject_];
      if (!object.is_object()) return false;
      const Value* const values = pool.elements(object).data();
      if (const store::Shape own = pool.shape_of(object); own != shape) [[unlikely]] {
        shape = own;
        has_keys = find_keys(pool, own);
      }
      if (!has_keys) return false;
      for (const Field& field : fields_) frame[field.place] = values[field.position];
      return true;
    });
  }

 private:
  struct Field {
    Value key;
    Place place;
    std::int32_t position = -1;
  };

  bool find_keys(const Pool& pool, store::Shape shape) {
    for (Field& field : fields_) field.position = pool.position(shape, field.key);
    return std::ranges::all_of(fields_, [](const Field& field) { return field.position >= 0; });
  }

  Place subject_;
  std::vector<Field> fields_;
};

class OpenArray final : public Stage {
 public:
  OpenArray(Course& course, Place subject, std::size_t fewest, bool exact)
      : Stage(course), subject_(subject), fewest_(fewest), most_(exact ? fewest : ~std::size_t{0}) {}

  void want(Element element) { elements_.push_back(element); }

  bool take(Batch batch) override {
    const Pool& pool = course().context.pool;
    prefetch_values(pool, batch, subject_);
    return pass_if(batch, [&](std::size_t at) {
      Frame frame = batch[at];
      if (!frame[subject_].is_array()) return false;
      const std::span<const Value> all = pool.elements(frame[subject_]);
      if (all.size() < fewest_ || all.size() > most_) return false;
      for (const auto [offset, place] : elements_) frame[place] = (offset < 0 ? all.end() : all.begin())[offset];
      return true;
    });
  }

 private:
  Place subject_;
  std::size_t fewest_, most_;
  std::vector<Element> elements_;
};

/// Gives a match for each end of a splat that starts at `first`, in an array that OpenArray has passed.
class WidenSplat final : public Spreader {
 public:
  WidenSplat(Course& course, Place subject, std::size_t first, std::size_t reserve)
      : Spreader(course), subject_(subject), first_(first), reserve_(reserve) {}

  /// Its offset is from the splat's end.
  void want(Element element) { elements_.push_back(element); }

  bool take(Batch batch) override {
    const Pool& pool = course().context.pool;
    return spread(batch, [&](std::size_t at) {
      const std::span<const Value> all = pool.elements(batch[at][subject_]);
      for (std::size_t end = first_; end + reserve_ <= all.size(); ++end) {
        const auto fill = [&](Frame frame) {
          for (const auto [offset, place] : elements_) frame[place] = all[end + static_cast<std::size_t>(offset)];
        };
        if (!add(batch[at], fill)) return;
      }
    });
  }

 private:
  Place subject_;
  std::size_t first_, reserve_;
  std::vector<Element> elements_;
};

/// Passes the matches for which `holds(frame)`, which may also write to it.
template <class Holds>
class Check final : public Stage {
 public:
  Check(Course& course, Holds holds) : Stage(course), holds_(holds) {}

  bool take(Batch batch) override {
    return pass_if(batch, [&, holds = holds_](std::size_t at) { return holds(batch[at]); });
  }

 private:
  Holds holds_;
};

class RunMatcher final : public Spreader {
 public:
  RunMatcher(Course& course, const Program& pattern, Place subject)
      : Spreader(course), pattern_(pattern), subject_(subject) {}

  bool take(Batch batch) override {
    return spread(batch, [&](std::size_t at) {
      course().body.in_batch = batch.subspan(at, 1);
      for (Search search(pattern_, batch[at][subject_], batch[at]); search.next();) {
        if (!add(batch[at], [](Frame) {})) return;
      }
    });
  }

 private:
  const Program& pattern_;
  Place subject_;
};

class Translation {
 public:
  Translation(Course& course, const Bytecode& code, Place subject)
      : course_(course), code_(code), focus_(subject), cells_(code.cells) {}

  /// Nothing if an instruction has no stage.
  std::optional<Stages> run() && {
    if (!code_.memos.empty()) return std::nullopt;
    for (next_ = code_.instructions.data(); next_->opcode != Opcode::yield_bindings;) {
      if (!translate(*next_++)) return std::nullopt;
    }
    return std::move(stages_);
  }

 private:
  /// What stands for a cell of the matcher.
  struct Cell {
    OpenObject* object = nullptr;
    OpenArray* array = nullptr;
    Place subject = 0;
    WidenSplat* splat = nullptr;     // the cell is the end of this splat,
    std::ptrdiff_t start_index = 0;  // or else is at this index of the array
  };

  bool translate(const Instruction& in) {
    switch (in.opcode) {
      case Opcode::match_value:
        return check([focus = focus_, wanted = in.key.key()](Frame frame) { return frame[focus] == wanted; });
      case Opcode::match_variable:
        return check([focus = focus_, slot = in.operand](Frame frame) { return frame[focus] == frame[slot]; });
      case Opcode::bind_variable:
        return check([focus = focus_, slot = in.operand](Frame frame) {
          frame[slot] = frame[focus];
          return true;
        });
      case Opcode::mask_if_dict: cells_[in.cell].object = add<OpenObject>(focus_); return true;
      case Opcode::bind_key: cells_[in.from].object->want(in.key.key(), focus_ = in.operand); return true;
      case Opcode::focus_on_key: cells_[in.from].object->want(in.key.key(), new_focus()); return true;
      case Opcode::mask_if_list:
        cells_[in.cell] = {.array = add<OpenArray>(focus_, in.reserve, in.exact), .subject = focus_};
        return true;
      case Opcode::focus_on_head: {
        const Cell& from = cells_[in.from];
        const Element element{from.start_index + in.offset, new_focus()};
        from.splat != nullptr ? from.splat->want(element) : from.array->want(element);
        return true;
      }
      case Opcode::take_varargs:
        cells_[in.cell] = {.array = cells_[in.from].array, .start_index = -std::ptrdiff_t{in.reserve}};
        return true;
      case Opcode::bind_varargs:
        if (cells_[in.from].splat != nullptr) return false;
        cells_[in.cell] = {.array = cells_[in.from].array,
                           .splat = add<WidenSplat>(cells_[in.from].subject, in.offset, in.reserve)};
        return true;
      default: return false;
    }
  }

  /// A part that is bound at once goes straight to its slot.
  Place new_focus() { return focus_ = next_->opcode == Opcode::bind_variable ? next_++->operand : course_.new_place(); }

  template <class Sort, class... Arguments>
  Sort* add(Arguments... arguments) {
    auto stage = std::make_unique<Sort>(course_, arguments...);
    Sort* const added = stage.get();
    stages_.push_back(std::move(stage));
    return added;
  }

  template <class Holds>
  bool check(Holds holds) {
    return add<Check<Holds>>(holds) != nullptr;
  }

  Course& course_;
  const Bytecode& code_;
  const Instruction* next_ = nullptr;
  Place focus_;
  std::vector<Cell> cells_;
  Stages stages_;
};

}  // namespace

void add_pattern(Course& course, const Program& pattern, Place subject, Stages& stages) {
  if (std::optional<Stages> translated = Translation(course, pattern.code(), subject).run()) {
    std::ranges::move(*translated, std::back_inserter(stages));
  } else {
    stages.push_back(std::make_unique<RunMatcher>(course, pattern, subject));
  }
}

}  // namespace jertl::engine::batch
