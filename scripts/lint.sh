#!/usr/bin/env bash
# Runs every linter on the whole project, and fails if any did. Needs build/ as tests/run.sh leaves it.
set -euo pipefail
cd "$(dirname "$0")/.."
scripts/install-packages.sh lint

failed=()

# lint PATHSPEC... -- COMMAND...: gives the files that match, new ones too, to xargs with COMMAND.
lint() {
    local pathspecs=()
    while [[ $1 != -- ]]; do
        pathspecs+=("$1")
        shift
    done
    shift
    echo "== $*"
    git ls-files -z --cached --others --exclude-standard -- "${pathspecs[@]}" | xargs -0 "$@" || failed+=("$*")
}

lint '*.[ch]' '*.cpp' -- clang-format --dry-run --Werror
lint '*.sh' .ci/run -- shellcheck --external-sources
lint '*.py' -- flake8 --max-line-length 110
lint '*.py' ':!tests' -- mypy --strict
lint '*.c' ':!*/windows/*' -- -P "$(nproc)" -n 4 clang-tidy --quiet -p build --extra-arg=-fno-caret-diagnostics \
    --extra-arg=-I"$PWD/build/single_file"
lint '*/windows/*.c' -- -P "$(nproc)" -I FILE clang-tidy --quiet FILE -- --target=x86_64-w64-mingw32 -std=c11 \
    -fno-caret-diagnostics -Iinclude -Isrc -Itests -idirafter /usr/include -D_WIN32_WINNT=0x0A00 \
    -D{BUILD_DIR,SHELL_PROGRAM,STAND_IN}='""'
echo "== tests/tools/lint.sh"
tests/tools/lint.sh || failed+=(tests/tools/lint.sh)

if ((${#failed[@]})); then
    printf 'Failed: %s\n' "${failed[@]}" >&2
    exit 1
fi
