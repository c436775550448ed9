// The offsets of the fields are those of PKWARE's APPNOTE.
#include "read/zip.hpp"

#include <fmt/format.h>

#include <algorithm>

#include <batten/error.hpp>

#include "support/strings.hpp"

#ifndef BATTEN_WITHOUT_ZLIB
#define ZLIB_CONST
#include <zlib.h>
#endif

namespace batten {
namespace {

constexpr std::size_t stored_method = 0;
constexpr std::size_t deflate_method = 8;

[[noreturn]] void fail_as_damaged() { throw InvalidInput("the archive is damaged or cut short"); }

#ifdef BATTEN_WITHOUT_ZLIB

std::string contents_of(std::string_view /*packed*/, std::size_t /*method*/, std::size_t /*size*/,
                        std::size_t /*checksum*/) {
  throw InvalidInput(
      "this build cannot unpack a workbook or an archive; save the table as CSV, or install zlib "
      "(Debian: zlib1g-dev) and build batten again");
}

#else

/// It never writes more than `size`, whatever the stream holds.
std::string contents_of(std::string_view packed, std::size_t method, std::size_t size,
                        std::size_t checksum) {
  std::string bytes = method == stored_method ? std::string(packed) : std::string(size, '\0');
  auto* const data = reinterpret_cast<Bytef*>(bytes.data());
  if (method == deflate_method) {
    z_stream stream{};
    stream.next_in = reinterpret_cast<const Bytef*>(packed.data());
    stream.avail_in = static_cast<uInt>(packed.size());
    stream.next_out = data;
    stream.avail_out = static_cast<uInt>(size);
    if (inflateInit2(&stream, -MAX_WBITS) != Z_OK) throw std::bad_alloc();
    const int status = inflate(&stream, Z_FINISH);
    inflateEnd(&stream);
    if (status != Z_STREAM_END || stream.avail_out != 0) fail_as_damaged();
  }
  if (bytes.size() != size || crc32(0, data, static_cast<uInt>(size)) != checksum)
    fail_as_damaged();
  return bytes;
}

#endif

}  // namespace

Zip::Zip(std::string_view bytes) : bytes_(bytes) {
  const std::size_t end = bytes.rfind("PK\5\6");
  if (end == std::string_view::npos) fail_as_damaged();
  std::size_t entry = number(end + 16, 4);
  if (entry == UINT32_MAX) throw InvalidInput("this is a ZIP64 archive, which is not read");
  for (std::size_t count = number(end + 10, 2); count > 0; --count) {
    if (part(entry, 4) != "PK\1\2") fail_as_damaged();
    members_.push_back({part(entry + 46, number(entry + 28, 2)), entry});
    entry += 46 + number(entry + 28, 2) + number(entry + 30, 2) + number(entry + 32, 2);
  }
}

std::optional<std::string_view> Zip::find(std::string_view ending) const {
  for (const Member& member : members_) {
    if (to_lower(member.name).ends_with(ending)) return member.name;
  }
  return {};
}

std::optional<std::string> Zip::unpack(std::string_view name) {
  const auto member = std::ranges::find(members_, name, &Member::name);
  if (member == members_.end()) return {};
  const std::size_t entry = member->entry;
  const std::size_t method = number(entry + 10, 2);
  if (number(entry + 8, 2) % 2 == 1) throw InvalidInput("the archive is encrypted");
  if (method != stored_method && method != deflate_method)
    throw InvalidInput(
        fmt::format("the archive is packed by method {}, which is not read", method));

  std::size_t size = number(entry + 24, 4);
  std::size_t packed_size = number(entry + 20, 4);
  std::size_t header = number(entry + 42, 4);
  // Programs that write as they go put even small numbers in the ZIP64 field.
  std::size_t extra = entry + 46 + name.size();
  const std::size_t extras_end = extra + number(entry + 30, 2);
  while (extra < extras_end && number(extra, 2) != 1) extra += 4 + number(extra + 2, 2);
  for (std::size_t* field : {&size, &packed_size, &header}) {
    if (*field != UINT32_MAX || extra >= extras_end) continue;
    *field = number(extra + 4, 8);
    extra += 8;
  }
  if (size > max_unpacked_bytes - unpacked_) {
    throw InvalidInput(fmt::format("the archive unpacks to more than the limit of {} MiB",
                                   max_unpacked_bytes >> 20U));
  }
  unpacked_ += size;
  if (part(header, 4) != "PK\3\4") fail_as_damaged();
  const std::size_t start = header + 30 + number(header + 26, 2) + number(header + 28, 2);
  return contents_of(part(start, packed_size), method, size, number(entry + 16, 4));
}

std::string_view Zip::part(std::size_t start, std::size_t length) const {
  if (start > bytes_.size() || length > bytes_.size() - start) fail_as_damaged();
  return bytes_.substr(start, length);
}

std::size_t Zip::number(std::size_t start, std::size_t length) const {
  const std::string_view digits = part(start, length);
  std::size_t value = 0;
  for (std::size_t k = length; k-- > 0;)
    value = (value << 8U) | static_cast<unsigned char>(digits[k]);
  return value;
}

}  // namespace batten
