import pytest

from msolreconf import InputWarning
from msolreconf.graphs.formats import parse_graph


@pytest.mark.parametrize("slip", ["DEE", "Dee.", "Ｄｅｅ"])
def test_names_that_are_nearly_one_draw_a_warning(slip):
    with pytest.warns(InputWarning, match=f"e.csv:3: '{slip}' and 'Dee' are read as different vertices"):
        assert parse_graph(f"from,to\nAnn,Dee\n{slip},Eve\n", "e.csv").n == 4
