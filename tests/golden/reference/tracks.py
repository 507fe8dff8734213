"""Time, keys and the raw profile of docs/format.md."""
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
