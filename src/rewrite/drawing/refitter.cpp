#include "rewrite/drawing/refitter.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cassert>
#include <functional>
#include <mutex>
#include <numeric>
#include <utility>

#include <batten/error.hpp>

#include "points/bounds.hpp"
#include "read/drawing.hpp"
#include "support/files.hpp"
#include "support/parallel.hpp"
#include "support/strings.hpp"
#include "write/writers.hpp"

namespace batten {
namespace {

/// The shares of the tolerance that are kept for an SVG that has to approximate the spline with
/// cubics, and for one that only rounds its numbers.
constexpr double cubics_share = 0.2;
constexpr double digits_share = 0.03;

/// A path is kept within this share of its own size too, so that the dot of an i cannot shrink to
/// a point. It is never held to less than `finest_share` of the tolerance.
constexpr double own_size_share = 0.25;
constexpr double finest_share = 0.01;

double own_tolerance(const Trace& path) {
  return own_size_share * bounds_of(path.points).diagonal();
}

FitResult fit_one(const Trace& path, double stretch, FitOptions options) {
  if (std::optional<double>& tolerance = options.tolerance) {
    *tolerance *= (path.flattened ? 1 - flatness_share : 1) / stretch;
    tolerance = std::clamp(own_tolerance(path), finest_share * *tolerance, *tolerance);
  }
  if (options.rms) *options.rms /= stretch;
  if (!options.closed) options.closed = path.closed;
  options.polyline = true;
  return fit(lies_flat(path) ? without_z(path.points) : path.points, options);
}

/// Returns `work()`, and says in any error of the fit which curve it was.
template <class Work>
FitResult naming_curve(std::size_t number, const Work& work) {
  const auto message = [&](const std::exception& error) {
    return fmt::format("curve {}: {}", number, error.what());
  };
  try {
    return work();
  } catch (const InvalidInput& error) {
    throw InvalidInput(message(error));
  } catch (const GaveUp& error) {
    throw GaveUp(message(error));
  } catch (const Infeasible& error) {
    throw Infeasible(message(error));
  }
}

}  // namespace

Refitter::Refitter(const RewriteOptions& options, const Dataset& measure, Format format)
    : options_(options.fit),
      unit_(in_coordinates(measure, 1, options.tolerance_unit.value_or(Unit::none))) {
  if (std::optional<double>& tolerance = options_.tolerance) {
    if (!(*tolerance > 0) || !std::isfinite(*tolerance))
      throw InvalidInput(fmt::format("the tolerance is {}; it must be positive", *tolerance));
    *tolerance *= unit_;
  }
  if (format == Format::svg) {
    options_.reserve = std::max(
        options_.reserve, approximates(format, {}, options_.degree) ? cubics_share : digits_share);
  }
}

std::optional<double> Refitter::flatness(double stretch) const {
  if (!options_.tolerance) return {};
  return flatness_share * *options_.tolerance / stretch;
}

bool Refitter::must_convert(const Original& original) const {
  return original.is_free_form &&
         (options_.segments == Segments::arcs || options_.segments == Segments::tangent_arcs);
}

void Refitter::fit_all(std::vector<Original>& originals) const {
  struct Job {
    Original* original;
    const Trace* path;
    std::size_t number;
    std::optional<FitResult> result{};
  };
  std::vector<Job> jobs;
  std::vector<std::size_t> sizes;
  std::size_t number = 0;
  for (Original& original : originals) {
    const auto is_speck = [&](const Trace& path) {
      return own_tolerance(path) * original.stretch < finest_share * options_.tolerance.value_or(0);
    };
    if (original.obstacle == nullptr && std::ranges::all_of(original.paths, is_speck))
      original.obstacle = "the tolerance is many times larger";
    const bool might_gain = original.segments > original.paths.size() || must_convert(original);
    for (const Trace& path : original.paths) {
      if (never_moves(path)) continue;
      ++number;
      if (original.obstacle != nullptr || !might_gain) continue;
      jobs.push_back({&original, &path, number});
      sizes.push_back(path.points.size());
    }
  }
  const auto total = static_cast<double>(std::accumulate(sizes.begin(), sizes.end(), 0UL));
  std::mutex progress_lock;
  double done = 0;
  share_threads(sizes, options_.threads, [&](std::size_t i, unsigned threads) {
    FitOptions options = options_;
    options.threads = threads;
    double own = 0;
    options.progress = [&](double share) {
      const std::scoped_lock lock(progress_lock);
      done += (share - std::exchange(own, share)) * static_cast<double>(sizes[i]) / total;
      return !options_.progress || options_.progress(std::min(done, 1.0));
    };
    Job& job = jobs[i];
    job.result = naming_curve(job.number,
                              [&] { return fit_one(*job.path, job.original->stretch, options); });
    if (!options.progress(1)) throw Cancelled();
  });
  for (Job& job : jobs) {
    if (job.result) job.original->fits.push_back(std::move(*job.result));
  }
}

bool Refitter::accepts(const Original& original, std::size_t segments, bool is_longer) {
  const auto curves =
      static_cast<std::size_t>(std::ranges::count_if(original.paths, std::not_fn(never_moves)));
  // A longer text is worth it only where it makes curves of what had none.
  const bool is_smaller = segments < original.segments &&
                          !(is_longer && std::ranges::any_of(original.paths, &Trace::flattened));
  // With any other goal than a tolerance, it is the shape that the user wants changed.
  const bool gains = is_smaller || must_convert(original) || !options_.tolerance;
  const bool accepted = gains && original.obstacle == nullptr && !original.fits.empty();
  report_.curves += curves;
  report_.segments_before += original.segments;
  report_.segments_after += accepted ? segments : original.segments;
  if (!accepted) {
    kept_[original.obstacle != nullptr ? original.obstacle : "a fit would be no smaller"] += curves;
    return false;
  }
  report_.replaced += curves;
  for (const FitResult& result : original.fits) {
    report_.max_error =
        std::max(report_.max_error, result.report.max_error * original.stretch / unit_);
  }
  return true;
}

RewriteReport Refitter::finish(std::string_view source, std::vector<Edit> edits,
                               std::vector<std::string> notes,
                               const std::filesystem::path& target) && {
  if (report_.curves == 0)
    throw InvalidInput(
        fmt::format("there are no curves{}", notes.empty() ? "" : "; " + notes.back()));
  std::ranges::sort(edits, {}, [](const Edit& edit) { return edit.old.data(); });
  std::array file{FileText{target, ""}};
  std::string& text = file[0].text;
  std::size_t copied = 0;
  for (const Edit& edit : edits) {
    const auto start = static_cast<std::size_t>(edit.old.data() - source.data());
    assert(start >= copied);
    text.append(source.substr(copied, start - copied)).append(edit.text);
    copied = start + edit.old.size();
  }
  text += source.substr(copied);
  write_files(file);
  report_.bytes_before = source.size();
  report_.bytes_after = text.size();
  report_.notes = std::move(notes);
  for (const auto& [reason, count] : kept_) {
    if (count > 0)
      report_.notes.push_back(fmt::format("kept {}, since {}", counted(count, "curve"), reason));
  }
  return std::move(report_);
}

}  // namespace batten
