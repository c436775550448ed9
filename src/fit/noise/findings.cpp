#include "fit/noise/findings.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "points/spikes.hpp"
#include "support/strings.hpp"

namespace batten {
namespace {

constexpr std::size_t most_named_spikes = 5;

/// Repeated rows share their noise if a site has so many on average, and the variance of their mean
/// is this many times their own.
constexpr double least_sharing_rows = 1.5;
constexpr double sharing_ratio = 3;

/// Rows stand still if they stay within this many deviations, and are at least so many, and so many
/// times as many as usually do.
constexpr double still_widths = 4;
constexpr double least_still_rows = 12;
constexpr double still_ratio = 8;

/// The rows to a site, if they scatter so much less than the sites that they share their noise. The
/// model then has the noise of their sum. Otherwise 1.
double sharing_rows(const Corridor& corridor, const NoiseModel& model) {
  const auto rows = static_cast<double>(corridor.site_of_row.size());
  const auto sites = static_cast<double>(corridor.lap);
  if (corridor.sliding() || rows < least_sharing_rows * sites) return 1;
  const double own =
      corridor.scatter / ((rows - sites) * static_cast<double>(corridor.dimension()));
  return square(model.deviation / corridor.frame.unit) > own * sharing_ratio * rows / sites
             ? rows / sites
             : 1;
}

std::optional<std::string> note_on_source(const Corridor& corridor, const NoiseModel& model) {
  if (model.source == NoiseModel::Source::staircase) {
    return fmt::format("the {} steps of {:.3g}, which were taken for rounding",
                       corridor.is_function() ? "values move in" : "points lie on a lattice with",
                       model.step);
  }
  if (const double rows = sharing_rows(corridor, model);
      rows > 1 || model.source == NoiseModel::Source::clusters) {
    return fmt::format(
        "rows that repeat, or nearly, share their noise, so {:.3g} of them count as one",
        rows * model.redundancy);
  }
  if (model.source == NoiseModel::Source::rough_shape) {
    return "the data has detail at many scales, and only the finest was taken for noise; a "
           "tolerance gives a smoother spline";
  }
  if (model.redundancy == 1) return {};
  return fmt::format(
      "the noise is correlated, by {:.2f} from row to row, so {:.3g} rows count as one",
      (model.redundancy - 1) / (model.redundancy + 1), model.redundancy);
}

std::optional<std::string> note_on_weights(const NoiseModel& model) {
  if (model.factors.empty()) return {};
  const auto [lightest, heaviest] = std::ranges::minmax(model.factors);
  return fmt::format("the noise varies {} from {:.2g} to {:.2g}, and the rows are weighted by it",
                     model.follows_level ? "with the level" : "along the data",
                     model.deviation / std::sqrt(heaviest), model.deviation / std::sqrt(lightest));
}

std::optional<std::string> note_on_spikes(const Corridor& corridor, const NoiseModel& model) {
  const std::vector<std::size_t> spikes =
      find_spikes(corridor, model.deviation / corridor.frame.unit);
  if (spikes.empty()) return {};
  std::vector<std::string> rows;
  for (std::size_t k = 0; k < std::min(spikes.size(), most_named_spikes); ++k)
    rows.push_back(std::to_string(corridor.row_number(spikes[k])));
  if (spikes.size() > rows.size()) rows.emplace_back("...");
  return fmt::format("the fit takes in {} (row{} {}); --robust leaves outliers out",
                     counted(spikes.size(), "lone spike"), spikes.size() > 1 ? "s" : "",
                     fmt::join(rows, ", "));
}

std::optional<std::string> note_on_stop(const Request& request, double deviation,
                                        const FitResult& result) {
  const Points feet = result.spline.evaluate(result.parameters);
  const double reach = still_widths * deviation;
  std::vector<double> travel{0};
  Range longest;
  for (std::size_t first = 0, row = 1; row < feet.size(); ++row) {
    travel.push_back(travel.back() + distance(Vec(feet[row - 1]), Vec(feet[row])));
    while (travel[row] - travel[first] > reach) ++first;
    if (row + 1 - first > longest.size()) longest = {first, row + 1};
  }
  const double usual = static_cast<double>(feet.size()) * reach / travel.back();
  if (static_cast<double>(longest.size()) < std::max(least_still_rows, still_ratio * usual))
    return {};
  const auto number = [&](std::size_t row) {
    return (request.rows.empty() ? row : request.rows[row]) + 1;
  };
  return fmt::format("the points stand still from about row {} to row {}", number(longest.first),
                     number(longest.last - 1));
}

}  // namespace

std::vector<std::string> findings(const Request& request, const Corridor& corridor,
                                  const NoiseModel& model, const FitResult& result) {
  std::vector<std::string> notes;
  const auto add = [&](std::optional<std::string> note) {
    if (note) notes.push_back(std::move(*note));
  };
  add(note_on_source(corridor, model));
  add(note_on_weights(model));
  if (corridor.sliding() && !corridor.closed)
    add(note_on_stop(request, typical_deviation(corridor, model), result));
  if (!request.options.robust) add(note_on_spikes(corridor, model));
  return notes;
}

std::string choice_text(const Spline& spline, std::optional<double> controls) {
  const std::span<const double> knots = spline.knots();
  const auto degree = static_cast<std::size_t>(spline.degree());
  const std::string inner = counted(knots.size() - 2 * degree - 2, "inner knot");
  if (controls) {
    return fmt::format(
        "the information criterion chose a penalised spline with {} and {:.1f} degrees of freedom",
        inner, std::min(*controls, static_cast<double>(spline.control_points().size())));
  }
  std::size_t jumps = 0;
  for (const double t : spline.corners())
    jumps += std::ranges::equal_range(knots, t).size() > degree ? 1U : 0U;
  return fmt::format("the information criterion chose {}, with {} and {}", inner,
                     counted(spline.corners().size() - jumps, "corner"), counted(jumps, "jump"));
}

double typical_deviation(const Corridor& corridor, const NoiseModel& model) {
  double sum = 0;
  for (const double factor : model.factors) sum += 1 / factor;
  const double mean = model.factors.empty() ? 1 : sum / static_cast<double>(model.factors.size());
  return model.deviation * std::sqrt(mean / sharing_rows(corridor, model));
}

}  // namespace batten
