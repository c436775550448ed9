// Scratch memory mostly grows in small steps from next to nothing, as the knots of a seed do. On a
// small fit, allocating for each step would take a tenth of the time.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

namespace batten {

/// Reserves about three times the `size`, but wastes little on a long list, and nothing on one that
/// is filled only once, as are those of a hundred thousand pieces.
template <class T>
void make_room(std::vector<T>& values, std::size_t size) {
  constexpr std::size_t least_bytes = 1000;
  constexpr std::size_t most_spare_bytes = 32'000;
  if (values.capacity() == 0 || size <= values.capacity()) return;
  const std::size_t spare = std::min(2 * size, most_spare_bytes / sizeof(T));
  values.reserve(std::max(size + spare, least_bytes / sizeof(T)));
}

template <class T>
void resize_roomily(std::vector<T>& values, std::size_t size) {
  make_room(values, size);
  values.resize(size);
}

/// Never shrinks, so nothing is cleared twice.
template <class T>
void grow_to(std::vector<T>& values, std::size_t size) {
  if (values.size() < size) resize_roomily(values, size);
}

}  // namespace batten
