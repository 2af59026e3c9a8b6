// Drives zlib.
#include "store/formats/archive/inflater.hpp"

#include <fmt/format.h>
#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <new>

#include "store/base/faults.hpp"

namespace jertl::store {
namespace {

constexpr std::size_t kInflatedPiece = std::size_t{1} << 16;
constexpr int kWithGzipHeader = 16;

}  // namespace

Inflater::Inflater(Framing framing, const std::string& file)
    : stream_(std::make_unique<z_stream>()), file_(file), framing_(framing) {
  const int window = framing == Framing::gzip ? MAX_WBITS + kWithGzipHeader : -MAX_WBITS;
  if (inflateInit2(stream_.get(), window) != Z_OK) throw std::bad_alloc();
}

Inflater::~Inflater() { inflateEnd(stream_.get()); }

void Inflater::inflate(std::string_view& packed, std::string& out) {
  out.resize(kInflatedPiece);
  stream_->next_out = reinterpret_cast<Bytef*>(out.data());
  stream_->avail_out = kInflatedPiece;
  while (stream_->avail_out == kInflatedPiece && (!ended_ || begin_member(packed))) {
    const std::size_t offered = std::min(packed.size(), kInflatedPiece);
    stream_->next_in = reinterpret_cast<const Bytef*>(packed.data());
    stream_->avail_in = static_cast<uInt>(offered);
    const int status = ::inflate(stream_.get(), Z_NO_FLUSH);
    packed.remove_prefix(offered - stream_->avail_in);
    if (status == Z_BUF_ERROR) break;
    if (status == Z_MEM_ERROR) throw std::bad_alloc();
    ended_ = status == Z_STREAM_END;
    if (status != Z_OK && !ended_) refuse(stream_->msg != nullptr ? stream_->msg : "it cannot be unpacked");
  }
  out.resize(kInflatedPiece - stream_->avail_out);
}

/// Tapes and some uploads pad a file with zeros.
bool Inflater::begin_member(std::string_view& packed) {
  if (framing_ == Framing::bare) return false;
  packed.remove_prefix(std::min(packed.find_first_not_of('\0'), packed.size()));
  if (packed.empty()) return false;
  if (packed.front() != kGzipMagic.front()) refuse("other bytes follow its end");
  inflateReset(stream_.get());
  ended_ = false;
  return true;
}

void Inflater::finish() const {
  if (!ended_) refuse("it is cut short");
}

void Inflater::refuse(std::string_view cause) const {
  throw InputFault(fmt::format("the compressed data is damaged: {}", cause), file_);
}

}  // namespace jertl::store
