#!/usr/bin/env bash
# rotrack-bench prints what its readers rely on. No time is judged, and `scale` is left out for its length.
# shellcheck source=tests/support/script.sh
source "$(dirname "$0")/../support/script.sh"
bench=$build/rotrack-bench
cp "$root/samples/assets/sheared_rig.dae" rig.dae

# cell ROW COLUMN: from the table on standard input, counting the label as column 1.
cell() {
    awk -F ' *[|] *' -v row="$1" -v column="$2" '$2 == row { print $(column + 1); exit }'
}

"$bench" sample "$root/samples/assets/character.fbx" >sample.txt
[[ $(tail -n 1 sample.txt) =~ ^ratio\ [0-9]+\.[0-9]+$ ]] || fail "sample does not end with its ratio"
expect_equal "the walk's frames" "$(cell "character.fbx walk" 3 <sample.txt)" 33

for mode in unpack encode import; do
    [[ $("$bench" "$mode" rig.dae | cell rig.dae 2) =~ ^[0-9.]+$ ]] || fail "$mode has no row for the clip"
done
expect_equal "libelea's largest step" "$("$bench" stability | cell "entries off by 0.1" 5)" 0.100
[[ $("$bench" convert | cell "shear up to 0.3" 6) == 0.000* ]] || fail "convert finds libelea inaccurate"

# A peer counts only for the same clip, precision, nodes and frames.
bytes=$("$bench" size --precision 1mm rig.dae | cell rig.dae 2)
printf 'clip\tprecision_mm\tnodes\tframes\tacl_bytes\tacl_error_mm\n' >peers.tsv
printf 'rig\t%s\t9\t%s\t%s\t1\n' 1 61 $((4 * bytes)) 0.1 62 1000 >>peers.tsv
expect_equal "bytes over ACL's" "$("$bench" size --precision 1mm rig.dae | cell rig.dae 5)" 0.250
expect_equal "another clip's peer" "$("$bench" size --plot plot.svg rig.dae | cell rig.dae 5)" -
expect_equal "lines in the plot" "$(grep -c '<polyline' plot.svg)" 4

# A whole character's peer is found by its file and clip, and never stands for rotations alone.
bytes=$("$build/rotrack" import rig.dae -o rig.rtk --tracks trs --json | grep -o '"bytes": [0-9]*' | tail -n 1 | tr -dc 0-9)
printf 'file\tclip\tnodes\tacl_bytes\n' >peers.tsv
printf '%s\t%s\t9\t%s\n' ../rig.dae default $((2 * bytes)) rig.dae other 1 big_rig.dae default 1 >>peers.tsv
"$bench" characters rig.dae >characters.txt
expect_equal "a character's bytes over ACL's" "$(cell rig.dae 7 <characters.txt)" 0.50
expect_equal "a character's peer for rotations" "$("$bench" size rig.dae | cell rig.dae 5)" -
for column in 4 8 11 13; do
    [[ $(tail -n 6 characters.txt | cell rig.dae $column) =~ ^[0-9]+$ ]] || fail "no time in column $column"
done

expect_failure "no such mode" "$bench" smaple
expect_failure "missing.fbx" "$bench" sample missing.fbx
expect_failure "cannot be started" "$bench" import --fbx2gltf ./absent "$root/samples/assets/character.fbx"
