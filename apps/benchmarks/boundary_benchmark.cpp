// How the time and the memory to load and mesh a boundary grow from 10,000 points to 100,000.

#include <benchmark/benchmark.h>
#include <fmt/core.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <numbers>

#include "eikopack/io/read.hpp"
#include "eikopack/mesh/make_mesh.hpp"

namespace {

/// A coast with bays of every size down to a few points.
std::string coast(int points) {
  std::string text = "POLYGON(";
  for (int i = 0; i < points; ++i) {
    const double angle = 2 * std::numbers::pi * i / points;
    double radius = 1;
    for (int waves = 3; waves < points / 4; waves *= 3) radius += 0.3 * std::sin(waves * (angle + 1)) / waves;
    text += fmt::format("{}{} {}", i == 0 ? '(' : ',', radius * std::cos(angle), radius * std::sin(angle));
  }
  return text + "))";
}

struct Cost {
  double seconds = 0;
  double megabytes = 0;
};

/// In a process of its own, whose peak of memory owes nothing to earlier work.
Cost cost_of(int points) {
  const pid_t child = fork();
  if (child == 0) {
    benchmark::DoNotOptimize(eikopack::make_mesh(eikopack::parse_container(coast(points))));
    _exit(0);
  }
  int status = 0;
  rusage usage{};
  if (wait4(child, &status, 0, &usage) != child || status != 0) return {NAN, NAN};
  const auto seconds = [](timeval time) { return time.tv_sec + 1e-6 * time.tv_usec; };
  return {seconds(usage.ru_utime) + seconds(usage.ru_stime), usage.ru_maxrss / 1024.0};
}

void load_and_mesh(benchmark::State& state) {
  for ([[maybe_unused]] auto iteration : state) {
    const Cost small = cost_of(10'000);
    const Cost large = cost_of(100'000);
    state.counters["seconds"] = large.seconds;
    state.counters["megabytes"] = large.megabytes;
    state.counters["time_ratio"] = large.seconds / small.seconds;
    state.counters["memory_ratio"] = large.megabytes / small.megabytes;
  }
}

BENCHMARK(load_and_mesh)->Iterations(1)->Unit(benchmark::kSecond);

}  // namespace

BENCHMARK_MAIN();
