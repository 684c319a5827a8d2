from fractions import Fraction as F
from itertools import product

from hypothesis import given
from hypothesis import strategies as st

from xlcutstock.model.splice import segments


def fewest(length, rooms, lap, shortest):
    for count in range(1, len(rooms) + 1):
        choices = (range(max(shortest, 1), room + 1) for room in rooms[:count])
        if any(sum(parts) - lap * (count - 1) == length for parts in product(*choices)):
            return count
    return None


@given(st.integers(1, 30), st.lists(st.integers(5, 9), max_size=4), st.integers(0, 4), st.data())
def test_no_fewer_segments_make_the_piece(length, rooms, lap, data):
    shortest = data.draw(st.integers(0, min(rooms, default=0)))
    parts = segments(F(length), map(F, rooms), F(lap), F(shortest))
    assert (parts and len(parts)) == fewest(length, rooms, lap, shortest)
    if parts:
        assert sum(parts) - lap * (len(parts) - 1) == length
        assert all(shortest <= part <= room for part, room in zip(parts, rooms, strict=False))
        assert len(parts) == 1 or min(parts) > lap
