"""The bits, symbols and numbers of an archive, from docs/format-packed.md."""
from fields import divide

LEAST = [0, 1, 2, 3, 4, 5, 6, 8, 10, 12, 16, 24, 32, 48, 64, 128]
EXTRA = [0, 0, 0, 0, 0, 0, 1, 1, 1, 2, 3, 3, 4, 4, 6]


class Model:
    def __init__(self, weights, age):
        self.start = [s + divide(32752 * sum(weights[:s]), sum(weights)) for s in range(16)] + [32768]
        self.age = age


def even(count):
    return Model([int(s < count) for s in range(16)], 4)


def peaked(peak):
    return Model([32768 // (8 + (s - peak) ** 2) for s in range(16)], 16)


def number_model():
    def tail(c, s):
        if s == 16:
            return 0
        m = 12 * ((4 + c % 4) << (c // 4)) - 8
        x = (m << 16) // (m + 8 * LEAST[s])
        for _ in range(3):
            x = x * x >> 16
        return x

    return [Model([tail(c, s) - tail(c, s + 1) + 128 for s in range(16)], 32) for c in range(16)]


def level(value):
    x = 2 * abs(value) + 1
    e = x.bit_length() - 1
    return 16 * e + (16 * x >> e) - 16


class Decoder:
    def __init__(self, raw_bits, symbols):
        self.raw = int.from_bytes(raw_bits, "little")
        self.symbols = iter(symbols)
        self.range = 1 << 56
        self.position = self.next_bytes(7)

    def next_bytes(self, count):
        return int.from_bytes(bytes(next(self.symbols, 0) for _ in range(count)), "big")

    def bits(self, count):
        self.raw, value = self.raw >> count, self.raw & ((1 << count) - 1)
        return value

    def symbol(self, model):
        unit = self.range >> 15
        s = max(i for i in range(16) if model.start[i] <= min(self.position // unit, 32767))
        self.position -= unit * model.start[s]
        self.range = unit * (model.start[s + 1] - model.start[s])
        if self.range < 1 << 32:
            self.range <<= 24
            self.position = self.position << 24 | self.next_bytes(3)
        for i in range(16):
            model.start[i] += (i + (32752 if i > s else 0) - model.start[i]) >> (model.age.bit_length() - 1)
        model.age = min(model.age + 1, 128)
        return s

    def number(self, model, expected):
        q = min(max(expected >> 2, 0), 111)
        shed = max((q - 12) >> 2, 0)
        s = self.symbol(model[q - 4 * shed])
        if s < 15:
            m = (LEAST[s] << shed) + self.bits(EXTRA[s] + shed)
        else:
            top = self.bits(5)
            m = (1 << top) + self.bits(top)
        return -m if m > 0 and self.bits(1) else m

    def near(self, model, expected, guess):
        """Returns the value and the new `expected`."""
        difference = self.number(model, expected)
        return guess + difference, (expected + level(difference)) >> 1
