import pickle

import pytest

from msolreconf.base.records import KeywordRecord, replace


class Point(KeywordRecord):
    x: int
    y: int = 0


def test_a_copy_differs_only_in_what_is_changed():
    point = Point(x=1)
    moved = pickle.loads(pickle.dumps(replace(point, y=2)))
    assert (point.x, point.y, moved.x, moved.y) == (1, 0, 1, 2)
    with pytest.raises(AttributeError, match="frozen"):
        point.x = 3


@pytest.mark.parametrize(("fields", "wrong"), [({"y": 1}, "x"), ({"x": 1, "z": 1}, "z")])
def test_a_missing_or_misspelled_field_is_refused(fields, wrong):
    with pytest.raises(TypeError, match=f"Point: {wrong}$"):
        Point(**fields)
