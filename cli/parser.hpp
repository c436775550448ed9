#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "support/names.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): the name is CLI11's.
namespace CLI {
class App;
}

namespace batten::cli {

// These read the value of an option the same way in every locale, or throw InvalidInput.
double number_for(std::string_view option, std::string_view text);
std::size_t count_for(std::string_view option, std::string_view text);
std::vector<std::string> split_list(std::string_view text);

/// One command, to declare options on. Each stores its value in a target that must outlive parsing.
class Command {
 public:
  using Setter = std::function<void(const std::string& text)>;

  explicit Command(CLI::App& app) : app_(&app) {}

  /// The heading in the help for the options that follow.
  void group(std::string heading) { group_ = std::move(heading); }

  void files(const std::string& name, std::vector<std::string>& target, bool several,
             const std::string& help);
  void flag(const std::string& name, std::function<void()> set, const std::string& help);
  /// An option that may be given several times calls `set` for each.
  void option(const std::string& name, const std::string& value_name, const Setter& set,
              const std::string& help, bool repeats = false);
  void exclusive(const std::vector<std::string>& names);

  void flag(const std::string& name, bool& target, const std::string& help) {
    flag(name, [&target] { target = true; }, help);
  }

  template <class Target>
  void text(const std::string& name, const std::string& value_name, Target& target,
            const std::string& help) {
    option(name, value_name, [&target](const std::string& text) { target = text; }, help);
  }
  template <class Target>
  void number(const std::string& name, const std::string& value_name, Target& target,
              const std::string& help) {
    option(
        name, value_name,
        [&target, name](const std::string& text) { target = number_for(name, text); }, help);
  }
  template <class Target>
  void count(const std::string& name, Target& target, const std::string& help) {
    option(
        name, "N",
        [&target, name](const std::string& text) {
          target = static_cast<Target>(count_for(name, text));
        },
        help);
  }
  template <class Target, class Value, std::size_t Count>
  void choice(const std::string& name, const Names<Value, Count>& names, Target& target,
              const std::string& help) {
    option(
        name, all_of(names),
        [&target, &names, name](const std::string& text) {
          target = value_named(names, name, text);
        },
        help);
  }

  void numbers(const std::string& name, const std::string& value_name, std::vector<double>& target,
               const std::string& help);
  /// Rows such as 1,5,10-12, counted from 1. The target gets them counted from 0.
  void rows(const std::string& name, std::vector<std::size_t>& target, const std::string& help);
  void paths(const std::string& name, std::vector<std::string>& target, const std::string& help);

 private:
  CLI::App* app_;
  std::string group_ = "Options";
};

class Parser {
 public:
  explicit Parser(const std::string& description);
  Parser(const Parser&) = delete;
  Parser& operator=(const Parser&) = delete;
  ~Parser();

  Command command(const std::string& name, std::function<void()> action, const std::string& help);

  /// Runs the command that is named, or prints help. Throws InvalidInput for bad usage.
  void run(int argc, const char* const* argv);

 private:
  std::unique_ptr<CLI::App> app_;
};

}  // namespace batten::cli
