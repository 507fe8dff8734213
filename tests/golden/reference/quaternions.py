import math


def multiply(a, b):
    return [a[3] * b[0] + a[0] * b[3] + a[1] * b[2] - a[2] * b[1],
            a[3] * b[1] - a[0] * b[2] + a[1] * b[3] + a[2] * b[0],
            a[3] * b[2] + a[0] * b[1] - a[1] * b[0] + a[2] * b[3],
            a[3] * b[3] - a[0] * b[0] - a[1] * b[1] - a[2] * b[2]]


def squared_length(values):
    return sum(value * value for value in values)


def normalise(q):
    square = squared_length(q)
    if square < 2 ** -30:
        q, square = [*q[:3], q[3] + 1], square + 1
    return [value / math.sqrt(square) for value in q]


def lerp(a, b, blend):
    return [x + (y - x) * blend for x, y in zip(a, b)]
