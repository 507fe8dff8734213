#!/usr/bin/env bash
# Imports every FBX, COLLADA, glTF and BVH file of Debian's assimp-testmodels. Each must import and verify, or
# be refused in one line for a reason listed here. Exits with 77, skipped, where the package is absent.
#
#   tests/assimp/test_assimp_models.sh BUILD_FOLDER
set -euo pipefail
rotrack=${1:?usage: test_assimp_models.sh BUILD_FOLDER}/rotrack
models=/usr/share/assimp
[[ -d $models/models ]] || exit 77
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

has_node_animation() {
    case ${1,,} in
    *.fbx) grep -qa 'AnimCurve' "$1" && grep -qaE 'KeyValueFloat' "$1" ;;
    *.dae) grep -qa '<channel' "$1" ;;
    *.gltf | *.glb) grep -qaE '"path" *: *"(translation|rotation|scale)"' "$1" ;;
    *.bvh) true ;;
    *) false ;;
    esac
}

# The words that a refusal of this file must hold; nothing if it must import.
reason_for() {
    case $1 in
    */models/glTF/*) echo "glTF 1" ;;
    */RecursiveNodes.gltf) echo "its own ancestor" ;;
    */earthCylindrical.DAE | */teapots.DAE) echo "comma" ;;
    */transparentTest.fbx) echo "header is damaged" ;;
    */AnimatedMorphCube.gltf) echo "only blend shapes" ;;
    *) has_node_animation "$1" || echo "no animation" ;;
    esac
}

imported=0 refused=0 wrong=0
while IFS= read -r -d '' file; do
    reason=$(reason_for "$file")
    status=0
    "$rotrack" import "$file" -o "$scratch/out.rtk" >/dev/null 2>"$scratch/log" || status=$?
    if [[ $status == 0 && -z $reason ]] && "$rotrack" verify "$file" "$scratch/out.rtk" >"$scratch/log" 2>&1; then
        imported=$((imported + 1))
    elif [[ $status == 1 && -n $reason && $(grep -cvE 'warning:|note:' "$scratch/log") == 1 ]] &&
        grep -qF "$reason" "$scratch/log"; then
        refused=$((refused + 1))
    else
        wrong=$((wrong + 1))
        echo "$file: exit status $status, expected ${reason:-an import}: $(cat "$scratch/log")"
    fi
done < <(find "$models" \( -iname invalid -o -iname '*fuzz*' \) -prune -o -type f -regextype posix-extended \
    -iregex '.*\.(fbx|dae|zae|gltf|glb|bvh)' -print0 | sort -z)

echo "$imported imported and verified, $refused refused for a true reason, $wrong wrong"
((imported > 0 && wrong == 0))
