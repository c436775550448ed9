#include "cli/parser.hpp"

#include <CLI/CLI.hpp>

#include <cmath>
#include <limits>

#include "read/numbers.hpp"
#include "support/strings.hpp"

namespace batten::cli {
namespace {

constexpr std::size_t most_rows = 10'000'000;

}  // namespace

double number_for(std::string_view option, std::string_view text) {
  const std::optional<double> value = parse_number(trim(text));
  if (!value) throw InvalidInput(fmt::format("{}: \"{}\" is not a number", option, text));
  return *value;
}

std::size_t count_for(std::string_view option, std::string_view text) {
  const double value = number_for(option, text);
  if (!(value >= 0 && value <= std::numeric_limits<int>::max()) || value != std::floor(value)) {
    throw InvalidInput(
        fmt::format("{}: {} is not a whole number from 0 to 2 billion", option, text));
  }
  return static_cast<std::size_t>(value);
}

std::vector<std::string> split_list(std::string_view text) {
  std::vector<std::string> items(1);
  for (const char c : text)
    c == ',' ? static_cast<void>(items.emplace_back()) : items.back().push_back(c);
  return items;
}

void Command::files(const std::string& name, std::vector<std::string>& target, bool several,
                    const std::string& help) {
  app_->add_option(name, target, help)->required()->expected(1, several ? -1 : 1)->type_name("");
}

void Command::flag(const std::string& name, std::function<void()> set, const std::string& help) {
  app_->add_flag_callback(name, std::move(set), help)->group(group_);
}

void Command::option(const std::string& name, const std::string& value_name, const Setter& set,
                     const std::string& help, bool repeats) {
  app_->add_option(name)
      ->description(help)
      ->each(set)
      ->type_name(value_name)
      ->group(group_)
      ->multi_option_policy(repeats ? CLI::MultiOptionPolicy::TakeAll
                                    : CLI::MultiOptionPolicy::Throw);
}

void Command::exclusive(const std::vector<std::string>& names) {
  for (std::size_t i = 1; i < names.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) app_->get_option(names[i])->excludes(names[j]);
  }
}

void Command::numbers(const std::string& name, const std::string& value_name,
                      std::vector<double>& target, const std::string& help) {
  const auto set = [&target, name](const std::string& text) {
    for (const std::string& item : split_list(text)) target.push_back(number_for(name, item));
  };
  option(name, value_name, set, help, true);
}

void Command::rows(const std::string& name, std::vector<std::size_t>& target,
                   const std::string& help) {
  const auto set = [&target, name](const std::string& text) {
    for (const std::string& item : split_list(text)) {
      const std::size_t dash = item.find('-', 1);
      const std::size_t first = count_for(name, item.substr(0, dash));
      const std::size_t last =
          dash == std::string::npos ? first : count_for(name, item.substr(dash + 1));
      if (first == 0 || last < first || target.size() + last - first > most_rows) {
        throw InvalidInput(
            fmt::format("{}: {} is not a row or a range of rows, counted from 1", name, item));
      }
      for (std::size_t row = first; row <= last; ++row) target.push_back(row - 1);
    }
  };
  option(name, "ROWS", set, help, true);
}

void Command::paths(const std::string& name, std::vector<std::string>& target,
                    const std::string& help) {
  option(name, "OUT", [&target](const std::string& text) { target.push_back(text); }, help, true);
}

Parser::Parser(const std::string& description)
    : app_(std::make_unique<CLI::App>(description, "batten")) {
  app_->set_version_flag("--version", "batten " BATTEN_VERSION);
  app_->require_subcommand(0, 1);
}

Parser::~Parser() = default;

Command Parser::command(const std::string& name, std::function<void()> action,
                        const std::string& help) {
  return Command(*app_->add_subcommand(name, help)->final_callback(std::move(action)));
}

void Parser::run(int argc, const char* const* argv) {
  try {
    app_->parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    if (error.get_exit_code() != 0)
      throw InvalidInput(fmt::format("{} (see --help)", error.what()));
    app_->exit(error);
    return;
  }
  if (app_->get_subcommands().empty()) throw InvalidInput("name a command\n\n" + app_->help());
}

}  // namespace batten::cli
