"""The archive profile of docs/format-packed.md, decoded straight into packed.Track."""
import struct
from types import SimpleNamespace

from entropy import Decoder, even, level, number_model, peaked
from fields import Cursor, divide, signed
from packed import CONSTANT_TYPES, PROPERTY_OF_FORM, Track, anchor_keys, bundle_nodes, rows_of

WEIGHTS = {1: [15, 15, 26, -7, 11, -7, 22, 0, -700],
           2: [29, 8, 13, 0, 9, -4, 18, 0, -1050],
           3: [20, 22, 10, 2, 9, -6, 7, 32, -2150]}


def read_count(cursor):
    byte = cursor.one("B")
    return byte if byte < 0x80 else byte & 0x7F | read_count(cursor) << 7


class Archive(Decoder):
    def __init__(self, data):
        cursor = Cursor(data)
        _, _, raw_size = [read_count(cursor) for _ in range(3)]
        super().__init__(cursor.take(raw_size), cursor.rest())
        self.forms = [even(10) for _ in range(3)]
        self.widths, self.loops = even(16), even(2)
        self.zeros = [even(4) for _ in range(4)]
        self.kinds = [even(3) for _ in range(3)]
        self.sizes = [even(16) for _ in range(2)]
        self.counts = [peaked(index) for index in range(16)]
        self.components = [peaked(1) for _ in range(2)]
        self.quantisers, self.anchors, self.scales, self.keys = [number_model() for _ in range(4)]
        self.scale_level, self.key_level = 32, 96
        self.shared_levels = {"loop": 96, "first": 96}
        self.last_scale, self.last_count, self.beside = 192, 0, [0] * 16

    def direction(self, i):
        most = self.symbol(self.sizes[i])
        values = []
        for _ in range(4):
            n = most - self.symbol(self.components[i])
            size = 0 if n <= 0 else (1 << (n - 1)) + self.bits(n - 1)
            values.append(-size if size and self.bits(1) else size)
        return values

    def descriptions(self, nodes, has_trs):
        tracks = []
        for node in nodes:
            for wanted in range(3 if has_trs else 1):
                form = self.symbol(self.forms[wanted])
                if form < 9 and PROPERTY_OF_FORM[form] == wanted:
                    tracks.append(Track(form, node))
        tracks.sort(key=lambda track: track.form)
        for track in tracks:
            if track.form < 2:
                track.constant = self.direction(0)
            elif track.form < 5:
                types = "<" + CONSTANT_TYPES[track.form]
                data = bytes(self.bits(8) for _ in range(struct.calcsize(types)))
                track.constant = list(struct.unpack(types, data))
            elif track.form < 7:
                track.centre = self.direction(1)
        last_first = 144
        for channel, row in rows_of([track for track in tracks if track.form >= 5]):
            for track in row:
                if channel == 0:
                    code = last_first = (last_first + self.number(self.quantisers, 48)) % 256
                else:
                    code = (track.quantiser_codes[0] + self.number(self.quantisers, 32)) % 256
                track.quantiser_codes.append(code)
            self.symbol(self.widths)
        return tracks

    def anchor(self, track, state, a, last):
        loops = a == last and self.symbol(self.loops) > 0
        zeros = state.zeros = self.symbol(self.zeros[min(state.zeros, 3)])
        values = []
        for c, channel in enumerate(state.channels):
            before = track.anchors[0 if loops else a - 1][c] if a else 0
            levels, name = ((self.shared_levels, "loop" if loops else "first") if loops or not a
                            else (vars(channel), "anchor_level"))
            v, e = self.near(self.anchors, levels[name] - 16 * zeros, (before + (1 << zeros) // 2) >> zeros)
            levels[name] = e + 16 * zeros
            if a == 0:
                channel.anchor_level = divide(e + level(v), 2) + 16 * zeros
            values.append(signed(v << zeros, 32))
        track.anchors.append(values)

    def plain_keys(self, span):
        pace = self.bits(1)
        f = [0, 0]
        for _ in range(1, span):
            value, self.key_level = self.near(self.keys, self.key_level, 2 * f[-1] - f[-2] if pace else f[-1])
            f.append(signed(value, 32))
        return f[2:]

    def rice(self, shed):
        high = 0
        while high < 16 and not self.bits(1):
            high += 1
        return (high << shed) + self.bits(shed) if high < 16 else self.bits(14)

    def coefficients(self, channel, span, rise, g):
        n = self.symbol(self.counts[(3 * channel.count + self.last_count + 2) // 4 if channel.seen
                                    else self.last_count])
        channel.count = (channel.count + n + 1) // 2 if channel.seen else n
        self.last_count = n
        n = min(n, span - 1)
        beside = self.beside
        usual = [value - 4 * g for value in channel.spectrum] if channel.seen else beside
        f, levels = [0] * 16, [0] * 16
        levels[0] = recent = max(level(rise) + 768 - 4 * g, 0)
        for k in range(1, n + 1):
            predictors = [levels[k - 1], recent, usual[k], usual[k - 1], beside[k], beside[k - 1],
                          level(n - k + 1), level(k - 1), 1]
            e = sum(weight * x for weight, x in zip(WEIGHTS[min(k, 3)], predictors)) >> 6
            u = self.rice(min(max(e >> 4, 0), 14)) + (k == n and n < span - 1)
            f[k] = u // 2 if u % 2 == 0 else -(u + 1) // 2
            recent = (recent + levels[k - 1]) >> 1
            levels[k] = level(f[k])
        for k in range(16):
            lag = usual[k] - levels[k] if channel.seen else 0
            channel.spectrum[k] = levels[k] + 4 * g + lag - (lag >> 2)
        channel.seen, self.beside = True, levels
        return f[1:]

    def piece(self, track, state, segment, span):
        kind = self.symbol(self.kinds[state.kind])
        state.kind = kind if kind <= 2 else 0
        if state.kind == 0:
            return False, 192, [[0] * 15] * track.channel_count
        g, self.scale_level = self.near(self.scales, self.scale_level, state.scale or self.last_scale)
        g = state.scale = self.last_scale = g % 256
        if state.kind == 2:
            return True, g, [self.plain_keys(span) for _ in state.channels]
        ends = zip(state.channels, track.anchors[segment], track.anchors[segment + 1])
        return False, g, [self.coefficients(channel, span, signed(b - a, 32), g) for channel, a, b in ends]

    def bundle(self, nodes, has_trs, keys):
        tracks = self.descriptions(nodes, has_trs)
        moving = [(track, SimpleNamespace(kind=0, scale=0, zeros=0, channels=[
            SimpleNamespace(anchor_level=0, count=0, seen=False, spectrum=[0] * 16)
            for _ in range(track.channel_count)])) for track in tracks if track.form >= 5]
        for a in range(len(keys)):
            for track, state in moving:
                self.anchor(track, state, a, len(keys) - 1)
        for segment in range(len(keys) - 1):
            for track, state in moving:
                track.segments.append(self.piece(track, state, segment, keys[segment + 1] - keys[segment]))
        return tracks


def read_tracks(data, node_count, key_count, has_trs):
    archive = Archive(data)
    keys = anchor_keys(key_count)
    return [track for nodes in bundle_nodes(node_count) for track in archive.bundle(nodes, has_trs, keys)]
