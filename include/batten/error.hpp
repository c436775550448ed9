#pragma once

#include <optional>
#include <stdexcept>
#include <string>

namespace batten {

/// The data or an option is malformed. The message names the file, row or option.
class InvalidInput : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

/// The input is well formed, but no spline can do what was asked. The message says where.
class Infeasible : public std::runtime_error {
 public:
  explicit Infeasible(const std::string& message, std::optional<double> least_tolerance = {})
      : std::runtime_error(message), least_tolerance_(least_tolerance) {}

  /// The tolerance that the data needs, where a tolerance that is too tight was the cause.
  [[nodiscard]] std::optional<double> least_tolerance() const { return least_tolerance_; }

 private:
  std::optional<double> least_tolerance_;
};

/// A search ended without a result, though some spline may well do what was asked. It is an
/// Infeasible so that one handler serves for both.
class GaveUp : public Infeasible {
 public:
  using Infeasible::Infeasible;
};

/// A progress callback asked to stop before there was a result.
class Cancelled : public std::runtime_error {
 public:
  Cancelled() : std::runtime_error("the fit was cancelled") {}
};

}  // namespace batten
