// Readers and writers under the sanitizers. The Python tests hold them against other programs.
#include <gtest/gtest.h>

#include <filesystem>
#include <locale>

#include "tests/cpp/random_case.hpp"

namespace batten::testing {
namespace {

constexpr std::array curve_formats{Format::json, Format::svg, Format::dxf,   Format::step,
                                   Format::iges, Format::csv, Format::gcode, Format::html};

Document fitted(std::uint64_t seed) {
  Dice dice(seed);
  return {{fit(
      random_path(dice, 60, 2),
      {.tolerance = 0.01, .degree = 1 + static_cast<int>(seed % 5), .closed = seed % 2 == 0})}};
}

TEST(Files, DamagedInputGivesAMessageAndNeverACrash) {
  Dice dice(0);
  std::size_t refused = 0;
  for (const auto& [format, name] : {std::pair{Format::svg, "a.svg"},
                                     {Format::dxf, "a.dxf"},
                                     {Format::csv, "a.csv"},
                                     {Format::gcode, "a.nc"},
                                     {Format::json, ""}}) {
    const std::string whole = to_text(fitted(2), format);
    for (int round = 0; round < 300; ++round) {
      std::string bytes = whole;
      for (int k = 0; k < 3; ++k) bytes[dice.below(bytes.size())] = whole[dice.below(whole.size())];
      try {
        format == Format::json ? static_cast<void>(parse_document(bytes, name))
                               : static_cast<void>(parse_points(bytes, name));
      } catch (const InvalidInput&) {
        ++refused;
      }
    }
  }
  EXPECT_GT(refused, 300U);
}

TEST(Files, WhatIsWrittenReadsBackNearTheSpline) {
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    const Document document = fitted(seed);
    for (const auto& [format, name] :
         {std::pair{Format::svg, "a.svg"}, {Format::csv, "a.csv"}, {Format::gcode, "a.nc"}}) {
      const Points points =
          parse_points(to_text(document, format, {.allowance = 1e-3, .arcs = seed > 4}), name)
              .traces.at(0)
              .points;
      for (std::size_t i = 0; i < points.size(); i += 1 + points.size() / 50) {
        // The picture of a curve is upside down in its file.
        const std::array point{points[i][0], format == Format::svg ? -points[i][1] : points[i][1]};
        EXPECT_LE(document.splines[0].spline.closest_point(point).distance, 1e-3)
            << name << ", seed " << seed;
      }
    }
  }
}

TEST(Files, ANameInAnyScriptIsWrittenReplacedAndRead) {
  const std::filesystem::path folder =
      std::filesystem::path(::testing::TempDir()) / u8"batten Größe";
  const std::filesystem::path file = folder / u8"歯車 🙂.json";
  std::filesystem::create_directory(folder);
  save(file, fitted(1));
  const Document document = fitted(2);
  save(file, document);
  EXPECT_EQ(load(file).splines.at(0).spline, document.splines[0].spline);
  EXPECT_EQ(std::filesystem::directory_iterator(folder)->path(), file);
  EXPECT_EQ(std::filesystem::remove_all(folder), 2U);
  try {
    static_cast<void>(load(file));
    ADD_FAILURE() << "a missing file was read";
  } catch (const InvalidInput& error) {
    EXPECT_NE(std::string_view(error.what()).find("歯車 🙂.json"), std::string_view::npos);
  }
}

TEST(Files, AGermanLocaleChangesNoByte) {
  struct German : std::numpunct<char> {
    [[nodiscard]] char do_decimal_point() const override { return ','; }
    [[nodiscard]] char do_thousands_sep() const override { return '.'; }
    [[nodiscard]] std::string do_grouping() const override { return "\3"; }
  };
  const Document document = fitted(2);
  for (const Format format : curve_formats) {
    const std::string plain = to_text(document, format);
    const std::locale before = std::locale::global(std::locale(std::locale::classic(), new German));
    EXPECT_EQ(to_text(document, format), plain);
    std::locale::global(before);
  }
}

}  // namespace
}  // namespace batten::testing
