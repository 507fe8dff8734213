#!/usr/bin/env bash
# Follows docs/characters.md, and holds the sample's skinned vertices to Blender's. Skips that without Blender.
# shellcheck source=tests/support/script.sh
source "$(dirname "$0")/../support/script.sh" "$1"
sample=$build/rotrack-sample-character
cp "$root"/samples/assets/hero/* .
sources=(hero.fbx walk.fbx turn.fbx greet.fbx)

"$build/rotrack" import "${sources[@]}" --merge --settings hero.ini -o hero.rtk --strict
"$build/rotrack" verify "${sources[@]}" hero.rtk --strict
[[ $("$sample" hero.rtk hero.fbx 5) == *"o face"* ]] || fail "the sample printed no face"

"$build/rotrack" import "${sources[@]}" --merge -o plain.rtk --quiet
expect_failure "an additive greet" "$sample" plain.rtk hero.fbx 1
expect_failure "no skinned mesh" "$sample" hero.rtk walk.fbx 1

command -v blender >/dev/null || exit 77
blender --background --factory-startup -noaudio --python-exit-code 1 \
    --python "$root/tests/samples/blender_character.py" -- "$sample" hero.rtk hero.fbx
