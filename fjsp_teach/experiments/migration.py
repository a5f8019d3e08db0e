"""Bringing the runs that releases 0.1.0 and 0.2.0 saved into today's form.

Those releases saved no settings, and named each file by a digest that included their own source
code. A digest cannot be undone, so a run is recognised only when an experiment asks for it again.
"""

from fjsp_teach.experiments import identity
from fjsp_teach.experiments.plan import Variant
from fjsp_teach.experiments.store import Heading, Store, read_run

#: The digest of each release's source, with Unix and with Windows line endings.
_RELEASE_0_1_0 = (
    "1beb547e94935d341941f40821b95adf35bcc9fcd1b2688f1172fe188e8879ca",
    "5a8b4662a7d2c4442efe7d4a939525a70e1e6bbf33e7da165a92311724a7f348",
)
_RELEASE_0_2_0 = (
    "2b64362951d1c7ffac234d24b66738de49eff3648ac4d207bd56cace41676368",
    "2ad6a3fa59decce5fecab2584c2fb73422ade39003ad898442d15dbc140fae83",
)
_CHANGED_IN_0_2_0 = ("cp-sat", "tabu")  # one table must not mix their old runs with new ones


def upgrade(store: Store, asked: Variant, headings: list[Heading]) -> None:
    """Move the old runs of this variant, where there are any, to these headings."""
    if identity.RESULTS_VERSION > 1:  # a seed no longer gives what it gave in those releases
        return
    sources = list(_RELEASE_0_2_0)
    if asked.method not in _CHANGED_IN_0_2_0:
        sources += _RELEASE_0_1_0
    for source in sources:
        recipe = identity.digest(asked.method, sorted(asked.settings.items()), version=source)
        for heading in headings:
            old = store.path(identity.digest(heading.shop, recipe, heading.seed, version=source))
            saved = read_run(old)
            if saved and not store.get(heading):
                store.put(heading, saved.record)
                old.unlink()
