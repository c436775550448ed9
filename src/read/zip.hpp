#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace batten {

/// An archive may unpack to this much, in all the members that are read.
inline constexpr std::size_t max_unpacked_bytes = std::size_t{256} << 20U;

/// A ZIP archive in memory, which must outlive this. All of it throws InvalidInput.
class Zip {
 public:
  explicit Zip(std::string_view bytes);

  /// The name of the first member that ends so, in any case of letters.
  [[nodiscard]] std::optional<std::string_view> find(std::string_view ending) const;

  /// The bytes of a member. Nothing if there is none of that name.
  std::optional<std::string> unpack(std::string_view name);

 private:
  struct Member {
    std::string_view name;
    /// Of its entry in the directory.
    std::size_t entry;
  };

  [[nodiscard]] std::string_view part(std::size_t start, std::size_t length) const;
  /// Little-endian.
  [[nodiscard]] std::size_t number(std::size_t start, std::size_t length) const;

  std::string_view bytes_;
  std::vector<Member> members_;
  std::size_t unpacked_ = 0;
};

}  // namespace batten
