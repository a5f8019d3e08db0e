"""Write the kit's own shops into data/shops: python -m tools.make_shops"""

import fjsp_teach as ft
from fjsp_teach.files.fjs import write_fjs
from fjsp_teach.paths import DATA

SHOPS = {
    "tiny": ft.Instance(
        [
            [{0: 3, 1: 5}, {1: 2, 2: 4}, {2: 2}],
            [{0: 2, 2: 4}, {1: 4}, {0: 2, 2: 3}],
            [{1: 2, 2: 3}, {0: 4, 2: 3}],
        ]
    ),
    "trap": ft.Instance([[{0: 2, 1: 1}, {0: 3}], [{0: 3, 1: 4}, {0: 1, 1: 1}]]),
    "small": ft.generate(6, 4, operations=(3, 4), options=(1, 3), durations=(1, 9), seed=1),
    "medium": ft.generate(10, 6, operations=(5, 7), options=(1, 3), durations=(1, 7), seed=2),
    "large": ft.generate(15, 8, operations=10, options=(1, 5), durations=(1, 20), seed=3),
    "huge": ft.generate(20, 15, operations=(10, 14), options=(1, 5), durations=(5, 20), seed=4),
}

if __name__ == "__main__":
    for name, shop in SHOPS.items():
        (DATA / "shops" / f"{name}.fjs").write_text(write_fjs(shop))
