"""Random small shops for property tests, with all the awkward features."""

from hypothesis import strategies as st

import fjsp_teach as ft


@st.composite
def shops(draw, jobs=4, operations=3, machines=3):
    """Zero and decimal durations, release times, downtime and unused machines all occur."""
    n_machines = draw(st.integers(1, machines))
    step = draw(st.sampled_from([1, 1, 0.1, 0.125]))
    time = st.integers(0, 9).map(lambda n: round(n * step, 3))
    machine = st.integers(0, n_machines - 1)
    route = st.lists(st.dictionaries(machine, time, min_size=1), min_size=1, max_size=operations)
    routes = draw(st.lists(route, min_size=1, max_size=jobs))
    stops = draw(st.lists(st.tuples(machine, time, time), max_size=3))
    return ft.Instance(
        routes,
        machine_names=[f"M{m + 1}" for m in range(n_machines)],
        release=draw(st.none() | st.lists(time, min_size=len(routes), max_size=len(routes))),
        downtime=[(m, start, start + length) for m, start, length in stops if length],
    )
