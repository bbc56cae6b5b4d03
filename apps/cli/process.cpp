#include "cli/process.hpp"

#include <unistd.h>

#include <atomic>
#include <csignal>
#include <ctime>

#include "cli/command.hpp"

namespace eikopack::cli {
namespace {

std::atomic<double> start_time;
std::atomic<double> interrupt_time{-1};
std::atomic<bool> deferring;

/// Unlike std::chrono, this may be called from a signal handler.
double now() {
  timespec time{};
  clock_gettime(CLOCK_MONOTONIC, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

void on_interrupt(int /*signal*/) {
  if (!deferring) _exit(interrupted);
  // Programs such as timeout send their signal twice at once.
  double first = -1;
  if (!interrupt_time.compare_exchange_strong(first, now()) && now() - first >= 1) _exit(interrupted);
}

}  // namespace

void prepare_process() {
  start_time = now();
  std::signal(SIGINT, on_interrupt);
  std::signal(SIGTERM, on_interrupt);
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
}

double seconds_since_start() { return now() - start_time; }
void defer_interrupts() { deferring = true; }
bool was_interrupted() { return interrupt_time >= 0; }

}  // namespace eikopack::cli
