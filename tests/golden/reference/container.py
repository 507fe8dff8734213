"""The container, time and raw profile of docs/format.md."""
import zlib

import archive
import packed
from fields import Cursor
from quaternions import lerp, normalise

RUNTIME, ARCHIVE, RAW = 1, 2, 3


def read_transforms(cursor, node_count, others=None):
    """Returns [node][property]. With `others`, only rotations are read."""
    rotations = [cursor.many("4f") for _ in range(node_count)]
    if others:
        return [[rotation, *other[1:]] for rotation, other in zip(rotations, others)]
    translations, scales = [[cursor.many("3f") for _ in range(node_count)] for _ in range(2)]
    return [list(transform) for transform in zip(rotations, translations, scales)]


class Timeline:
    """Every key's position, and which keys come after a jump."""

    def __init__(self, end, frame_count, steps):
        frames = [*range(frame_count - 1), frame_count - 1 if abs(end - (frame_count - 1)) < 1e-6 else end]
        self.frames, self.has_steps = frames, bool(steps)
        self.positions, self.after_jump = [], set()
        key_of_step = dict(steps)
        for position in sorted({*frames, *key_of_step}):
            if position in key_of_step:
                assert key_of_step[position] - len(self.positions) in (0, 1)
                self.positions += [position] * (key_of_step[position] - len(self.positions))
                self.after_jump.add(len(self.positions))
            self.positions.append(position)

    def locate(self, position):
        position = min(max(position, 0), self.frames[-1])
        frame = min(self.frames, key=lambda other: abs(other - position))
        if self.has_steps and abs(frame - position) <= 1e-4 + 6e-8 * position:
            position = frame
        key = max(k for k, other in enumerate(self.positions) if other <= position)
        if key + 1 == len(self.positions) or key + 1 in self.after_jump:
            return key, 0
        return key, (position - self.positions[key]) / (self.positions[key + 1] - self.positions[key])


class Tracks:
    def __init__(self, data, profile, has_trs, rest, key_count):
        self.rest, self.key_count, self.raw_keys = rest, key_count, None
        if profile == RUNTIME:
            self.tracks = packed.read_tracks(data, len(rest), key_count)
        elif profile == ARCHIVE:
            self.tracks = archive.read_tracks(data, len(rest), key_count, has_trs)
        else:
            assert profile == RAW
            cursor = Cursor(data)
            self.raw_keys = [read_transforms(cursor, len(rest), None if has_trs else rest)
                             for _ in range(key_count)]
            assert not cursor.rest()

    def sample(self, key, blend):
        if not self.raw_keys:
            return packed.sample(self.tracks, self.rest, self.key_count, key, blend)
        pose = [[lerp(a, b, blend) for a, b in zip(*pair)]
                for pair in zip(self.raw_keys[key], self.raw_keys[key + (blend > 0)])]
        return [[normalise(rotation), translation, scale] for rotation, translation, scale in pose]


class Clip:
    def __init__(self, cursor, rest):
        _, self.duration, self.rate, frame_count, step_count, *_, profile, channels = cursor.many("3d2I3f2B")
        self.name = cursor.text()
        steps = [cursor.many("dI") for _ in range(step_count)]
        self.timeline = Timeline(self.duration * self.rate, frame_count, steps)
        self.tracks = Tracks(cursor.rest(), profile, channels == 2, rest, len(self.timeline.positions))

    def sample(self, time):
        """Returns [node][property]."""
        return self.tracks.sample(*self.timeline.locate(time * self.rate))


class File:
    def __init__(self, data):
        cursor = Cursor(data)
        magic, major, self.minor, checksum, size = cursor.many("8sHHIQ")
        assert (magic, major, size) == (bytes.fromhex("8952544B0D0A1A0A"), 1, len(data))
        assert checksum == zlib.crc32(data[:12] + data[16:])
        self.clips, offsets, index = [], [], None
        while cursor.at < size:
            offset, tag = cursor.at, cursor.take(4)
            body = Cursor(cursor.take(cursor.one("I")))
            if tag == b"SKEL":
                self.read_skeleton(body)
            elif tag == b"INDX":
                index = body.many(f"{len(body.data) // 8}Q")
            elif tag == b"CLIP":
                offsets.append(offset)
                self.clips.append(Clip(body, self.rest))
            else:
                assert tag[:1].islower(), f"the section {tag} must be understood"
        assert offsets == index

    def read_skeleton(self, cursor):
        *_, count = cursor.many("d2b2BI")
        self.parents, name_offsets = cursor.many(f"{count}i"), cursor.many(f"{count}I")
        self.rest = read_transforms(cursor, count)
        names = cursor.rest()
        self.names = [Cursor(names, offset).text() for offset in name_offsets]
