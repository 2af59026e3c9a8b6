// Input that arrives a few bytes at a time, as from a slow pipe.
#pragma once

#include <algorithm>
#include <istream>
#include <string>

#include "store/base/faults.hpp"
#include "store/formats/text/text_input.hpp"

namespace jertl::store::testing {

class Trickle : private std::streambuf {
 public:
  /// Each read of input() gets `step` bytes of `bytes`.
  explicit Trickle(std::string bytes, std::size_t step = 1 << 16) : bytes_(std::move(bytes)), step_(step) {}

  TextInput& input() { return input_; }

 private:
  std::streamsize showmanyc() override { return static_cast<std::streamsize>(std::min(step_, bytes_.size() - at_)); }
  std::streamsize xsgetn(char* into, std::streamsize wanted) override {
    const std::size_t size = bytes_.copy(into, static_cast<std::size_t>(wanted), at_);
    at_ += size;
    return static_cast<std::streamsize>(size);
  }

  std::string bytes_;
  std::size_t step_;
  std::size_t at_ = 0;
  std::istream stream_{this};
  TextInput input_{stream_, "input"};
};

/// What `work` gives, or its fault as `line:column: message`.
template <class Work>
std::string text_or_fault(Work work) {
  try {
    return work();
  } catch (const InputFault& fault) {
    return std::to_string(fault.line) + ':' + std::to_string(fault.column) + ": " + fault.what();
  }
}

}  // namespace jertl::store::testing
