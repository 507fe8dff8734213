#!/usr/bin/env bash
# Tests the program in BUILD_DIR with the glTF validator, three.js, Chromium and Blender, installing what is missing.
#
#   tests/tools/run.sh BUILD_DIR
set -euo pipefail
if (($# != 1)) || [[ ! -x $1/rotrack ]]; then
    echo "usage: tests/tools/run.sh BUILD_DIR, a folder that holds a built rotrack" >&2
    exit 2
fi
PATH=$(realpath "$1"):$PATH
cd "$(dirname "$0")"

../../scripts/install-packages.sh tools wasm
./install-node-modules.sh
node --test --test-concurrency=1 --test-reporter=spec ./*.test.js

# Blender gets a folder of its own for the add-on and the preferences.
BLENDER_USER_RESOURCES=$(mktemp -d)
trap 'rm -rf "$BLENDER_USER_RESOURCES"' EXIT
export BLENDER_USER_RESOURCES BLENDER_USER_CONFIG=$BLENDER_USER_RESOURCES BLENDER_USER_SCRIPTS=$BLENDER_USER_RESOURCES
blender --background --factory-startup -noaudio --python-exit-code 1 --python blender/main.py >/dev/null
