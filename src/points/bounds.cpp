#include "points/bounds.hpp"

namespace batten {

Bounds bounds_of(const Points& points, std::size_t first, std::size_t last) {
  return with_dimension(points.dimension(), [&]<std::size_t D>(Constant<D>) {
    BoundsIn<D> bounds{Vector<D>(points[first]), Vector<D>(points[first])};
    for (std::size_t row = first + 1; row < last; ++row) bounds.include(Vector<D>(points[row]));
    return bounds.general();
  });
}

}  // namespace batten
