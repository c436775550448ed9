// The layout of IGES 5.3. Every line has 80 columns: 72 of data, the letter of its section, and its
// number there.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "write/cad.hpp"
#include "write/output.hpp"

namespace batten {

struct IgesSection {
  char letter;
  std::size_t lines = 0;
  std::string text{};

  void add(std::string_view data);
};

/// The values of one record.
class IgesRecord {
 public:
  template <class... Values>
  void add(const Values&... values) {
    (add_one(values), ...);
  }

  /// Writes the values in lines of `columns`, each followed by `suffix`.
  void write(std::size_t columns, std::string_view suffix, IgesSection& section) const;

 private:
  template <class Value>
  void add_one(const Value& value) {
    if constexpr (std::is_integral_v<Value>) {
      values_.push_back(std::to_string(value));
    } else if constexpr (std::is_same_v<Value, double>) {
      values_.push_back(real_text(value));
    } else if constexpr (std::is_convertible_v<Value, std::string_view>) {
      const std::string_view text = value;
      values_.push_back(text.empty() ? "" : fmt::format("{}H{}", text.size(), text));
    } else {
      for (const auto& item : value) add_one(item);
    }
  }

  std::vector<std::string> values_;
};

/// What the directory says of an entity.
struct IgesEntry {
  int type;
  /// It exists only as a part of another.
  bool dependent = false;
  /// The pointer to its entity 124, or 0.
  std::size_t transform = 0;
  /// It is a curve in the parameters of a surface.
  bool parametric = false;
};

class IgesFile {
 public:
  /// `record` starts with the type. Returns the pointer to the entity.
  std::size_t add(const IgesEntry& entry, const IgesRecord& record);

  /// The file must state its largest coordinate.
  void include(std::span<const Point3> points);

  [[nodiscard]] std::string finish(const CadUnit& unit) const;

 private:
  IgesSection directory_{'D'};
  IgesSection parameters_{'P'};
  double magnitude_ = 0;
};

}  // namespace batten
