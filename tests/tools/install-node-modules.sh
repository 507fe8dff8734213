#!/usr/bin/env bash
# Installs Node.js if there is none, and the pinned packages of the tests and of the three.js package.
set -euo pipefail
cd "$(dirname "$0")"

# Some builds of Node.js bring their own npm, and conflict with Debian's.
command -v npm >/dev/null || ../../scripts/install-packages.sh node
for folder in . ../../plugin/three; do
    if [[ ! $folder/node_modules/.package-lock.json -nt $folder/package-lock.json ]]; then
        (cd "$folder" && npm ci --ignore-scripts --no-audit --no-fund)
    fi
done
