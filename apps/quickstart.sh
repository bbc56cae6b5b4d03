#!/usr/bin/env bash
# Builds the program, packs a harbour with two islands under a variable speed, and draws the result.
set -euo pipefail
cd "$(dirname "$0")/.."

apps/build.sh eikopack_cli
build/bin/eikopack pack --container meshes/harbour.wkt --speed '1 + 0.01*y + 0.3*sin(x/12)' -n 7 -m 12 -k 2 \
  --starts 4 -o build/harbour.json -o build/harbour.svg
echo "The picture is build/harbour.svg"
