"""Little-endian fields and bit fields, as the format pages define them."""
import struct


class Cursor:
    def __init__(self, data, at=0):
        self.data = data
        self.at = at

    def take(self, size):
        assert self.at + size <= len(self.data), "the data ends too soon"
        self.at += size
        return self.data[self.at - size:self.at]

    def many(self, types):
        return list(struct.unpack("<" + types, self.take(struct.calcsize("<" + types))))

    def one(self, kind):
        return self.many(kind)[0]

    def text(self):
        return self.take(self.data.index(0, self.at) + 1 - self.at)[:-1].decode()

    def rest(self):
        return self.take(len(self.data) - self.at)


def signed(value, bits):
    """The two's complement number in the lowest bits of a value."""
    value &= (1 << bits) - 1
    return value - (1 << bits) if bits and value >> (bits - 1) else value


def bit_fields(data, places):
    """The field at each (first bit, width)."""
    whole = int.from_bytes(data, "little")
    return [signed(whole >> start, width) for start, width in places]


def divide(a, b):
    """Rounds towards zero."""
    return a // b if a >= 0 else -(-a // b)
