#!/usr/bin/env bash
# A CMake project finds a moved installation.
# shellcheck source=tests/install/common.sh
source "$(dirname "$0")/common.sh" "$1"

install_and_move
copy_consumer
cmake -S consumer -B out -G Ninja -DCMAKE_PREFIX_PATH="$prefix"
ninja -C out
run_consumers out

cmake -S "$(installed samples)" -B samples -G Ninja -DCMAKE_PREFIX_PATH="$prefix"
ninja -C samples
expect_turn samples/rotrack-sample-play out/turn.rtk

echo 'find_package(rotrack REQUIRED COMPONENTS renderer)' >>consumer/CMakeLists.txt
expect_failure "has no component renderer" cmake out
