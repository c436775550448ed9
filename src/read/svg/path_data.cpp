#include "read/svg/path_data.hpp"

#include <fmt/format.h>

#include <cmath>

#include "read/svg/scanner.hpp"

namespace batten::svg {
namespace {

/// Relative commands add up their rounding, to this share of the coordinates.
constexpr double summed_rounding = 1e-13;

/// Follows path commands. Its points are in the element's own coordinates.
class PathReader {
 public:
  PathReader(std::string_view data, const Transform& transform, std::string_view name,
             Drawing& drawing)
      : scanner_(data), transform_(transform), name_(name), drawing_(drawing) {}

  PathSize draw() {
    if (!scanner_.done() && to_lower(scanner_.peek()) != 'm') scanner_.fail("M");
    for (char command = 0; !scanner_.done();) {
      if (is_letter(scanner_.peek())) {
        command = scanner_.take_character();
      } else if (to_lower(command) == 'm') {
        command = command == 'm' ? 'l' : 'L';
      } else if (to_lower(command) == 'z') {
        scanner_.fail("a command");
      }
      origin_ = command == to_lower(command) ? here_ : xyz(0, 0);
      step(to_lower(command));
    }
    return size_;
  }

 private:
  Vec point() { return origin_ + scanner_.pair(); }

  /// A subpath that returns to its start but for rounding does so exactly.
  [[nodiscard]] Vec settled(const Vec& end) const {
    return distance(end, start_) <= summed_rounding * norm(start_) ? start_ : end;
  }

  void step(char command) {
    if (command == 'm' || command == 'z') {
      // A subpath that only closes is a dot.
      if (command == 'z' && just_moved_) drawing_.start_path(name_, transform_(here_));
      if (command == 'z' && (down_ || just_moved_)) drawing_.close_path();
      if (command == 'z' && distance(here_, start_) > 0) ++size_.segments;
      just_moved_ = command == 'm';
      here_ = start_ = command == 'm' ? point() : start_;
      down_ = false;
      last_order_ = 0;
      return;
    }
    if (!down_) drawing_.start_path(name_, transform_(here_));
    down_ = true;
    just_moved_ = false;
    ++size_.segments;
    switch (command) {
      case 'l':
        return line_to(point());
      case 'h':
        return line_to(xyz(origin_[0] + scanner_.number(), here_[1]));
      case 'v':
        return line_to(xyz(here_[0], origin_[1] + scanner_.number()));
      case 'c':
        return curve({here_, point(), point(), point()});
      case 's':
        return curve({here_, mirrored_handle(4), point(), point()});
      case 'q':
        return curve({here_, point(), point()});
      case 't':
        return curve({here_, mirrored_handle(3), point()});
      case 'a':
        return arc();
      default:
        throw InvalidInput(fmt::format("{} is not a path command", command));
    }
  }

  void line_to(const Vec& end) {
    drawing_.line_to(transform_(here_ = settled(end)));
    last_order_ = 0;
  }

  [[nodiscard]] Vec mirrored_handle(std::size_t order) const {
    return last_order_ == order ? 2 * here_ - last_handle_ : here_;
  }

  void curve(Bezier points) {
    here_ = points.back() = settled(points.back());
    size_.is_free_form = true;
    last_order_ = points.size();
    last_handle_ = points[points.size() - 2];
    for (Vec& p : points) p = transform_(p);
    drawing_.follow(points);
  }

  /// Finds the centre in the frame in which the ellipse is the unit circle.
  void arc() {
    const double rx = std::abs(scanner_.number());
    const double ry = std::abs(scanner_.number());
    const double tilt = scanner_.number();
    const bool large = scanner_.flag();
    const double sense = scanner_.flag() ? 1 : -1;
    const Vec end = settled(point());
    if (rx == 0 || ry == 0 || distance(here_, end) == 0) return line_to(end);
    size_.is_free_form |= rx != ry;
    const Vec half = (Transform{.a = 0.5 / rx, .d = 0.5 / ry} * rotation(-tilt))(end - here_);
    // Radii that are too short grow until the arc fits.
    const double radius = std::max(1.0, norm(half));
    const double height = (large ? -1 : 1) * std::sqrt(square(radius) - square(norm(half)));
    const Vec u = -1 * half - sense * height * unit(xyz(-half[1], half[0]));
    const Transform outward = transform_ * rotation(tilt) * Transform{.a = rx, .d = ry};
    drawing_.arc_to(
        {transform_(here_) - outward.direction(u), outward.direction(u),
         outward.direction(sense * xyz(-u[1], u[0])), 2 * std::atan2(norm(half), height)},
        transform_(end));
    here_ = end;
    last_order_ = 0;
  }

  Scanner scanner_;
  const Transform& transform_;
  std::string_view name_;
  Drawing& drawing_;
  Vec here_ = xyz(0, 0);
  Vec start_ = here_;
  /// What the numbers of the present command are relative to.
  Vec origin_ = here_;
  bool down_ = false;
  bool just_moved_ = false;
  PathSize size_;
  /// Of the last segment, if it was a Bézier curve.
  std::size_t last_order_ = 0;
  Vec last_handle_ = here_;
};

}  // namespace

PathSize draw_path(std::string_view data, const Transform& transform, std::string_view name,
                   Drawing& drawing) {
  return PathReader(data, transform, name, drawing).draw();
}

}  // namespace batten::svg
