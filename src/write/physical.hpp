// Splines stay in the coordinates of their source. This is the one place that gives them their true
// size and handedness, on their way to a format that has those.
#pragma once

#include <optional>
#include <vector>

#include <batten/document.hpp>

namespace batten {

/// Throws InvalidInput for a scale or a page that makes no sense.
void check_measure(const Document& document);

/// A document with no scale, and with y up if the format is for CAD or machines.
class PhysicalDocument {
 public:
  /// Nothing if the format can take `document` as it is.
  static std::optional<PhysicalDocument> of(const Document& document, Format format,
                                            const WriteOptions& options);

  [[nodiscard]] const Document& document() const { return document_; }
  /// They point into this object.
  [[nodiscard]] WriteOptions options() const;

 private:
  Document document_;
  WriteOptions options_;
  std::vector<Points> data_;
};

}  // namespace batten
