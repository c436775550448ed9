#include "cli/progress_bar.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <string>

namespace batten::cli {
namespace {

constexpr std::chrono::milliseconds first_wait(400);
constexpr std::chrono::milliseconds redraw_wait(100);
constexpr int bar_width = 40;

}  // namespace

ProgressBar::ProgressBar(bool quiet)
    : enabled_(!quiet && isatty(STDERR_FILENO) != 0), next_drawing_(Clock::now() + first_wait) {}

ProgressBar::~ProgressBar() {
  if (shown_) static_cast<void>(std::fputs("\r\033[K", stderr));
}

void ProgressBar::advance(double share) {
  if (!enabled_) return;
  const std::scoped_lock guard(lock_);
  done_ = std::clamp(done_ + share, 0.0, 1.0);
  if (Clock::now() < next_drawing_) return;
  next_drawing_ = Clock::now() + redraw_wait;
  shown_ = true;
  fmt::print(stderr, "\r[{:<{}}] {:3.0f}%",
             std::string(static_cast<std::size_t>(done_ * bar_width), '#'), bar_width, 100 * done_);
}

}  // namespace batten::cli
