#!/usr/bin/env bash
# The format pages suffice to read a .rtk: see reference/compare.py.
# shellcheck source=tests/support/script.sh
source "$(dirname "$0")/../support/script.sh" "$1"

python3 -B "$root/tests/golden/reference/compare.py" "$build/rotrack"
