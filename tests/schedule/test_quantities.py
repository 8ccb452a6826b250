from dataclasses import replace

import pytest

from detailer.model.openings import Opening
from detailer.schedule.quantities import volumes
from tests.drawing.cages import wall


def test_an_opening_is_taken_off_its_own_storys_concrete():
    # 4.0 x 0.3 x 3.2 = 3.84 m3, less 0.8 x 0.3 x 0.5 = 0.12.
    hole = Opening("Story2", (1000, 0), (1800, 0), 4400, 4900, 300)
    found = volumes(replace(wall(stories=2), openings=(hole,)))
    assert found == pytest.approx({"Story1": 3.84, "Story2": 3.72})
