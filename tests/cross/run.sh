#!/usr/bin/env bash
# Builds the runtime and the maths library for other platforms and with other compilers, and runs what can be run.
#
#   tests/cross/run.sh [PLATFORM...]     default: all of them
# shellcheck disable=SC2317 # check_PLATFORM is called by its name
set -euo pipefail
cd "$(dirname "$0")/../.."
root=$PWD
top=$root/build-cross
all_platforms=(mingw aarch64 wasm32 wasm32_scalar clang_cl tcc apple)

export WINEPREFIX=$top/wine WINEDEBUG=-all WINEDLLOVERRIDES="mscoree,mshtml=" LC_ALL=C.UTF-8
node=(node --no-warnings "$root/tests/cross/wasi.mjs")
wasm32=(--toolchain "$root/cmake/toolchains/wasm32.cmake" -DCMAKE_CROSSCOMPILING_EMULATOR="$(IFS=';' && echo "${node[*]}")")
goldens=("$root"/tests/golden/*/*.rtk)

fail() {
    echo "FAILED: $*" >&2
    exit 1
}

# build CMAKE_OPTION... [-- TARGET...]
build() {
    scripts/build.sh "$folder" -Wno-dev --no-warn-unused-cli --log-level=WARNING -DCMAKE_PREFIX_PATH="$top/headers" \
        -DROTRACK_RUNTIME_ONLY=ON -DROTRACK_MATH=ON -DROTRACK_WERROR="${ROTRACK_WERROR:-OFF}" "$@" >"$folder.log" 2>&1 || {
        cat "$folder.log"
        fail "the build"
    }
}

# build_and_test SUITES CMAKE_OPTION...: SUITES is a regular expression.
build_and_test() {
    local targets
    build -DROTRACK_TESTS=ON "${@:2}" -- rotrack-sample-play rotrack-runtime-static rotrack-math-static
    mapfile -t targets < <(ctest --test-dir "$folder" -N -R "$1" | awk '$1 == "Test" && $2 ~ /^#/ { print "test_" $3 }')
    build -- "${targets[@]}"
    ctest --test-dir "$folder" -R "$1" --parallel "$(nproc)" --output-on-failure --no-tests=error --timeout 900
}

# link_digest LIBRARY COMPILER...: as a user's program, against the library that was built.
link_digest() {
    "${@:2}" -I include tests/cross/pose_digest.c "$folder/$1" -lm -o "$folder/digest.exe"
}

# expect_native_bits [EMULATOR...]
expect_native_bits() {
    "$@" "$folder/digest.exe" "${goldens[@]}" | tr -d '\r' | diff "$top/native.digest" - ||
        fail "the poses differ from this machine's"
    echo "The poses of ${#goldens[@]} golden files have the same bits as on this machine."
}

# expect_exports SUFFIX LISTER: each library exports just what its headers declare.
expect_exports() {
    local pair
    for pair in runtime:runtime.h "math:quat.h pose.h"; do
        (cd include/rotrack && xargs grep -ohP '^RTK_API [^(]*\b\Krtk_\w+(?=\()' <<<"${pair#*:}") | sort |
            diff - <("$2" "$folder"/*rotrack-"${pair%:*}$1" | sort) || fail "the exports of ${pair%:*}"
    done
}

dll_exports() {
    llvm-readobj --coff-exports "$1" | awk '$1 == "Name:" && NF == 2 { print $2 }'
}

dylib_exports() {
    llvm-nm --extern-only --defined-only "$1" | awk '{ print substr($3, 2) }'
}

# A server that stays saves seconds at each start. It belongs to WINEPREFIX alone.
start_wine() {
    mkdir -p "$WINEPREFIX"
    trap 'wineserver --kill || true' EXIT
    wineserver --persistent=60 </dev/null >/dev/null 2>&1 || true
    wineboot </dev/null >/dev/null 2>&1
}

check_native() {
    build -DROTRACK_SIMD=none -- rotrack-runtime-static
    link_digest librotrack-runtime.a cc
    "$folder/digest.exe" "${goldens[@]}" >"$top/native.digest"
}

check_mingw() {
    start_wine
    build_and_test '^(golden|platform|encode|runtime|math)_' --toolchain "$root/cmake/toolchains/mingw.cmake"
    build -- rotrack-math
    expect_exports .dll dll_exports
    link_digest librotrack-runtime.dll.a x86_64-w64-mingw32-gcc
    expect_native_bits wine
}

check_aarch64() {
    build_and_test '^(golden|runtime)_' --toolchain "$root/cmake/toolchains/aarch64.cmake"
    link_digest librotrack-runtime.a aarch64-linux-gnu-gcc -static
    expect_native_bits qemu-aarch64
}

check_wasm32() {
    build_and_test '^(golden|runtime)_' "${wasm32[@]}"
    link_digest librotrack-runtime.a clang --target=wasm32-wasi
    expect_native_bits "${node[@]}"
}

check_wasm32_scalar() {
    build_and_test '^(golden|runtime_kernels)' "${wasm32[@]}" -DROTRACK_SIMD=none
    link_digest librotrack-runtime.a clang --target=wasm32-wasi
    expect_native_bits "${node[@]}"
}

# The host's fast maths must lose to rotrack's own flags.
check_clang_cl() {
    local library
    start_wine
    CFLAGS=/fp:fast build --toolchain "$root/tests/cross/clang-cl.cmake" -DROTRACK_SAMPLES=OFF
    expect_exports .dll dll_exports
    for library in runtime math; do
        [[ $(llvm-objdump -d "$folder/rotrack-$library.dll") == *%ymm* ]] || fail "$library has no AVX2"
    done
    link_digest rotrack-runtime.dll x86_64-w64-mingw32-gcc
    expect_native_bits wine
}

check_tcc() {
    build -DCMAKE_C_COMPILER=tcc
    link_digest librotrack-runtime.a tcc
    expect_native_bits
}

check_apple() {
    mkdir -p "$folder"
    llvm-ar --format=darwin rc "$folder/libm.a" # on macOS, a part of the C library
    LDFLAGS="-L$folder" build --toolchain "$root/tests/cross/apple.cmake" -DROTRACK_SAMPLES=OFF
    expect_exports .dylib dylib_exports
}

platforms=("${@:-${all_platforms[@]}}")
for platform in "${platforms[@]}"; do
    [[ " ${all_platforms[*]} " == *" $platform "* ]] || fail "'$platform' is none of: ${all_platforms[*]}"
done
scripts/install-packages.sh cross

# These headers are the same for every platform. The rest of /usr/include must stay out.
mkdir -p "$top/headers/include"
ln -sf /usr/include/{cglm,check.h,check_stdint.h} "$top/headers/include"

results=()
status=0
for platform in native "${platforms[@]}"; do
    printf '\n== %s\n' "$platform"
    folder=$top/$platform
    start=$SECONDS
    # In the background, since a shell whose status is tested ignores -e.
    "check_$platform" &
    if wait $!; then
        results+=("passed in $((SECONDS - start)) s: $platform")
    else
        [[ $platform != native ]] || exit 1
        results+=("FAILED: $platform")
        status=1
    fi
done
printf '%s\n' "${results[@]}"
exit "$status"
