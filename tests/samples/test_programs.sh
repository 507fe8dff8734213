#!/usr/bin/env bash
# Runs the sample programs.
# shellcheck source=tests/support/script.sh
source "$(dirname "$0")/../support/script.sh" "$1"
play=$build/rotrack-sample-play
host=("$build/rotrack-sample-host" "$build/rotrack-plugin.so")

# An arm of half a metre turns once in two seconds.
"$build/rotrack-sample-compact-keys" arm.rtk
expect_hand_at 0.5 0 0.5 "$play" arm.rtk
expect_hand_at 1 -0.5 0 "$play" arm.rtk turn hand

[[ $("${host[@]}") == *"profile=runtime    runtime | archive | raw"* ]] || fail "the host lists no options"
for profile in runtime archive raw; do
    "${host[@]}" turn.gltf plugin.rtk profile=$profile strict
    "$build/rotrack" import turn.gltf -o program.rtk --profile $profile --quiet
    cmp plugin.rtk program.rtk
    expect_turn "$play" plugin.rtk
done
expect_hand_at 1.5 0.70711 0.70711 "$play" plugin.rtk # the clip loops

expect_failure "missing.fbx" "${host[@]}" missing.fbx out.rtk
expect_failure "profile" "${host[@]}" turn.gltf out.rtk profile=tiny
expect_failure "no such clip" "$play" arm.rtk walk
expect_failure "no such node" "$play" arm.rtk turn foot
expect_failure "turn.gltf" "$play" turn.gltf
