#include "solve/samples.hpp"

#include "solve/sample_lanes.hpp"

namespace batten {
namespace {

/// Stores `formula(lanes, span, i, miss, velocity)` for every sample. What a span writes past its
/// last sample is overwritten by the next span, or lands in the padding.
template <class Formula>
void for_all_samples(const PowerForm& form, const Samples& samples, Padded& results,
                     const Formula& formula) {
  results.resize(samples.size());
  vectorised(form.instruction_set(), form.degree(), form.dimension(), [&]<class S>(S) {
    Range range;
    for (std::size_t span = 0; span < form.spans(); ++span) {
      range = form.within(span, samples.parameters, range.last);
      const SampleLanes<S> lanes(form, span, samples);
      for (std::size_t i = range.first; i < range.last; i += Lanes::width) {
        PointLanes<S> miss;
        PointLanes<S> velocity;
        lanes.evaluate(i, lanes.u(i), miss, velocity);
        formula(lanes, span, i, miss, velocity).store(&results[i]);
      }
    }
  });
}

}  // namespace

void squared_distances(const PowerForm& form, const Samples& samples, Padded& distances) {
  for_all_samples(form, samples, distances,
                  [](const auto& lanes, std::size_t, std::size_t, const auto& miss, const auto&) {
                    return lanes.dot(miss, miss);
                  });
}

void step_to_feet(const PowerForm& form, const Samples& samples, Padded& moved) {
  const auto step = [&](const auto& lanes, std::size_t span, std::size_t i, const auto& miss,
                        const auto& velocity) {
    const Lanes along =
        lanes.dot(miss, velocity) / (lanes.dot(velocity, velocity) + least_squared_speed);
    const double half_width = (form.right(span) - form.left(span)) / 2;
    return Lanes::load(samples.parameters.data() + i) + clamp(along, -1, 1) * half_width;
  };
  for_all_samples(form, samples, moved, step);
}

}  // namespace batten
