#include "read/svg_syntax.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include <batten/error.hpp>

#include "read/numbers.hpp"
#include "support/strings.hpp"
#include "support/unicode.hpp"

namespace batten {
namespace {

constexpr double radians_per_degree = std::numbers::pi / 180;

/// Takes values from the front of an attribute. Blanks and commas only separate them.
class Scanner {
 public:
  explicit Scanner(std::string_view text) : rest_(text) { skip(0); }

  [[nodiscard]] bool done() const { return rest_.empty(); }
  [[nodiscard]] char peek() const { return done() ? '\0' : rest_.front(); }

  char take_character() {
    const char taken = peek();
    skip(done() ? 0 : 1);
    return taken;
  }
  double number() {
    const std::optional<double> value = take_number(rest_);
    if (!value) fail("a number");
    skip(0);
    return *value;
  }
  Vec pair() {
    const double x = number();
    return xyz(x, number());
  }
  /// A flag is one digit, and needs no separator after it.
  bool flag() {
    if (peek() != '0' && peek() != '1') fail("0 or 1");
    return take_character() == '1';
  }
  [[noreturn]] void fail(std::string_view wanted) const {
    throw InvalidInput(
        fmt::format("expected {} at {}", wanted, done() ? "the end" : in_quotes(rest_)));
  }

 private:
  void skip(std::size_t count) {
    rest_.remove_prefix(count);
    while (is_space(peek()) || peek() == ',') rest_.remove_prefix(1);
  }

  std::string_view rest_;
};

Transform rotation(double degrees) {
  const double cosine = std::cos(degrees * radians_per_degree);
  const double sine = std::sin(degrees * radians_per_degree);
  return {cosine, sine, -sine, cosine};
}

Transform transform_named(std::string_view name, const std::vector<double>& v) {
  const std::size_t count = v.size();
  if (name == "matrix" && count == 6) return {v[0], v[1], v[2], v[3], v[4], v[5]};
  if (name == "translate" && count == 1) return {.e = v[0]};
  if (name == "translate" && count == 2) return {.e = v[0], .f = v[1]};
  if (name == "scale" && (count == 1 || count == 2)) return {.a = v[0], .d = v.back()};
  if (name == "rotate" && count == 1) return rotation(v[0]);
  if (name == "rotate" && count == 3) {
    return Transform{.e = v[1], .f = v[2]} * rotation(v[0]) * Transform{.e = -v[1], .f = -v[2]};
  }
  if (name == "skewX" && count == 1) return {.c = std::tan(v[0] * radians_per_degree)};
  if (name == "skewY" && count == 1) return {.b = std::tan(v[0] * radians_per_degree)};
  throw InvalidInput(
      fmt::format("{} with {} is not a transform", in_quotes(name), counted(count, "number")));
}

/// Follows path commands. Its points are in the element's own coordinates.
class PathReader {
 public:
  PathReader(std::string_view data, const Transform& transform, std::string_view name,
             Drawing& drawing)
      : scanner_(data), transform_(transform), name_(name), drawing_(drawing) {}

  void draw() {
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
  }

 private:
  Vec point() { return origin_ + scanner_.pair(); }

  void step(char command) {
    if (command == 'm' || command == 'z') {
      if (command == 'z' && down_) drawing_.close_path();
      here_ = start_ = command == 'm' ? point() : start_;
      down_ = false;
      last_order_ = 0;
      return;
    }
    if (!down_) drawing_.start_path(name_, transform_(here_));
    down_ = true;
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
    drawing_.line_to(transform_(here_ = end));
    last_order_ = 0;
  }

  [[nodiscard]] Vec mirrored_handle(std::size_t order) const {
    return last_order_ == order ? 2 * here_ - last_handle_ : here_;
  }

  void curve(Bezier points) {
    here_ = points.back();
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
    const Vec end = point();
    if (rx == 0 || ry == 0 || distance(here_, end) == 0) return line_to(end);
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
  /// Of the last segment, if it was a Bézier curve.
  std::size_t last_order_ = 0;
  Vec last_handle_ = here_;
};

}  // namespace

Transform Transform::operator*(const Transform& inner) const {
  const Vec x = direction(xyz(inner.a, inner.b));
  const Vec y = direction(xyz(inner.c, inner.d));
  const Vec shift = (*this)(xyz(inner.e, inner.f));
  return {x[0], x[1], y[0], y[1], shift[0], shift[1]};
}

std::vector<double> parse_number_list(std::string_view text) {
  std::vector<double> numbers;
  for (Scanner scanner(text); !scanner.done();) numbers.push_back(scanner.number());
  return numbers;
}

Transform parse_transform(std::string_view text) {
  Transform whole;
  if (trim(text) == "none") return whole;
  for (Scanner scanner(text); !scanner.done();) {
    std::string name;
    while (is_letter(scanner.peek())) name += scanner.take_character();
    if (scanner.take_character() != '(') scanner.fail("a transform");
    std::vector<double> values;
    while (scanner.peek() != ')') values.push_back(scanner.number());
    scanner.take_character();
    whole = whole * transform_named(name, values);
  }
  return whole;
}

void draw_path(std::string_view data, const Transform& transform, std::string_view name,
               Drawing& drawing) {
  PathReader(data, transform, name, drawing).draw();
}

}  // namespace batten
