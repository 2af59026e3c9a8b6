// Runs the matcher's bytecode. The snapshots form a chain through their cells, which is the context stack.
#include "engine/eval/match/search.hpp"

#include <algorithm>

#include "engine/eval/declared.hpp"
#include "engine/eval/growth.hpp"
#include "engine/eval/match/array_indexes.hpp"
#include "store/base/prefetch.hpp"

namespace jertl::engine {

/// The registers of one call of Search::next.
class Search::Machine {
 public:
  explicit Machine(Search& search)
      : search_(search),
        code_(*search.code_),
        pool_(code_.runtime->pool()),
        cells_(search.cells_.data()),
        frame_(search.frame_),
        focus_(search.subject_),
        next_(code_.instructions.data()) {}

  template <bool kTraced>
  [[gnu::always_inline]] bool run(Tracer* tracer) {
    bool going = !std::exchange(search_.started_, true);
    if (going) forget_failures(0);
    while (going || backtrack<kTraced>(tracer)) {
      const Instruction& instruction = *next_++;
      going = step(instruction);
      if constexpr (kTraced) tracer->stepped(address_of(instruction), focus_, going || yields(instruction));
      if (!going && yields(instruction)) {
        ++search_.yields_;
        return true;
      }
    }
    return false;
  }

 private:
  static constexpr std::uint32_t kElementsFetched = 8;

  static bool yields(const Instruction& instruction) { return instruction.opcode == Opcode::yield_bindings; }
  Runtime& runtime() const { return *code_.runtime; }
  std::uint32_t address_of(const Instruction& instruction) const {
    return static_cast<std::uint32_t>(&instruction - code_.instructions.data());
  }

  /// Whether to go on to the next instruction.
  [[gnu::always_inline]] bool step(const Instruction& in) {
    switch (in.opcode) {
      case Opcode::match_value: return pool_.same(in.key.key(), focus_);
      case Opcode::bind_variable: return bind(in, focus_);
      case Opcode::match_variable: return pool_.same(frame_[in.operand], focus_);
      case Opcode::bind_varargs:
      case Opcode::seek_varargs: return open_splat(in);
      case Opcode::match_varargs: return match_varargs(in, frame_[in.operand]);
      case Opcode::mask_if_list: return mask_if_list(in);
      case Opcode::mask_if_dict: return mask_if_dict(in);
      case Opcode::focus_on_head: return focus_on(cells_[in.from].at[in.offset]);
      case Opcode::focus_on_key: return focus_on_key(in);
      case Opcode::focus_on_binding: return focus_on(frame_[in.operand]);
      case Opcode::pop_focus: return focus_on(Value::from_word(cells_[in.from].link));
      case Opcode::yield_bindings: return false;
      case Opcode::bind_key: return focus_on_key(in) && bind(in, focus_);
      case Opcode::take_varargs: return take_varargs(in);
      case Opcode::match_slice: return match_elements(in, elements_of(code_.slices[in.operand]));
      case Opcode::build_slice: return bind(in, make_array(runtime(), elements_of({in.from, in.offset, in.cell})));
      case Opcode::bind_rest: return bind(in, rest_of(in));
      case Opcode::match_rest: return pool_.same(frame_[in.operand], rest_of(in));
      case Opcode::guard: return holds(evaluate(in));
      case Opcode::focus_on_result: return focus_on(evaluate(in)) && !focus_.is_none();
      case Opcode::focus_on_subject: return focus_on(search_.subject_);
      case Opcode::call_matcher: return runtime().functions().apply(in.operand, focus_, in.span).matched;
      case Opcode::choose: return push_snapshot(in, nullptr, focus_.word());
      case Opcode::jump: return jump_to(in.operand);
      case Opcode::exists: return has_match(code_.inner[in.operand]);
      case Opcode::not_exists: return !has_match(code_.inner[in.operand]);
      case Opcode::note_place: return set_places(in.operand, 1, cells_[in.from].left - cells_[in.cell].left);
      case Opcode::clear_places: return set_places(in.offset, in.operand - in.offset, kNowhere);
      case Opcode::bind_places: return bind(in, noted_places());
    }
    __builtin_unreachable();
  }

  bool focus_on(Value value) {
    focus_ = value;
    return true;
  }

  bool bind(const Instruction& in, Value value) {
    frame_[in.operand] = value;
    return true;
  }

  bool jump_to(std::uint32_t address) {
    next_ = code_.instructions.data() + address;
    return true;
  }

  Value evaluate(const Instruction& in) const {
    const Value result = code_.expressions[in.operand](frame_, focus_);
    if (result.is_none()) [[unlikely]] {
      if (code_.guards_raise) runtime().raise();
      runtime().tolerate();
    }
    return result;
  }

  bool holds(Value test) const { return test == Value::boolean(true) || (!test.is_none() && pool_.truthy(test)); }

  [[gnu::noinline]] bool has_match(const Bytecode& inner) const {
    return Search(inner, search_.subject_, frame_).next();
  }

  // Objects

  [[gnu::always_inline]] bool mask_if_dict(const Instruction& in) {
    if (!focus_.is_object()) return false;
    cells_[in.cell] = {pool_.elements(focus_).data(), static_cast<std::uint32_t>(pool_.shape_of(focus_)),
                       focus_.word()};
    return true;
  }

  bool focus_on_key(const Instruction& in) {
    const Cell& object = cells_[in.from];
    const std::int32_t position = in.key.position(pool_, store::Shape{object.left});
    return position >= 0 && focus_on(object.at[position]);
  }

  [[gnu::noinline]] Value rest_of(const Instruction& in) const {
    const Cell& object = cells_[in.from];
    const auto& taken = code_.key_lists[in.offset];
    if (taken.empty()) return Value::from_word(object.link);
    const auto keys = pool_.keys(store::Shape{object.left});
    Buffer<Value, 32> rest(2 * keys.size());
    std::size_t count = 0;
    for (std::size_t index = 0; index < keys.size(); ++index) {
      if (std::ranges::binary_search(taken, keys[index].word())) continue;
      rest[count] = keys[index];
      rest[keys.size() + count++] = object.at[index];
    }
    runtime().budget().tick(keys.size());
    return pool_.object(rest.items().first(count), rest.items().subspan(keys.size(), count));
  }

  // Arrays

  bool mask_if_list(const Instruction& in) {
    if (!focus_.is_array()) return false;
    const auto elements = pool_.elements(focus_);
    cells_[in.cell] = {elements.data(), static_cast<std::uint32_t>(elements.size()), focus_.word()};
    return in.exact ? elements.size() == in.reserve : elements.size() >= in.reserve;
  }

  Cell place_of(const Instruction& in) const {
    return {cells_[in.from].at + in.offset, cells_[in.from].left - in.offset, 0};
  }

  std::span<const Value> elements_of(const Slice& slice) const {
    return {cells_[slice.from].at + slice.offset, cells_[slice.to].at};
  }

  bool take_varargs(const Instruction& in) {
    const Cell& start = cells_[in.from];
    cells_[in.cell] = {start.at + (start.left - in.reserve), in.reserve, 0};
    return true;
  }

  bool match_varargs(const Instruction& in, Value array) {
    return array.is_array() && match_elements(in, pool_.elements(array));
  }

  bool match_elements(const Instruction& in, std::span<const Value> wanted) {
    const Cell place = place_of(in);
    const std::size_t room = place.left - in.reserve;
    if (in.exact ? wanted.size() != room : wanted.size() > room) return false;
    charge(runtime(), wanted.size_bytes());
    for (std::size_t index = 0; index < wanted.size(); ++index) {
      if (!pool_.same(wanted[index], place.at[index])) return false;
    }
    cells_[in.cell] = {place.at + wanted.size(), place.left - static_cast<std::uint32_t>(wanted.size()), 0};
    return true;
  }

  // Snapshots. A memo's `left` is the fewest elements after its splat that are not known to fail, and its `link` is
  // the number of matches that had been found when the splat was opened.

  bool push_snapshot(const Instruction& in, const Value* at, std::uint32_t left) {
    cells_[in.cell] = {at, left, std::exchange(search_.snapshot_, address_of(in))};
    return true;
  }

  void forget_failures(std::uint32_t address) {
    for (const Memo& memo : code_.memos) {
      if (memo.depends_on < address) break;
      cells_[memo.cell].left = 0;
    }
  }

  bool open_splat(const Instruction& in) {
    const Cell place = place_of(in);
    if (in.memo != kNowhere) cells_[in.memo].link = search_.yields_;
    push_snapshot(in, place.at, place.left);
    // Equal elements are shared, so an array's may lie anywhere, and their waits for memory are made to overlap.
    for (const Value element : std::span(place.at, std::min(place.left, kElementsFetched))) {
      if (element.is_object()) store::prefetch(pool_.elements(element).data());
    }
    return widen(in, 0);
  }

  /// Widens the latest snapshot's splat by `step` elements or more. When it cannot, drops the snapshot.
  bool widen(const Instruction& in, std::uint32_t step) {
    Cell& end = cells_[in.cell];
    const std::uint32_t fewest = in.memo == kNowhere ? in.reserve : std::max(in.reserve, cells_[in.memo].left);
    if (in.opcode == Opcode::seek_varargs && end.left >= fewest + step) step += distance_to_candidate(in, step);
    if (end.left >= fewest + step) {
      end.at += step;
      end.left -= step;
      return true;
    }
    search_.snapshot_ = end.link;
    if (in.memo != kNowhere && cells_[in.memo].link == search_.yields_) {
      cells_[in.memo].left = std::max(fewest, place_of(in).left + 1);
    }
    return false;
  }

  std::uint32_t distance_to_candidate(const Instruction& in, std::uint32_t step) const {
    const Seek& seek = code_.seeks[in.operand];
    const Cell& array = cells_[seek.array];
    const std::uint32_t start = array.left - cells_[in.cell].left + step;
    return runtime().array_indexes().find(Value::from_word(array.link), seek.key, seek.wanted(frame_), start) - start;
  }

  template <bool kTraced>
  [[gnu::always_inline]] bool backtrack(Tracer* tracer) {
    while (search_.snapshot_ != kNowhere) {
      const std::uint32_t address = search_.snapshot_;
      const Instruction& in = code_.instructions[address];
      const Cell& cell = cells_[in.cell];
      const bool chooses = in.opcode == Opcode::choose;
      runtime().budget().tick();
      if (chooses) {
        search_.snapshot_ = cell.link;
        focus_ = Value::from_word(cell.left);
      } else if (!widen(in, 1)) {
        continue;
      }
      forget_failures(address);
      if constexpr (kTraced) tracer->resumed(address, chooses ? 0 : place_of(in).left - cell.left);
      return jump_to(chooses ? in.operand : address + 1);
    }
    return false;
  }

  // Places

  std::span<Cell> places() const { return {cells_ + (code_.cells - code_.places), code_.places}; }

  bool set_places(std::uint32_t first, std::uint32_t count, std::uint32_t index) {
    for (Cell& place : places().subspan(first, count)) place.left = index;
    return true;
  }

  [[gnu::noinline]] Value noted_places() const {
    Buffer<Value, 8> indexes(code_.places);
    std::size_t count = 0;
    for (const Cell& place : places()) {
      if (place.left != kNowhere) indexes[count++] = Value::small(place.left);
    }
    return pool_.array(indexes.items().first(count));
  }

  Search& search_;
  const Bytecode& code_;
  Pool& pool_;
  Cell* cells_;
  Frame frame_;
  Value focus_;
  const Instruction* next_;
};

bool Search::resume() { return Machine(*this).run<false>(nullptr); }

bool Search::next(Tracer& tracer) { return Machine(*this).run<true>(&tracer); }

}  // namespace jertl::engine
