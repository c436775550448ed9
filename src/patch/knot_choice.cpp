#include "patch/knot_choice.hpp"

#include <utility>

namespace batten::freeform {
namespace {

/// The misses in a cell are averaged in so many slices along an axis.
constexpr std::size_t slices = 4;
/// This much of a miss along the surface counts, since sliding does not help at a sharp edge.
constexpr double sliding_share = 0.25;
/// A new line keeps this share of the span on either side.
constexpr double least_split = 0.3;
/// A narrower span is not split. It is far below the step between the vertices of a chart.
constexpr double least_width = 1e-5;
/// Thinnings are compared at about so many samples, besides those that have gained weight.
constexpr std::size_t compared_samples = 1500;

struct Mean {
  Xyz sum;
  double weight = 0;

  [[nodiscard]] double explained() const { return weight > 0 ? squared(sum) / weight : 0; }
};

/// A line can take up what varies from slice to slice of a cell, and no more. Adds a line for each
/// span, with the negative of that gain for each control point as its key.
void offer_lines(const Skin& skin, double scale, std::size_t axis, std::vector<KnotLine>& lines,
                 std::vector<double>& keys) {
  const Axis& along = skin.net.axes[axis];
  const Axis& other = skin.net.axes[1 - axis];
  std::vector<Mean> means(along.spans() * slices * other.spans());
  std::vector<double> squares(along.spans());
  std::vector<double> moments(along.spans());
  for (const Sample& sample : skin.samples) {
    const double position = along.spans_to(sample.place[axis]);
    const auto slice = static_cast<std::size_t>(position * slices);
    const Xyz miss = (1 - sliding_share) * across(slides_of(skin, sample), sample.miss()) +
                     sliding_share * sample.miss();
    const double pull = Skin::pull(sample, scale);
    Mean& mean = means[slice * other.spans() + other.span_at(sample.place[1 - axis])];
    mean.sum += pull * miss;
    mean.weight += pull;
    squares[slice / slices] += pull * squared(miss);
    moments[slice / slices] += pull * squared(miss) * wrapped(position);
  }
  for (std::size_t span = 0; span < along.spans(); ++span) {
    if (along.width(span) < least_width) continue;
    // A little of all that is missed, so that a lone sample too is given lines.
    constexpr double lone_share = 0.02;
    double gain = lone_share * squares[span];
    for (std::size_t cell = 0; cell < other.spans(); ++cell) {
      Mean whole;
      for (std::size_t slice = span * slices; slice < (span + 1) * slices; ++slice) {
        const Mean& mean = means[slice * other.spans() + cell];
        gain += mean.explained();
        whole = {whole.sum + mean.sum, whole.weight + mean.weight};
      }
      gain -= whole.explained();
    }
    const double share = squares[span] > 0 ? moments[span] / squares[span] : 0.5;
    lines.push_back({axis, along.breaks()[span] + along.width(span) * std::clamp(share, least_split,
                                                                                 1 - least_split)});
    keys.push_back(-gain / real(other.controls()));
  }
}

struct Witness {
  const Sample* sample;
  std::array<Xyz, 2> slides;
  double weight;
};

/// How far `net` is from the skin, at the witnesses within a few spans of `span`.
double departure(const Skin& skin, std::span<const std::vector<Witness>> by_span, std::size_t axis,
                 std::size_t span, const Net& net) {
  constexpr double sliding_cost = 0.01;
  const Axis& along = skin.net.axes[axis];
  double sum = 0;
  for (std::size_t other = 0; other < along.spans(); ++other) {
    const std::size_t apart = std::max(span, other) - std::min(span, other);
    if (std::min(apart, along.closed() ? along.spans() - apart : apart) > along.degree()) continue;
    for (const auto& [sample, slides, weight] : by_span[other]) {
      const Xyz offset = net.at(sample->place).point - sample->jet.point;
      sum += weight * (squared(across(slides, offset)) + sliding_cost * squared(offset));
    }
  }
  return sum;
}

}  // namespace

std::vector<KnotLine> lines_to_add(const Skin& skin, double scale, std::size_t count,
                                   std::array<std::size_t, 2> most) {
  std::vector<KnotLine> offered;
  std::vector<double> keys;
  for (std::size_t axis = 0; axis < 2; ++axis) offer_lines(skin, scale, axis, offered, keys);
  // A line that promises less than this share of the best can wait for a better estimate.
  constexpr double least_promise = 0.25;
  std::array sizes{skin.net.axes[0].controls(), skin.net.axes[1].controls()};
  std::vector<KnotLine> lines;
  double best = 0;
  for (const std::size_t k : order_by(keys)) {
    if (lines.size() == count || -keys[k] < least_promise * best) break;
    if (sizes[offered[k].axis]++ >= most[offered[k].axis]) continue;
    best = std::max(best, -keys[k]);
    lines.push_back(offered[k]);
  }
  return lines;
}

Net with_lines(Net net, std::span<const KnotLine> lines) {
  for (std::size_t axis = 0; axis < 2; ++axis) {
    std::vector<double> breaks = net.axes[axis].breaks();
    for (const KnotLine& line : lines) {
      if (line.axis == axis) breaks.insert(std::ranges::upper_bound(breaks, line.at), line.at);
    }
    if (breaks != net.axes[axis].breaks()) net = net.with_breaks(axis, std::move(breaks));
  }
  return net;
}

std::vector<Thinning> thinnings(const Skin& skin, double scale) {
  const std::size_t stride = skin.samples.size() / compared_samples + 1;
  std::vector<Thinning> found;
  std::vector<double> keys;
  for (std::size_t axis = 0; axis < 2; ++axis) {
    const Axis& along = skin.net.axes[axis];
    if (along.controls() == along.degree() + 1) continue;
    std::vector<std::vector<Witness>> by_span(along.spans());
    for (std::size_t i = 0; i < skin.samples.size(); ++i) {
      const Sample& sample = skin.samples[i];
      if (sample.weight == 1 && i % stride != 0) continue;
      by_span[along.span_at(sample.place[axis])].push_back(
          {&sample, slides_of(skin, sample),
           Skin::pull(sample, scale) * (sample.weight == 1 ? real(stride) : 1)});
    }
    for (std::size_t span = 1; span < along.spans(); ++span) {
      // The break before the span goes, and the one after it stays or moves to its middle.
      std::vector<double> breaks = along.breaks();
      breaks.erase(breaks.begin() + static_cast<std::ptrdiff_t>(span));
      found.push_back({{axis, along.breaks()[span]}, skin.net.with_breaks(axis, breaks)});
      double least = departure(skin, by_span, axis, span, found.back().net);
      if (span + 1 < along.spans()) {
        breaks[span] -= along.width(span) / 2;
        Net merged = skin.net.with_breaks(axis, breaks);
        const double cost = departure(skin, by_span, axis, span, merged);
        if (cost < least) found.back().net = std::move(merged);
        least = std::min(least, cost);
      }
      keys.push_back(least / real(skin.net.axes[1 - axis].controls()));
    }
  }
  std::vector<Thinning> ordered;
  for (const std::size_t k : order_by(keys)) ordered.push_back(std::move(found[k]));
  return ordered;
}

}  // namespace batten::freeform
