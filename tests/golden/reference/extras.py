"""What version 1.1 of docs/format.md adds to a clip: a reference pose, root motion and floats."""
import cmath
import math

from quaternions import lerp, multiply
from tracks import RAW, RUNTIME, Timeline, Tracks

IDENTITY = [[0, 0, 0, 1], [0, 0, 0], [1, 1, 1]]


class Reference:
    def __init__(self, cursor, rest):
        kind = cursor.one("B")
        forms = [[byte >> shift & 3 for shift in (0, 2, 4)] for byte in cursor.take(len(rest))]
        self.pose = [[cursor.many(f"{len(value)}f") if form == 2 else value if form else None
                      for form, value in zip(*node)] for node in zip(forms, rest)]
        assert bool(cursor.text()) == (kind == 3) and not cursor.rest()

    def take_off(self, pose):
        ways = [lambda q, r: multiply([-r[0], -r[1], -r[2], r[3]], q),
                lambda t, r: [x - y for x, y in zip(t, r)],
                lambda s, r: [x / y if y else 1 for x, y in zip(s, r)]]
        return [[way(value, reference) if reference else nothing
                 for way, nothing, value, reference in zip(ways, IDENTITY, *node)]
                for node in zip(pose, self.pose)]


class Scalars:
    def __init__(self, cursor, count, profile, key_count):
        self.heads = [cursor.many("3fB") for _ in range(count)]
        self.keys = [cursor.many(f"{count}f") for _ in range(key_count)] if profile == RAW else None
        if not self.keys:
            self.tracks = Tracks(cursor.rest(), profile, True, [IDENTITY] * math.ceil(count / 3), key_count)
        assert not cursor.rest()

    def sample(self, key, blend):
        numbers = (lerp(self.keys[key], self.keys[key + (blend > 0)], blend) if self.keys
                   else [u for _, translation, _ in self.tracks.sample(key, blend) for u in translation])
        return [min(max(math.floor(u * unit + 0.5) if whole else u * unit, low), high)
                for u, (unit, low, high, whole) in zip(numbers, self.heads)]


class RootMotion:
    """The ground is the complex plane a + bi, and a motion (turn, shift) takes p to p e^(i turn) + shift."""

    def __init__(self, cursor, clip, up):
        _, *pivot = cursor.many("I2f")
        self.pivot, self.end, self.clip, self.up = complex(*pivot), cursor.many("3f"), clip, abs(up) - 1
        self.key_count = len(clip.timeline.positions)
        self.path = Scalars(cursor, 3, RAW if clip.profile == RAW else RUNTIME, self.key_count)

    def point_at(self, key):
        return (0, 0, 0) if key == 0 else self.end if key == self.key_count - 1 else self.path.sample(key, 0)

    def motion_at(self, time):
        key, blend = self.clip.timeline.locate(time * self.clip.rate)
        a, b, turn = (self.path.sample(key, blend) if 0 < key < self.key_count - 2
                      else lerp(self.point_at(key), self.point_at(key + (blend > 0)), blend))
        return turn, self.pivot + complex(a, b) - cmath.rect(1, turn) * self.pivot

    def sample(self, loops, time):
        loop_turn, loop_shift = self.motion_at(self.clip.duration)
        if loops < 0:
            loop_turn, loop_shift = -loop_turn, -loop_shift * cmath.rect(1, -loop_turn)
        turn, shift = self.motion_at(time)
        for _ in range(abs(loops)):
            turn, shift = loop_turn + turn, loop_shift + cmath.rect(1, loop_turn) * shift
        rotation, translation = [0, 0, 0, math.cos(turn / 2)], [0, 0, 0]
        rotation[self.up] = math.sin(turn / 2)
        translation[(self.up + 1) % 3], translation[(self.up + 2) % 3] = shift.real, shift.imag
        return rotation + translation


class Floats:
    def __init__(self, cursor, clip):
        self.rate, frame_count, step_count, _, constant_count, moving_count = cursor.many("d2If2I")
        self.constants = [cursor.many("If") for _ in range(constant_count)]
        self.moving = cursor.many(f"{moving_count}I")
        if self.moving:
            steps = [cursor.many("dI") for _ in range(step_count)]
            self.timeline = Timeline(clip.duration * self.rate, frame_count, steps)
            self.scalars = Scalars(cursor, moving_count, clip.profile, len(self.timeline.positions))
        assert not cursor.rest()

    def sample(self, time):
        """Returns (index, value) for each float that the section lists."""
        values = self.scalars.sample(*self.timeline.locate(time * self.rate)) if self.moving else []
        return [*self.constants, *zip(self.moving, values)]
