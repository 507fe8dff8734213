#!/usr/bin/env bash
# What is installed: symbols, dependencies, headers, and no trace of where it was built.
# shellcheck source=tests/install/common.sh
source "$(dirname "$0")/common.sh" "$1"

install_and_move

exported_by() {
    nm --dynamic --defined-only --just-symbols "$(installed "$1")" | sort
}

declared_in() {
    (cd "$prefix/include/rotrack" && tr , " " <<<"$1" | xargs grep -ohP '^RTK_API [^(]*\b\Krtk_\w+(?=\()') | sort
}

for pair in runtime:runtime.h math:quat.h,pose.h import:import.h; do
    library=librotrack-${pair%:*}
    expect_equal "exports of $library.so" "$(exported_by "$library.so")" "$(declared_in "${pair#*:}")"
    strays=$(nm --extern-only --defined-only "$(installed "$library.a")" | awk 'NF == 3 && $3 !~ /^rtk_/')
    expect_equal "symbols of $library.a without the prefix" "$strays" ""
done
expect_equal "exports of the plugin" "$(exported_by rotrack-plugin.so)" rtk_plugin_get

for library in librotrack-runtime.so librotrack-math.so; do
    others=$(needed_by "$(installed $library)" | awk '!/^(lib[cm]\.so|ld-linux)/')
    expect_equal "what $library needs beside libc and libm" "$others" ""
done
for file in "$prefix/bin/rotrack" "$(installed librotrack-import.so)" "$(installed rotrack-plugin.so)"; do
    [[ $(needed_by "$file") != *assimp* ]] || fail "$file links Assimp"
done

expect_equal "installed headers" "$(ls "$prefix/include/rotrack")" "$(ls "$root/include/rotrack")"
for header in "$prefix"/include/rotrack/*; do
    echo "#include <rotrack/${header##*/}>" >alone.h
    flags=(-I "$prefix/include" -Wall -Wextra -Wpedantic -Werror -fsyntax-only)
    "${CC:-cc}" -std=c99 "${flags[@]}" -x c alone.h
    "${CXX:-c++}" -std=c++11 "${flags[@]}" -x c++ alone.h
done

installed __init__.py >/dev/null # the Blender add-on
installed rotrack_runtime.c >/dev/null

# The manual's commands name the samples by paths from the folder above it.
manual=$(dirname "$(installed install.md)")/..
while read -r sample; do
    [[ -e $manual/$sample ]] || fail "the manual refers to $sample, which is not installed"
done < <(grep -rohE '\bsamples/[A-Za-z0-9_/.]*[a-z]' --include '*.md' "$manual" | grep -v run.sh | sort -u)
"$prefix/bin/rotrack" import "$manual/samples/assets/character.fbx" -o character.rtk --quiet

# Debug information, which rightly names the sources, is stripped first.
find "$prefix" -type f \( -name '*.a' -o -name '*.so*' -o -name rotrack -o -name rotrack-assimp \) \
    -exec strip --strip-debug {} +
traces=$(grep -rlF -e "$root/src" -e "$root/include" -e "$root/plugin" -e "$build" -e "$scratch" "$prefix" || true)
expect_equal "files that name the checkout, the build or the first prefix" "$traces" ""
