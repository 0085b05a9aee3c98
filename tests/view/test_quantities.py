"""What a picture's caption says of its field."""

import numpy as np
import pytest

from fea.post.fields import Frame
from fea.view.quantities import DEFLECTION


@pytest.mark.parametrize(
    ("rises", "words"),
    [([13.4, -2], "upward displacement 13.4"), ([2, -13.4], "downward displacement 13.4"), ([0, 0], "downward")],
)
def test_the_largest_deflection_is_named_by_its_direction(rises, words):
    frame = Frame({"displacement_mm": np.outer(rises, [0.0, 0.0, 1.0])}, {})
    assert DEFLECTION.largest_in_words(frame).startswith(f"Largest {words}")
