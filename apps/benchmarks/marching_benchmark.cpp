#include <benchmark/benchmark.h>

#include "eikopack/marching/field.hpp"
#include "eikopack/mesh/make_mesh.hpp"
#include "peak_memory.hpp"

namespace eikopack {
namespace {

/// One march over the whole of the marching case, on a mesh of about so many vertices.
void march(benchmark::State& state) {
  const Container square = Container::rect(100, 100);
  const Speed speed = Speed::formula("1 + 0.1*y");
  const double size = mesh_size_for(square, state.range(0));
  const Medium medium(make_mesh(square, speed, {.size = size}), speed);
  for ([[maybe_unused]] auto turn : state)
    benchmark::DoNotOptimize(Field::from_point(medium, {37.31, 21.77}));
  const double vertices = medium.mesh().vertices().size();
  state.counters["mesh_size"] = size;
  state.counters["vertices"] = vertices;
  state.counters["bytes_per_vertex"] = peak_memory() / vertices;
}
BENCHMARK(march)->Arg(5'000)->Arg(10'000)->Arg(20'000)->Arg(40'000)->Arg(200'000)->Arg(2'000'000)->Unit(
    benchmark::kMillisecond);

}  // namespace
}  // namespace eikopack

BENCHMARK_MAIN();
