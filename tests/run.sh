#!/usr/bin/env bash
set -euo pipefail
cd "$(dirname "$0")/.."

usage() {
    cat <<'END'
usage: tests/run.sh [--tools] [--werror] [--sanitize | --cross]

Installs missing packages, builds, and runs the tests.

  --tools     also test with Blender, Chromium and the glTF validator, which are large downloads
  --werror    treat compiler warnings as errors
  --sanitize  build with Clang, ASan and UBSan, in build-sanitize/ instead of build/
  --cross     instead, test for Windows, ARM and WebAssembly and with other compilers, in build-cross/
END
}

tools=false
cross=false
werror=OFF
folder=build
groups=(build test)
options=(-DROTRACK_TESTS=ON -DROTRACK_SAMPLES=ON -DROTRACK_BENCH=ON)
for argument in "$@"; do
    case $argument in
    --tools) tools=true ;;
    --cross) cross=true ;;
    --werror) werror=ON ;;
    --sanitize)
        folder=build-sanitize
        groups+=(sanitize)
        options+=(-DCMAKE_C_COMPILER=clang -DCMAKE_BUILD_TYPE=None -DCMAKE_C_FLAGS=-O1)
        options+=("-DROTRACK_SANITIZE=address,undefined")
        ;;
    -h | --help)
        usage
        exit 0
        ;;
    *)
        usage >&2
        exit 2
        ;;
    esac
done

if $cross; then
    ROTRACK_WERROR=$werror exec tests/cross/run.sh
fi

scripts/install-packages.sh "${groups[@]}"
scripts/build.sh "$folder" "${options[@]}" -DROTRACK_WERROR="$werror"
status=0
ctest --test-dir "$folder" --parallel "$(nproc)" --output-on-failure --no-tests=error --timeout 900 || status=1
if $tools; then
    tests/tools/run.sh "$folder" || status=1
fi
exit "$status"
