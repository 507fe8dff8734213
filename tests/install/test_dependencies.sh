#!/usr/bin/env bash
# Dependencies are found without pkg-config, and a copy in a prefix of its own goes before the system's.
# shellcheck source=tests/install/common.sh
source "$(dirname "$0")/common.sh" "$1"

configure() {
    cmake -S "$root" -B "$1" -G Ninja -DROTRACK_TESTS=OFF -DROTRACK_BENCH=OFF -DCMAKE_BUILD_TYPE=Debug "${@:2}"
}

# expect_own_minizip FOLDER: both the header and the library are those of the prefix.
expect_own_minizip() {
    ninja -C "$1" CMakeFiles/rotrack_import_objects.dir/src/formats/collada/zae.c.o
    [[ $(ninja -C "$1" -t deps) == *"$own/include/minizip/unzip.h"* ]] || fail "$1 takes another minizip's header"
    [[ $(ninja -C "$1" -t commands rotrack-import) == *"$own/lib/libminizip.a"* ]] || fail "$1 links another minizip"
}

own=$scratch/own
mkdir -p "$own"/{include,lib/pkgconfig,lib/cmake/minizip}
cp -r "$(pkg-config --variable prefix minizip)/include/minizip" "$own/include"
cp "$(pkg-config --variable libdir minizip)/libminizip.a" "$own/lib"

cat >"$own/lib/pkgconfig/minizip.pc" <<END
Name: minizip
Description: A copy
Version: 1
Cflags: -I$own/include/minizip
Libs: -L$own/lib -lminizip
END
PKG_CONFIG_PATH=$own/lib/pkgconfig configure by_module
expect_own_minizip by_module

rm "$own/lib/pkgconfig/minizip.pc"
cat >"$own/lib/cmake/minizip/minizip-config.cmake" <<END
add_library(minizip::minizip STATIC IMPORTED)
set_target_properties(minizip::minizip PROPERTIES
  IMPORTED_LOCATION $own/lib/libminizip.a INTERFACE_INCLUDE_DIRECTORIES $own/include/minizip)
END
configure by_package -DCMAKE_PREFIX_PATH="$own"
expect_own_minizip by_package
grep -q 'foreach(.* minizip' by_package/package/rotrack-config.cmake || fail "the installed package forgets minizip"

configure without_pkg_config -DPKG_CONFIG_EXECUTABLE=false
commands=$(ninja -C without_pkg_config -t commands rotrack-assimp | tail -n 1)
for library in xml2 minizip z deflate assimp cjson meshoptimizer; do
    [[ $commands =~ (-l|/lib)${library}[.\ ] ]] || fail "without pkg-config, $library is not linked"
done
