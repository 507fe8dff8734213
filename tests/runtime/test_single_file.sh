#!/usr/bin/env bash
# The runtime's one .c and one .h, built the ways that hosts build them, play the golden files as the library does.
# shellcheck source=tests/support/script.sh
source "$(dirname "$0")/../support/script.sh"
cp "$build"/single_file/rotrack_runtime.[ch] "$root/tests/runtime/host_player.c" .
files=("$root"/tests/golden/*/*.rtk)
strict=(-Wall -Wextra -Wshadow -pedantic -Werror)

# play NAME COMPILER FLAG...: writes the poses to NAME.txt. Only the runtime gets the flags.
play() {
    "${@:2}" -c rotrack_runtime.c -o runtime.o
    cc host_player.o runtime.o -lm -o player
    ./player "${files[@]}" >"$1.txt" || fail "$1 does not play the golden files"
}

same_bits() {
    if command -v "$2" >/dev/null; then
        play "$@"
        cmp -s library.txt "$1.txt" || fail "$1 gives other bits than the library"
    else
        echo "not tried, for want of $2: $1"
    fi
}

# The reference is the library's own sources, with the flags that matter from its build.
mapfile -t sources < <(find "$root/src/runtime" -name '*.c')
cc -std=c11 -O1 -I. -c host_player.c
cc -std=c11 -ffp-contract=off -DRTK_SIMD_NONE -I"$root/src" -I"$root/include" host_player.o "${sources[@]}" -lm -o library
./library "${files[@]}" >library.txt

# On a processor with fused multiply-add, -march=native lets GCC use it everywhere.
same_bits "GCC with fast maths" gcc -O2 -march=native -ffast-math "${strict[@]}"
same_bits "GCC as C++" g++ -x c++ -fno-exceptions -std=c++20 -O0 "${strict[@]}"
same_bits "Clang as C++" clang++ -x c++ -fno-exceptions -std=c++20 -O1 -march=native -DRTK_SIMD_SSE4_AT_MOST "${strict[@]}"
same_bits "Clang as older C++" clang++ -x c++ -fno-exceptions -std=c++11 -DRTK_SIMD_NONE
same_bits "tcc" tcc -Wall -Werror

# Clang heeds no request not to fuse under fast maths. The poses must stay right, and the checks for NaN alive.
if command -v clang >/dev/null; then
    play fast clang -O2 -march=native -ffast-math "${strict[@]}"
    paste library.txt fast.txt | awk '!(($1 - $2) ^ 2 <= 1e-12 * (1 + $1 * $1)) || /nan/ { exit 1 }' ||
        fail "Clang with fast maths gives other poses"
fi
