#!/usr/bin/env bash
# rotrack_add_animations imports just what has changed, whatever the paths.
# shellcheck source=tests/install/common.sh
source "$(dirname "$0")/common.sh" "$1"

install_and_move
project="$scratch/my game"
mkdir -p "$project/art/sub folder"
cp turn.* "$project/art/sub folder"
# shellcheck disable=SC2016 # the dollar is part of the name
odd=('-dash' 'hüpfen é' "it's (50% & more)" 'cost $5' 'take #2' 'a[1].v2' 'x=1,y+{2}@~!')
for name in "${odd[@]}"; do
    cp "$root/samples/assets/sheared_rig.dae" "$project/art/$name.dae"
done
echo 'precision = 1mm' >"$project/clip settings.ini"
cat >"$project/CMakeLists.txt" <<'END'
cmake_minimum_required(VERSION 3.21)
project(game NONE)
find_package(rotrack REQUIRED PATHS "${PREFIX}/lib/cmake" "${PREFIX}/lib64/cmake")
set(PROFILE runtime CACHE STRING "")
file(GLOB_RECURSE sources CONFIGURE_DEPENDS art/*.dae art/*.gltf)
rotrack_add_animations(animations SOURCES ${sources} BASE_DIR art OUTPUT_DIR "game data"
                       SETTINGS "clip settings.ini" OPTIONS --profile ${PROFILE} OUTPUTS_VARIABLE outputs)
list(LENGTH outputs count)
file(WRITE "${CMAKE_BINARY_DIR}/count" ${count})
END
cmake -S "$project" -B out -G Ninja -DPREFIX="$prefix"

# expect_imports COUNT WHY
expect_imports() {
    local log
    log=$(ninja -C out -v) || fail "$2: $log"
    expect_equal "imports $2" "$(grep -c -e --quiet <<<"$log")" "$1"
}

# File times are coarse: waits until the change is later than every output.
change() {
    touch mark
    until [[ $1 -nt mark ]]; do
        touch "$1"
    done
}

all=$((${#odd[@]} + 1))
expect_imports $all "at first"
expect_equal "outputs" "$(cat out/count) $(find "out/game data" -type f | wc -l)" "$all $all"
expect_turn "$build/rotrack-sample-play" "out/game data/sub folder/turn.rtk"
"$prefix/bin/rotrack" import "$root/samples/assets/sheared_rig.dae" -o expected.rtk --precision 1mm --quiet
expect_imports 0 "with nothing changed"

for name in "${odd[@]}"; do
    cmp "out/game data/${name/\#/_}.rtk" expected.rtk
    change "$project/art/$name.dae"
    expect_imports 1 "after $name changed"
done
change "$project/art/sub folder/turn.bin"
expect_imports 1 "after a glTF's buffer changed"
rm "out/game data/-dash.rtk"
expect_imports 1 "after an output was deleted"
change "$project/clip settings.ini"
expect_imports $all "after the settings changed"
change "$prefix/bin/rotrack"
expect_imports $all "after rotrack changed"
cmake out -DPROFILE=raw
expect_imports $all "after the options changed"

: >"$project/art/broken.dae"
expect_failure "broken.dae" ninja -C out
expect_failure "broken.dae" ninja -C out
rm "$project/art/broken.dae"
expect_imports 0 "after the broken file left"

mkdir "$project/hero"
for name in mesh walk run; do
    cp "$root/samples/assets/sheared_rig.dae" "$project/hero/$name.dae"
done
cat >>"$project/CMakeLists.txt" <<'END'
rotrack_add_animations(merged SOURCES hero/walk.dae hero/run.dae SKELETON hero/mesh.dae MERGE hero.rtk)
rotrack_add_animations(apart SOURCES hero/mesh.dae hero/walk.dae hero/run.dae SKELETON hero/mesh.dae
                       OPTIONS --strict --exclude-nodes tail)
END
expect_imports 3 "for a merge, and for two clips on a skeleton"
"$prefix/bin/rotrack" verify "$project"/hero/{walk,run}.dae out/hero.rtk --skeleton "$project/hero/mesh.dae"
change "$project/hero/run.dae"
expect_imports 2 "after one source of a merge changed"
change "$project/hero/mesh.dae"
expect_imports 3 "after the skeleton changed"

cp turn.gltf "$project/art/-dash.gltf"
expect_failure "would both become" ninja -C out
