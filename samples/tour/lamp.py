"""When a flashing light is lit."""

from itertools import cycle


def is_lit(pattern, second):
    """A pattern is seconds of light, then of dark, and so on."""
    second %= sum(pattern)
    for length, lit in zip(pattern, cycle([True, False])):
        if second < length:
            return lit
        second -= length


if __name__ == "__main__":
    print("".join("*" if is_lit([1, 2, 1, 11], s) else "." for s in range(60)))
