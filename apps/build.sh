#!/usr/bin/env bash
# Builds the named targets, or all, in build/. Arguments that start with -D go to CMake.
set -euo pipefail
cd "$(dirname "$0")/.."

options=()
targets=()
for argument in "$@"; do
  if [[ $argument == -D* ]]; then options+=("$argument"); else targets+=(--target "$argument"); fi
done

apps/install-packages.sh
# A build folder that is already there keeps its generator.
[[ -f build/CMakeCache.txt ]] || options+=(-G Ninja)
cmake -S . -B build --log-level=WARNING "${options[@]}"
cmake --build build --parallel "$(nproc)" "${targets[@]}"
