"""The sections of docs/format.md."""
import math
import zlib

from extras import Floats, Reference, RootMotion
from fields import Cursor
from tracks import Timeline, Tracks, read_transforms


class Clip:
    def __init__(self, cursor, rest):
        _, self.duration, self.rate, frame_count, step_count = cursor.many("3d2I")
        *_, self.profile, channels = cursor.many("3f2B")
        self.name = cursor.text()
        steps = [cursor.many("dI") for _ in range(step_count)]
        self.timeline = Timeline(self.duration * self.rate, frame_count, steps)
        self.tracks = Tracks(cursor.rest(), self.profile, channels == 2, rest, len(self.timeline.positions))
        self.reference = self.root_motion = self.floats = None

    def sample(self, time):
        """Returns [node][property]."""
        pose = self.tracks.sample(*self.timeline.locate(time * self.rate))
        return self.reference.take_off(pose) if self.reference else pose

    def sample_extras(self, time, float_rests):
        """In a loop: the root motion since time 0, as a rotation and a translation, and then the floats."""
        loops = math.floor(time / self.duration)
        time -= loops * self.duration
        floats = [0] * len(float_rests) if self.reference else list(float_rests)
        for index, value in self.floats.sample(time) if self.floats else ():
            floats[index] = value
        return (self.root_motion.sample(loops, time) if self.root_motion else [0, 0, 0, 1, 0, 0, 0]) + floats


class File:
    def __init__(self, data):
        cursor = Cursor(data)
        magic, major, self.minor, checksum, size = cursor.many("8sHHIQ")
        assert (magic, major, size) == (bytes.fromhex("8952544B0D0A1A0A"), 1, len(data))
        assert checksum == zlib.crc32(data[:12] + data[16:])
        self.clips, self.float_rests, offsets, index, tags = [], [], [], None, set()
        while cursor.at < size:
            offset, tag = cursor.at, cursor.take(4)
            body = Cursor(cursor.take(cursor.one("I")))
            tags.add(tag)
            if tag == b"SKEL":
                self.read_skeleton(body)
            elif tag == b"INDX":
                index = body.many(f"{len(body.data) // 8}Q")
            elif tag == b"CLIP":
                offsets.append(offset)
                self.clips.append(Clip(body, self.rest))
            elif tag == b"fnam":
                self.float_rests = body.many(f"{body.one('I')}f")
            elif tag == b"ADDV":
                self.clips[-1].reference = Reference(body, self.rest)
            elif tag == b"root":
                self.clips[-1].root_motion = RootMotion(body, self.clips[-1], self.up)
            elif tag == b"flts":
                self.clips[-1].floats = Floats(body, self.clips[-1])
            else:
                assert tag[:1].islower(), f"the section {tag} must be understood"
        assert offsets == index
        assert self.minor == bool(tags & {b"fnam", b"ADDV", b"root", b"flts"}), "not the oldest version"

    def read_skeleton(self, cursor):
        _, self.up, *_, count = cursor.many("d2b2BI")
        self.parents, name_offsets = cursor.many(f"{count}i"), cursor.many(f"{count}I")
        self.rest = read_transforms(cursor, count)
        names = cursor.rest()
        self.names = [Cursor(names, offset).text() for offset in name_offsets]
