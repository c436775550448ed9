// The way out of the path engine: from legs in the corridor's frame to a path in the user's.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include <batten/segment_path.hpp>

#include "path/chain.hpp"

namespace batten {

/// What the parts of one path share.
struct PathDraft {
  const Corridor& corridor;
  /// The rows that the corridor was made from.
  const Points& points;
  /// The z of rows in space that were fitted in their plane.
  std::optional<double> level{};
  /// For each site, how far along its segment it lies.
  std::vector<double> shares = std::vector<double>(corridor.size());
};

struct FittedPath {
  SegmentPath path;
  /// One for each row.
  std::vector<double> parameters;
};

/// Consecutive segments of a path. Parts of one draft may be built on different threads.
class PathPart {
 public:
  explicit PathPart(PathDraft& draft) : draft_(draft), track_(draft.corridor) {}

  /// Says where the next segment starts. It matters only for the first.
  void start_at(const Joint& joint);

  /// Throws GaveUp unless the leg keeps the promise.
  void add(const Leg& leg);
  void add(const Chain& chain);

  /// A cubic from 0 to 1 in the corridor's frame, with the shares of its sites.
  void add(const Spline& spline, std::span<const double> shares, const Joint& end);

  /// Makes room for so many segments. Room that stays unused costs no memory but addresses.
  void reserve(std::size_t count) { segments_.reserve(count); }

  /// Takes over the segments of the part that comes next.
  void add(PathPart next);

  /// For a part that is the whole path.
  [[nodiscard]] FittedPath finish() &&;

 private:
  /// A coordinate that is that of a site beside the joint becomes exactly the user's.
  [[nodiscard]] Place outward(const Joint& joint) const;
  void note(std::span<const double> shares, const Joint& end);

  PathDraft& draft_;
  Track track_;
  Joint start_{};
  Joint end_{};
  std::vector<SegmentPath::Segment> segments_;
  /// The gap at the end of each.
  std::vector<std::size_t> gaps_;
};

}  // namespace batten
