#include "path/path_builder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

#include <batten/error.hpp>

namespace batten {

Place PathPart::outward(const Joint& joint) const {
  const Corridor& corridor = draft_.corridor;
  Place place{0, 0, draft_.level.value_or(0)};
  // Without repeated rows, a site is its row.
  const std::size_t site = joint.gap % corridor.lap;
  const bool plain = corridor.site_of_row[site] == site;
  const std::span<const double> row = draft_.points[plain ? site : corridor.first_row(site)];
  for (std::size_t a = 0; a < corridor.dimension(); ++a) {
    place[a] = joint.place[a] == corridor.sites[a][site]
                   ? row[a]
                   : corridor.frame.origin[a] + corridor.frame.unit * joint.place[a];
  }
  return place;
}

void PathPart::start_at(const Joint& joint) {
  if (segments_.empty()) start_ = end_ = joint;
}

void PathPart::note(std::span<const double> shares, const Joint& end) {
  std::ranges::copy(shares, draft_.shares.data() + end_.gap + 1);
  gaps_.push_back(end.gap);
  end_ = end;
}

void PathPart::add(const Leg& leg) {
  const Corridor& corridor = draft_.corridor;
  if (const std::optional<Target> miss = track_.miss_of(leg, end_.gap)) {
    throw GaveUp(fmt::format("the search gave up near row {}: its arcs leave the tolerance there",
                             corridor.row_number(miss->gap)));
  }
  const Plane plane = leg.move.plane;
  Move move{outward(end_), outward(leg.end()), leg.move.sweep, {}, plane};
  if (!move.is_line())
    move.centre = in_plane(move.from, plane) - corridor.frame.unit * leg.move.spoke();
  segments_.push_back(move.as_segment());
  note(track_.shares(), leg.end());
}

void PathPart::add(const Chain& chain) {
  start_at(chain.pose(0).joint());
  for (std::size_t k = 0; k < chain.links.size(); ++k) add(chain.leg(k));
}

void PathPart::add(const Spline& spline, std::span<const double> shares, const Joint& end) {
  const Points& inner = spline.control_points();
  const std::size_t dimension = draft_.level ? 3 : 2;
  Points controls;
  for (std::size_t i = 0; i < inner.size(); ++i) {
    Place place = outward({{inner[i][0], inner[i][1], 0}, end.gap});
    if (i == 0 || i + 1 == inner.size()) place = outward(i == 0 ? end_ : end);
    controls.push_back(std::span(place).first(dimension));
  }
  segments_.emplace_back(Spline(3, spline.knots(), std::move(controls)));
  note(shares, end);
}

void PathPart::add(PathPart next) {
  start_at(next.start_);
  end_ = next.end_;
  std::ranges::move(next.segments_, std::back_inserter(segments_));
  gaps_.insert(gaps_.end(), next.gaps_.begin(), next.gaps_.end());
}

FittedPath PathPart::finish() && {
  const Corridor& corridor = draft_.corridor;
  std::vector<double>& t = draft_.shares;
  const std::size_t count = segments_.size();
  if (2 * count < segments_.capacity()) segments_.shrink_to_fit();
  for (std::size_t k = 0, site = start_.gap + 1; k < count; ++k) {
    while (site <= gaps_[k]) t[site++] += static_cast<double>(k);
  }

  // A loop has covered the sites of one lap after its start, and its rows begin at site 0.
  const auto period = static_cast<double>(count);
  const std::size_t lap = corridor.lap;
  const double skipped = corridor.closed && t[lap] >= period ? period : 0;
  std::vector<double> parameters;
  parameters.reserve(corridor.site_of_row.size());
  for (const std::size_t own : corridor.site_of_row) {
    if (!corridor.closed) {
      parameters.push_back(t[own]);
    } else {
      parameters.push_back(own <= start_.gap ? t[own + lap] - skipped
                                             : t[own] + (period - skipped));
    }
  }
  SegmentPath path(draft_.level ? 3 : corridor.dimension(), outward(start_), std::move(segments_),
                   corridor.closed);
  return {std::move(path), std::move(parameters)};
}

}  // namespace batten
