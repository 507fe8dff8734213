"""Holds the format pages true, with a reader that was written from them and shares no code with rotrack.

    compare.py ROTRACK      checks the golden files, the pages' example, and files that ROTRACK writes now
    compare.py FILE.rtk     writes a new golden file's .poses, and its .extras from version 1.1 on
"""
import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import packed
from container import File

ROOT = Path(__file__).resolve().parents[3]
SHARES_OF_DURATION = [0, 0.137, 0.25, 0.5, 0.731, 0.99, 1]
SHARES_IN_LOOPS = [-2.41, -0.2, 0, 0.137, 0.31, 0.55, 0.62, 0.99, 1.01, 7.45]


def assert_near(actual, expected, place):
    assert len(actual) == len(expected), place
    for got, wanted in zip(actual, expected):
        assert abs(got - wanted) <= 2e-6 * max(abs(wanted), 1), f"{place}: {actual} is not {expected}"


def flat(transform):
    return [value for part in transform for value in part]


def check_golden(path):
    file = File(path.read_bytes())
    clips = {clip.name: clip for clip in file.clips}
    lines = path.with_suffix(".poses").read_text().splitlines()
    assert lines, path
    for line in lines:
        clip, time, node, *values = line.split()
        transform = clips[clip].sample(float(time))[file.names.index(node)]
        assert_near(flat(transform), [float(value) for value in values], f"{path}: {clip} {time} {node}")
    for line in path.with_suffix(".extras").read_text().splitlines() if file.minor else ():
        clip, time, *values = line.split()
        assert_near(clips[clip].sample_extras(float(time), file.float_rests), list(map(float, values)),
                    f"{path}: {clip} {time}")


def check_example():
    example = packed.PAGE.read_text(encoding="utf-8").split("### Example")[1].split("```")[1]
    data = bytes(int(word) for line in example.splitlines() for word in re.match(r"[\d ]*", line)[0].split())
    tracks = packed.read_tracks(data + bytes(32), 2, 3)
    assert_near(packed.sample(tracks, [[None]] * 2, 3, 1, 0)[0][0], [0, 0.6, 0, 0.8], "the example")
    assert_near(packed.sample_channels(tracks[1], [0, 2], 1, 0), [1 / 8, 32767 / 32768 / 64, 0, 0.995041],
                "the example")


def check_new_file(rotrack, source, options, path):
    subprocess.run([rotrack, "import", ROOT / source, "-o", path, "--quiet", *options], check=True)
    for clip in File(path.read_bytes()).clips:
        times = [share * clip.duration for share in SHARES_OF_DURATION]
        command = [rotrack, "sample", path, "--json", "--clip", clip.name,
                   "--times", ",".join(map(repr, times))]
        poses = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)["poses"]
        assert len(poses) == len(times)
        for time, pose in zip(times, poses):
            theirs = zip(pose["rotations"], pose["translations"], pose["scales"])
            assert_near(flat(flat(theirs)), flat(flat(clip.sample(time))), f"{source} {options} at {time}")


def check_all(rotrack):
    goldens = sorted((ROOT / "tests" / "golden").glob("*/*.rtk"))
    assert goldens
    for path in goldens:
        check_golden(path)
    check_example()
    with tempfile.TemporaryDirectory() as folder:
        for source in ("samples/assets/character.fbx", "tests/golden/1.0/source.dae"):
            for profile in ("runtime", "archive", "raw"):
                options = ["--tracks", "trs", "--profile", profile]
                check_new_file(rotrack, source, options, Path(folder, "new.rtk"))


def write_lines(path, rows):
    with path.open("x") as out:
        for words, values in rows:
            print(*words, *(f"{value:.8g}" for value in values), file=out)


def write_expected(path):
    file = File(path.read_bytes())

    def moments(shares):
        return [(clip, round(share * clip.duration, 4)) for clip in file.clips for share in shares]

    write_lines(path.with_suffix(".poses"),
                (((clip.name, time, name), flat(transform)) for clip, time in moments(SHARES_OF_DURATION)
                 for name, transform in zip(file.names, clip.sample(time))))
    if file.minor:
        write_lines(path.with_suffix(".extras"),
                    (((clip.name, time), clip.sample_extras(time, file.float_rests))
                     for clip, time in moments(SHARES_IN_LOOPS)))


if __name__ == "__main__":
    if sys.argv[1].endswith(".rtk"):
        write_expected(Path(sys.argv[1]))
    else:
        check_all(sys.argv[1])
