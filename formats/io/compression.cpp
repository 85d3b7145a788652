#include "formats/io/compression.hpp"

#include <bzlib.h>
#include <fmt/format.h>
#include <lzma.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <new>
#include <span>

#include <sdpn/error.hpp>

#include "formats/io/growing_text.hpp"
#include "formats/io/strings.hpp"

namespace sdpn {
namespace {

using namespace std::string_view_literals;

enum class Direction : std::uint8_t { pack, unpack };
enum class Status : std::uint8_t { more, end, damaged };

// Each codec wraps one library's stream. run() takes from the stream's input and fills its output.
class Gzip {
 public:
  explicit Gzip(Direction direction) : direction_(direction) {
    constexpr int kGzipWindow = MAX_WBITS + 16;
    const int status = direction == Direction::pack ? deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED,
                                                                   kGzipWindow, 8, Z_DEFAULT_STRATEGY)
                                                    : inflateInit2(&stream, kGzipWindow);
    if (status != Z_OK) throw std::bad_alloc();
  }
  ~Gzip() { (direction_ == Direction::pack ? deflateEnd : inflateEnd)(&stream); }

  Status run(bool last) {
    const int status = direction_ == Direction::pack ? deflate(&stream, last ? Z_FINISH : Z_NO_FLUSH)
                                                     : inflate(&stream, Z_NO_FLUSH);
    return status == Z_STREAM_END ? Status::end : status == Z_OK ? Status::more : Status::damaged;
  }

  z_stream stream{};

 private:
  Direction direction_;
};

class Xz {
 public:
  explicit Xz(Direction direction) {
    constexpr std::uint64_t kMostMemory = std::uint64_t{1} << 29U;
    const lzma_ret status = direction == Direction::pack
                                ? lzma_easy_encoder(&stream, LZMA_PRESET_DEFAULT, LZMA_CHECK_CRC64)
                                : lzma_stream_decoder(&stream, kMostMemory, 0);
    if (status != LZMA_OK) throw std::bad_alloc();
  }
  ~Xz() { lzma_end(&stream); }

  Status run(bool last) {
    const lzma_ret status = lzma_code(&stream, last ? LZMA_FINISH : LZMA_RUN);
    return status == LZMA_STREAM_END ? Status::end : status == LZMA_OK ? Status::more : Status::damaged;
  }

  lzma_stream stream{};
};

class Bzip2 {
 public:
  explicit Bzip2(Direction direction) : direction_(direction) {
    const int status = direction == Direction::pack ? BZ2_bzCompressInit(&stream, 9, 0, 0)
                                                    : BZ2_bzDecompressInit(&stream, 0, 0);
    if (status != BZ_OK) throw std::bad_alloc();
  }
  ~Bzip2() { (direction_ == Direction::pack ? BZ2_bzCompressEnd : BZ2_bzDecompressEnd)(&stream); }

  Status run(bool last) {
    const int status = direction_ == Direction::pack ? BZ2_bzCompress(&stream, last ? BZ_FINISH : BZ_RUN)
                                                     : BZ2_bzDecompress(&stream);
    return status == BZ_STREAM_END ? Status::end : status >= 0 ? Status::more : Status::damaged;
  }

  bz_stream stream{};

 private:
  Direction direction_;
};

// Runs one stream from the front of the input, and tells whether it was whole.
template <class Codec>
bool pump(Direction direction, std::span<char>& input, std::string& output, std::size_t most,
          const Budget& budget) {
  constexpr std::size_t kLargestPiece = std::size_t{1} << 18U;  // a packer may take it all before it returns
  Codec codec(direction);
  auto& stream = codec.stream;
  std::array<char, 1U << 16U> chunk{};
  while (true) {
    check_growth(output, budget);
    const std::size_t offered = std::min(input.size(), kLargestPiece);
    stream.next_in = reinterpret_cast<decltype(stream.next_in)>(input.data());
    stream.avail_in = static_cast<decltype(stream.avail_in)>(offered);
    stream.next_out = reinterpret_cast<decltype(stream.next_out)>(chunk.data());
    stream.avail_out = chunk.size();
    const Status status = codec.run(offered == input.size());
    const std::size_t produced = chunk.size() - stream.avail_out;
    input = input.subspan(offered - stream.avail_in);
    if (output.size() + produced > most) {
      throw LimitError(fmt::format(
          "the file expands to more than {} MiB; if that is right, decompress it first", most >> 20U));
    }
    output.append(chunk.data(), produced);
    if (status != Status::more) return status == Status::end;
    if (produced == 0 && stream.avail_in == offered) return false;
  }
}

struct Compression {
  std::string_view name;
  std::string_view magic;
  std::string_view extension;
  bool (*pump)(Direction, std::span<char>&, std::string&, std::size_t, const Budget&);
};

constexpr std::array kCompressions = {
    Compression{"gzip", "\x1F\x8B"sv, ".gz", pump<Gzip>},
    Compression{"xz", "\xFD\x37zXZ\0"sv, ".xz", pump<Xz>},
    Compression{"bzip2", "BZh"sv, ".bz2", pump<Bzip2>},
    Compression{"zip", "PK\x03\x04"sv, ".zip", nullptr},
    Compression{"Zstandard", "\x28\xB5\x2F\xFD"sv, ".zst", nullptr},
};

const Compression* by_extension(std::string_view path) {
  const auto* found = std::ranges::find_if(
      kCompressions, [&](const Compression& kind) { return lowered(path).ends_with(kind.extension); });
  return found == kCompressions.end() ? nullptr : found;
}

}  // namespace

std::string decompressed(std::string bytes, const std::string& name, const Budget& budget) {
  const auto* kind = std::ranges::find_if(
      kCompressions, [&](const Compression& known) { return bytes.starts_with(known.magic); });
  if (kind == kCompressions.end()) return bytes;
  const Location start = {name, 1, 1};
  if (kind->pump == nullptr)
    throw InputError(
        fmt::format("{} files are not read; unpack it first, or use gzip, xz or bzip2", kind->name), start);

  constexpr std::size_t kAlwaysAllowed = std::size_t{256} << 20U;
  constexpr std::size_t kMostRatio = 200;
  const std::size_t most = std::max(kAlwaysAllowed, kMostRatio * bytes.size());
  std::string text;
  text.reserve(std::min(kAlwaysAllowed, 24 * bytes.size()));  // untouched pages cost nothing
  // Streams may follow each other, and zeros may pad them.
  for (std::span<char> rest = bytes; !rest.empty();) {
    if (!kind->pump(Direction::unpack, rest, text, most, budget))
      throw InputError(fmt::format("the {} data is damaged or cut short", kind->name), start);
    while (!rest.empty() && rest.front() == 0) rest = rest.subspan(1);
  }
  return text;
}

std::string compressed_for(std::string_view path, std::string bytes, const Budget& budget) {
  const Compression* kind = by_extension(path);
  if (kind == nullptr) return bytes;
  std::string packed;
  std::span<char> rest = bytes;
  if (kind->pump == nullptr || !kind->pump(Direction::pack, rest, packed, SIZE_MAX, budget)) {
    throw InputError(fmt::format("cannot write {} files; use .gz, .xz or .bz2", kind->name),
                     {std::string(path)});
  }
  return packed;
}

std::string_view without_compression_extension(std::string_view path) {
  const Compression* kind = by_extension(path);
  return kind == nullptr ? path : path.substr(0, path.size() - kind->extension.size());
}

}  // namespace sdpn
