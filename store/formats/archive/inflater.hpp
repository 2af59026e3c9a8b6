// Undoes DEFLATE compression, piece by piece, in constant memory.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

struct z_stream_s;

namespace jertl::store {

constexpr std::string_view kGzipMagic = "\x1F\x8B";

class Inflater {
 public:
  enum class Framing : std::uint8_t {
    bare,  // one stream, as in a zip archive
    gzip,  // members end to end, each with its checksum
  };

  /// `file` is for messages, and must outlive the inflater.
  Inflater(Framing framing, const std::string& file);
  Inflater(const Inflater&) = delete;
  Inflater& operator=(const Inflater&) = delete;
  ~Inflater();

  /// Sets `out` to the next piece, and takes what it has used off `packed`. `out` is empty only when all of `packed` is
  /// used and more is needed, or the data has ended. Throws InputFault.
  void inflate(std::string_view& packed, std::string& out);
  /// Call it when there is no more input. Throws InputFault if the data is cut short.
  void finish() const;

 private:
  bool begin_member(std::string_view& packed);
  [[noreturn]] void refuse(std::string_view cause) const;

  std::unique_ptr<z_stream_s> stream_;
  const std::string& file_;
  Framing framing_;
  bool ended_ = false;
};

}  // namespace jertl::store
