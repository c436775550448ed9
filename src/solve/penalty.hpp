#pragma once

namespace batten {

class PowerForm;
class Unknowns;
struct NormalEquations;

/// A cost on the shape of a draft, which a step lowers together with the loss of its samples.
class Penalty {
 public:
  Penalty() = default;
  Penalty(const Penalty&) = delete;
  Penalty& operator=(const Penalty&) = delete;
  virtual ~Penalty() = default;

  [[nodiscard]] virtual double value(const PowerForm& form) = 0;

  /// Adds half of its Gauss-Newton Hessian to the matrix, and takes half of its gradient from the
  /// right side. It may join only unknowns that share a span.
  virtual void add_to(const PowerForm& form, const Unknowns& unknowns,
                      NormalEquations& equations) = 0;
};

}  // namespace batten
