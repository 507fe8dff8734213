"""The runtime profile of docs/format-packed.md."""
import math
import re
from dataclasses import dataclass, field
from pathlib import Path

from fields import Cursor, bit_fields, signed
from quaternions import lerp, multiply, normalise, squared_length

PAGE = Path(__file__).resolve().parents[3] / "docs" / "format-packed.md"
ROTATION, TRANSLATION, SCALE = range(3)
PROPERTY_OF_FORM = [ROTATION] * 3 + [TRANSLATION, SCALE] + [ROTATION] * 2 + [TRANSLATION, SCALE]
CONSTANT_TYPES = ["4b", "4h", "4f", "3f", "3f"]

# Taken from the page itself, so that a misprint there fails the test.
BIT_ALLOCATIONS = [[int(digit, 16) for digit in word]
                   for word in re.findall(r"(?<= )[0-9A-E]{15}\b", PAGE.read_text(encoding="utf-8"))]
assert len(BIT_ALLOCATIONS) == 128


@dataclass
class Track:
    form: int
    node: int
    constant: list = None
    centre: list = None
    quantiser_codes: list = field(default_factory=list)  # one a channel
    anchors: list = field(default_factory=list)  # [anchor][channel]
    segments: list = field(default_factory=list)  # (is plain, scale code, [channel][field from 1 on])

    @property
    def channel_count(self):
        return 4 if self.form == 5 else 3


def anchor_keys(key_count):
    last = key_count - 1
    segments = math.ceil(last / 16)
    return [min(a * math.ceil(last / segments), last) for a in range(segments + 1)] if last else [0]


def bundle_nodes(node_count):
    return [range(first, min(first + 255, node_count)) for first in range(0, node_count, 255)]


def rows_of(moving):
    """Yields each row's channel number and tracks."""
    for wanted in (ROTATION, TRANSLATION, SCALE):
        tracks = [track for track in moving if PROPERTY_OF_FORM[track.form] == wanted]
        for first in range(0, len(tracks), 8):
            for channel in range(4):
                row = [track for track in tracks[first:first + 8] if channel < track.channel_count]
                if row:
                    yield channel, row


def record_places(code):
    if code >= 128:
        return [(k * (code - 128), code - 128) for k in range(15)]
    places, at = [], 0
    for k, width in enumerate(BIT_ALLOCATIONS[code], 1):
        if k == 9 or at % 8 + width > 16:
            at += -at % 8
        places.append((at, width))
        at += width
    return places


def read_segment(cursor, moving):
    scale_codes, codes = cursor.take(len(moving)), cursor.take(len(moving))
    for track, scale_code, code in zip(moving, scale_codes, codes):
        places = record_places(code)
        size = math.ceil(sum(places[-1]) / 8)
        records = [bit_fields(cursor.take(size), places) for _ in range(track.channel_count)]
        track.segments.append((code >= 128, scale_code, records))


def read_bundle(cursor, first_node, segment_count):
    start = cursor.at
    size, anchor_size, *counts = cursor.many("IH9B")
    tracks = [Track(form, first_node + node) for form in range(9) for node in cursor.take(counts[form])]
    moving = [track for track in tracks if track.form >= 5]
    for track in tracks:
        if track.form < 5:
            track.constant = cursor.many(CONSTANT_TYPES[track.form])
        elif track.form < 7:
            track.centre = cursor.many("4b")
    rows = [row for _, row in rows_of(moving)]
    for row in rows:
        for track in row:
            track.quantiser_codes.append(cursor.one("B"))
    widths = cursor.take(len(rows))
    offsets = cursor.many(f"{segment_count if moving else 0}I")
    for _ in range(segment_count + 1):
        anchor_start = cursor.at
        for track in moving:
            track.anchors.append([])
        for row, width in zip(rows, widths):
            data = cursor.take(math.ceil(len(row) * width / 8))
            for track, value in zip(row, bit_fields(data, [(i * width, width) for i in range(len(row))])):
                track.anchors[-1].append(value)
        assert cursor.at - anchor_start == anchor_size
    for offset in offsets:
        assert cursor.at - start == offset
        read_segment(cursor, moving)
    assert cursor.at - start == size
    return tracks


def read_tracks(data, node_count, key_count):
    cursor = Cursor(data)
    segment_count = len(anchor_keys(key_count)) - 1
    tracks = [track for nodes in bundle_nodes(node_count)
              for track in read_bundle(cursor, nodes[0], segment_count)]
    assert cursor.rest() == bytes(32)
    return tracks


def power(code):
    return (1 + code % 4 / 4) * 2.0 ** (code // 4 - 48)


def quantiser_steps(track):
    if PROPERTY_OF_FORM[track.form] == ROTATION:
        return [power(code) for code in track.quantiser_codes]
    return [2.0 ** (code - 127) if code else 0 for code in track.quantiser_codes]


def basis(j, k, span):
    value = 32767 * math.sin(math.pi * j * k / span)
    # Halves are exact in mathematics, but the sine of 30 degrees is not in floating point.
    return int(math.copysign(math.floor(abs(value) + 0.5 + 1e-9), value))


def with_fourth(track, channels):
    return channels + [max(1 - 5 * squared_length(channels) / 16, -1)] if track.form == 6 else channels


def sample_channels(track, keys, key, blend):
    steps = quantiser_steps(track)
    if key == keys[-1]:
        return with_fourth(track, [anchor * step for anchor, step in zip(track.anchors[-1], steps)])
    segment = max(a for a, anchor_key in enumerate(keys) if anchor_key <= key)
    j, span = key - keys[segment], keys[segment + 1] - keys[segment]
    is_plain, scale_code, records = track.segments[segment]
    channels = list(zip(track.anchors[segment], track.anchors[segment + 1], records, steps))
    scale = power(scale_code)
    if is_plain:
        start, end = [with_fourth(track, [(a if i == 0 else b if i == span else a + f[i - 1] * scale) * step
                                          for a, b, f, step in channels]) for i in (j, j + 1)]
        stretch = math.sqrt(squared_length(start) / (squared_length(end) + 2 ** -30)) if track.centre else 1
        return lerp(start, [value * stretch for value in end], blend)
    share = math.floor(32768 * blend)

    def part(x):
        return (x * share + 16384) >> 15

    weights = [basis(j, k, span) - part(basis(j, k, span)) + part(basis(j + 1, k, span))
               for k in range(1, span)]
    return with_fourth(track, [
        (a + (b - a) * (j + share / 32768) / span
         + signed(sum(x * weight for x, weight in zip(f, weights)), 32) * scale / 32768) * step
        for a, b, f, step in channels])


def sample(tracks, rest, key_count, key, blend):
    """Returns [node][property]."""
    pose = [list(transform) for transform in rest]
    keys = anchor_keys(key_count)
    for track in tracks:
        value = track.constant or sample_channels(track, keys, key, blend)
        if track.centre:
            value = normalise(multiply(track.centre, value))
        elif track.form < 2:
            value = normalise(value)
        pose[track.node][PROPERTY_OF_FORM[track.form]] = value
    return pose
