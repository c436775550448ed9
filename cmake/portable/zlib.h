// What src/read/zip.cpp needs of zlib, on stb's decoder, for a compiler that has no zlib at hand:
// a raw stream that is unpacked in one call, and its checksum.
#pragma once

#include <array>
#include <climits>
#include <cstdint>
#include <vector>

#define STB_IMAGE_IMPLEMENTATION
#define STB_IMAGE_STATIC
#define STBI_NO_STDIO
#define STBI_ONLY_ZLIB
#define STBI_SUPPORT_ZLIB
#include <stb/stb_image.h>

using Bytef = unsigned char;
using uInt = unsigned;

inline constexpr int MAX_WBITS = 15;
inline constexpr int Z_OK = 0;
inline constexpr int Z_STREAM_END = 1;
inline constexpr int Z_DATA_ERROR = -3;
inline constexpr int Z_FINISH = 4;

struct z_stream {
  const Bytef* next_in;
  uInt avail_in;
  Bytef* next_out;
  uInt avail_out;
};

inline int inflateInit2(z_stream* /*stream*/, int /*window_bits*/) { return Z_OK; }
inline int inflateEnd(z_stream* /*stream*/) { return Z_OK; }

static int inflate(z_stream* stream, int /*flush*/) {
  // stb reads ahead of the last code, and takes the end of its input for damage.
  constexpr std::size_t read_ahead = 4;
  std::vector<char> padded(stream->next_in, stream->next_in + stream->avail_in);
  padded.resize(padded.size() + read_ahead);
  if (padded.size() > INT_MAX || stream->avail_out > INT_MAX) return Z_DATA_ERROR;
  const int written = stbi_zlib_decode_noheader_buffer(
      reinterpret_cast<char*>(stream->next_out), static_cast<int>(stream->avail_out), padded.data(),
      static_cast<int>(padded.size()));
  if (written < 0) return Z_DATA_ERROR;
  stream->avail_out -= static_cast<uInt>(written);
  return Z_STREAM_END;
}

inline std::uint32_t crc32(std::uint32_t so_far, const Bytef* bytes, uInt size) {
  static constexpr auto remainders = [] {
    constexpr std::uint32_t polynomial = 0xEDB88320;
    std::array<std::uint32_t, 256> table{};
    for (std::uint32_t byte = 0; byte < table.size(); ++byte) {
      table[byte] = byte;
      for (int bit = 0; bit < 8; ++bit)
        table[byte] = (table[byte] >> 1U) ^ ((table[byte] & 1U) != 0 ? polynomial : 0);
    }
    return table;
  }();
  std::uint32_t sum = ~so_far;
  for (uInt i = 0; i < size; ++i) sum = remainders[(sum ^ bytes[i]) & 0xFFU] ^ (sum >> 8U);
  return ~sum;
}
