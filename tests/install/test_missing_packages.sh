#!/usr/bin/env bash
# What can be built when packages are missing.
# shellcheck source=tests/install/common.sh
source "$(dirname "$0")/common.sh" "$1"

# The runtime alone, where no library is to be found.
bare=(-G Ninja -DCMAKE_DISABLE_FIND_PACKAGE_PkgConfig=ON -DCMAKE_BUILD_TYPE=Debug -DCMAKE_FIND_ROOT_PATH="$scratch"
    -DCMAKE_FIND_ROOT_PATH_MODE_{INCLUDE,LIBRARY,PACKAGE}"=ONLY")
expect_failure -DROTRACK_RUNTIME_ONLY=ON cmake -S "$root" -B refused "${bare[@]}"
cmake -S "$root" -B runtime "${bare[@]}" -DROTRACK_RUNTIME_ONLY=ON
ninja -C runtime -j 2
foreign=$(ninja -C runtime -t deps | awk '/^ .*include\/(assimp|cglm|libxml2|zlib|libdeflate|minizip|cjson)/')
expect_equal "other packages' headers in the runtime" "$foreign" ""

cmake --install runtime --prefix "$prefix"
mkdir game
cp "$root/samples/play.c" turn.* game
cat >game/CMakeLists.txt <<'END'
cmake_minimum_required(VERSION 3.21)
project(game C)
find_package(rotrack REQUIRED COMPONENTS runtime)
add_executable(play play.c)
target_link_libraries(play PRIVATE rotrack::runtime_static)
rotrack_add_animations(animations SOURCES turn.gltf)
END
cmake -S game -B out "${bare[@]}" -DCMAKE_PREFIX_PATH="$prefix" -DROTRACK_PROGRAM="$build/rotrack"
ninja -C out
expect_turn out/play out/turn.rtk

# A plain configuration, without the benchmark's zstd.
mkdir modules
IFS=: read -ra folders < <(pkg-config --variable pc_path pkg-config)
for folder in "${folders[@]}"; do
    find "$folder" -name '*.pc' ! -name libzstd.pc -exec ln -sft modules {} + 2>/dev/null || true
done
PKG_CONFIG_LIBDIR=$scratch/modules cmake -S "$root" -B plain -G Ninja
commands=$(ninja -C plain -t commands)
[[ $commands == *-O3* && $commands == *-ffp-contract=off* ]] || fail "a plain build lacks its flags"
[[ $commands != *-Werror* && $commands != *-march* ]] || fail "a plain build has -Werror or -march"
[[ $commands != *rotrack-bench* ]] || fail "a plain build wants missing packages"
