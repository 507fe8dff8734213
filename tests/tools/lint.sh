#!/usr/bin/env bash
# Lints the JavaScript, and checks the types of the report's and the three.js package's.
set -euo pipefail
cd "$(dirname "$0")/../.."

tests/tools/install-node-modules.sh
tests/tools/node_modules/.bin/eslint --config tests/tools/eslint.config.js plugin/three src/export tests/cross tests/tools
tests/tools/node_modules/.bin/tsc --project tests/tools
scripts/install-packages.sh wasm
npm run --silent --prefix plugin/three build
