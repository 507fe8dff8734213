#!/usr/bin/env bash
# Installs missing packages, builds rotrack in build/, imports a sample and plays it.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/install-packages.sh build
scripts/build.sh build -DROTRACK_SAMPLES=ON -- rotrack rotrack-sample-play

show() {
    printf '\n$ %s\n' "$*"
    "$@"
}

show build/rotrack import samples/assets/character.fbx -o build/character.rtk --tracks trs
show build/rotrack info build/character.rtk
show build/rotrack verify samples/assets/character.fbx build/character.rtk
show build/rotrack-sample-play build/character.rtk
