#include "patch/front.hpp"

#include <algorithm>
#include <numbers>
#include <queue>
#include <utility>

namespace batten::freeform {
namespace {

/// The cosine of the sharpest bend between two triangles: a little beyond a right angle.
constexpr double sharpest_bend = -0.2;
/// The cosine of the widest angle in a triangle. A thinner one has no reliable normal.
constexpr double widest_angle = -0.94;
/// The least mean cosine between a triangle and the planes of its points. A lid on a tube has less.
constexpr double least_agreement = 0.5;
/// What a bend costs, against the cotangent of the angle at the new point.
constexpr double bend_cost = 1.5;

/// A visit of the front to a point. Its edge runs to the next, with the mesh on its left.
struct Node {
  std::size_t point;
  std::size_t before;
  std::size_t next;
  std::size_t loop;
  /// Of the triangle on that edge.
  Xyz normal;
  bool alive = true;
  bool met_other_loop = false;
};

struct Offer {
  double cost = endless;
  std::size_t point = no_index;
  /// Set if the front is at that point already.
  std::size_t node = no_index;
  /// Flat and well-shaped triangles go first, so that doubtful ones find their place hemmed in.
  double doubt = 0;
};

class Front {
 public:
  Front(std::span<const Xyz> points, std::span<const Vicinity> vicinities)
      : points_(points),
        vicinities_(vicinities),
        normals_(points.size()),
        visits_(points.size()),
        joined_(points.size()) {}

  Weave grow(std::size_t seed) {
    // The front starts as both sides of one edge.
    const std::size_t other = vicinities_[seed].near[0];
    const Xyz normal = vicinities_[seed].spread.axes[2];
    add_node({seed, 1, 1, 0, normal});
    add_node({other, 0, 0, 0, normal});
    for (std::size_t side = 0; side < 2 && triangles_.empty(); ++side) {
      if (const Offer first = best_offer(side); first.point != no_index) advance(side, first);
    }
    for (std::size_t count = 0; count < triangles_.size();) {
      count = triangles_.size();
      for (std::size_t node = 0; node < nodes_.size(); ++node) enqueue(node);
      drain();
    }
    double edges = 1;
    double blocked = 0;
    for (const Node& node : nodes_) {
      edges += node.alive ? 1 : 0;
      blocked += node.alive && node.met_other_loop ? 1 : 0;
    }
    return {std::move(triangles_), blocked / edges};
  }

 private:
  void drain() {
    while (!queue_.empty()) {
      const auto [urgency, node] = queue_.top();
      queue_.pop();
      const Offer offer = best_offer(node);
      if (offer.point == no_index) continue;
      if (-offer.doubt < urgency) {
        queue_.emplace(-offer.doubt, node);
      } else {
        advance(node, offer);
      }
    }
  }

  void enqueue(std::size_t node) {
    if (const Offer offer = best_offer(node); offer.point != no_index)
      queue_.emplace(-offer.doubt, node);
  }

  std::size_t add_node(const Node& node) {
    visits_[node.point].push_back(nodes_.size());
    nodes_.push_back(node);
    return nodes_.size() - 1;
  }

  void link(std::size_t from, std::size_t to, const Xyz& normal) {
    nodes_[from].next = to;
    nodes_[from].normal = normal;
    nodes_[to].before = from;
  }

  /// Whether the corner of a triangle, anticlockwise from point `from` to `to`, fits into the gap
  /// that the mesh leaves at a node.
  [[nodiscard]] bool fits(const Node& node, std::size_t from, std::size_t to,
                          const Xyz& normal) const {
    const std::size_t first = nodes_[node.before].point;
    const std::size_t last = nodes_[node.next].point;
    if (first == last) return true;
    const Xyz up = unit(unit(normals_[node.point]) + normal);
    const Xyz north = cross(up, points_[first] - points_[node.point]);
    const Xyz east = cross(north, up);
    const auto bearing = [&](std::size_t point) {
      if (point == first) return 0.0;
      const Xyz way = points_[point] - points_[node.point];
      return std::numbers::pi + std::atan2(-dot(way, north), -dot(way, east));
    };
    return bearing(from) < bearing(to) && bearing(to) <= bearing(last);
  }

  /// Completes an offer of a point that is in the mesh, or returns false if it cannot be taken.
  bool find_visit(std::size_t edge, const Xyz& normal, Offer& offer) {
    Node& a = nodes_[edge];
    const Node& b = nodes_[a.next];
    const Indices& joined = joined_[offer.point];
    for (const std::size_t visit : visits_[offer.point]) {
      const Node& c = nodes_[visit];
      if (!c.alive || (visit != a.before && std::ranges::count(joined, a.point) > 0) ||
          (visit != b.next && std::ranges::count(joined, b.point) > 0) ||
          dot(normals_[c.point], normal) < 0 || !fits(c, b.point, a.point, normal))
        continue;
      offer.node = visit;
      if (c.loop == a.loop) return true;
      a.met_other_loop = true;
    }
    return false;
  }

  /// In a plane, the widest angle at the new point gives Delaunay's triangles.
  Offer best_offer(std::size_t edge) {
    const Node& a = nodes_[edge];
    const Node& b = nodes_[a.next];
    Offer best;
    if (!a.alive) return best;
    const Xyz along = unit(points_[b.point] - points_[a.point]);
    const auto consider = [&](std::size_t c) {
      if (c == a.point || c == b.point) return;
      const Xyz to_a = unit(points_[a.point] - points_[c]);
      const Xyz to_b = unit(points_[b.point] - points_[c]);
      const Xyz area = cross(to_b, to_a);
      const Xyz normal = unit(area);
      const double bend = dot(normal, a.normal);
      const double widest = std::min({dot(to_a, to_b), -dot(to_a, along), dot(to_b, along)});
      if (bend < sharpest_bend || widest < widest_angle) return;
      double agreement = 0;
      for (const std::size_t point : {a.point, b.point, c})
        agreement += std::abs(dot(normal, vicinities_[point].spread.axes[2])) / 3;
      Offer offer{dot(to_a, to_b) / norm(area) + bend_cost * (1 - bend), c, no_index,
                  (1 - bend) + (1 - agreement) + std::max(0.0, -widest)};
      if (agreement < least_agreement || offer.cost >= best.cost) return;
      if (fits(a, c, b.point, normal) && fits(b, a.point, c, normal) &&
          (visits_[c].empty() || find_visit(edge, normal, offer)))
        best = offer;
    };
    for (const std::size_t end : {a.point, b.point}) {
      for (const std::size_t c : vicinities_[end].near) consider(c);
    }
    return best;
  }

  /// Gives a new number to the shorter of the two loops through these nodes.
  void split_loop(std::size_t one, std::size_t other) {
    std::size_t p = nodes_[one].next;
    for (std::size_t q = nodes_[other].next; p != one && q != other; q = nodes_[q].next)
      p = nodes_[p].next;
    ++loops_;
    for (p = p == one ? one : other; nodes_[p].loop != loops_; p = nodes_[p].next)
      nodes_[p].loop = loops_;
  }

  void advance(std::size_t a, const Offer& offer) {
    const std::size_t b = nodes_[a].next;
    const Triangle triangle{nodes_[b].point, nodes_[a].point, offer.point};
    const Xyz& corner = points_[triangle[0]];
    const Xyz normal = unit(cross(points_[triangle[1]] - corner, points_[triangle[2]] - corner));
    triangles_.push_back(triangle);
    for (const std::size_t point : triangle) {
      normals_[point] += normal;
      joined_[point].insert(joined_[point].end(), triangle.begin(), triangle.end());
    }
    std::size_t c = offer.node;
    const bool closes_a = c == nodes_[a].before;
    const bool closes_b = c == nodes_[b].next;
    nodes_[a].alive = !closes_a;
    nodes_[b].alive = !closes_b;
    if (closes_a && closes_b) {
      nodes_[c].alive = false;
      return;
    }
    if (c == no_index) c = add_node({offer.point, a, b, nodes_[a].loop, normal});
    std::size_t leaving = c;
    if (offer.node != no_index && !closes_a && !closes_b) {
      leaving = add_node(Node(nodes_[c]));
      nodes_[nodes_[c].before].next = leaving;
    }
    if (!closes_a) link(a, c, normal);
    if (!closes_b) link(leaving, b, normal);
    if (leaving != c) split_loop(a, b);
    if (!closes_a) enqueue(a);
    if (!closes_b) enqueue(leaving);
  }

  std::span<const Xyz> points_;
  std::span<const Vicinity> vicinities_;
  // For each point: the sum of the normals of its triangles, its nodes, and its neighbours.
  std::vector<Xyz> normals_;
  std::vector<Indices> visits_;
  std::vector<Indices> joined_;
  std::vector<Node> nodes_;
  std::size_t loops_ = 0;
  std::priority_queue<std::pair<double, std::size_t>> queue_;
  std::vector<Triangle> triangles_;
};

}  // namespace

Weave weave(std::span<const Xyz> points, std::span<const Vicinity> vicinities, std::size_t seed) {
  return Front(points, vicinities).grow(seed);
}

}  // namespace batten::freeform
