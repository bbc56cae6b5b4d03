#!/usr/bin/env bash
# Builds the benchmarks and prints how eikopack compares with its peers. Run it on an idle machine.
set -euo pipefail
cd "$(dirname "$0")/../.."

apps/install-packages.sh libbenchmark-dev python3-numpy python3-scipy python3-scikit-fmm
apps/build.sh -DEIKOPACK_BUILD_BENCHMARKS=ON eikopack_cli marching_benchmark cgal_benchmark packing_benchmark >&2
OPENBLAS_NUM_THREADS=1 /usr/bin/python3 -B apps/benchmarks/compare.py build/bin
