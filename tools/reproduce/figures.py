"""Our versions of the paper's figures, under the paper's numbers."""

import io

from PIL import Image

from fjsp_teach.experiments import load_results
from fjsp_teach.paths import atomically
from fjsp_teach.plots import convergence_bands, gantt, gap_intervals
from fjsp_teach.plots.figures import LINE_COLOURS, png, private_figure
from fjsp_teach.plots.gantt_chart import chart_size
from tools.reproduce.runs import SEEDS, again

GANTT_CHARTS = {7: "mk03", 9: "mk01", 10: "mk02", 11: "mk06", 12: "mk10", 18: "factory"}
RIVALS = ["dbo-sa", "random", "ga", "pso", "gwo", "woa", "dbo-sa-tuned"]


def draw_all(folder):
    folder.mkdir(exist_ok=True)
    for name, figure in _figures():
        picture = Image.open(io.BytesIO(png(figure))).convert("RGB")
        with atomically(folder / f"{name}.png") as scratch:  # 256 colours take a third of the space
            picture.quantize(256, Image.Quantize.MAXCOVERAGE).save(scratch, optimize=True)


def _figures():
    brandimarte, factory = load_results("brandimarte"), load_results("factory")
    yield "figure-06", _best_and_mean(brandimarte, "mk03")
    yield "figure-17", _best_and_mean(factory, "factory")
    for number, shop in GANTT_CHARTS.items():
        yield f"figure-{number:02}", _best_plan(factory if shop == "factory" else brandimarte, shop)

    figure = private_figure(11, 7.5)
    for ax, shop in zip(figure.subplots(2, 2).flat, ("mk01", "mk02", "mk06", "mk10"), strict=True):
        convergence_bands(brandimarte.only(methods=RIVALS), shop, ax=ax)
        ax.get_legend().set_visible(shop == "mk02")
    yield "figure-08", figure

    figure = private_figure(9, 7)
    gap_intervals(brandimarte, ax=figure.add_subplot())
    yield "ablations", figure


def _best_seed(results, shop):
    table = results.only(shop, "dbo-sa").table
    return int(table["seed"][table["makespan"].idxmin()])


def _best_and_mean(results, shop):
    figure, chosen = private_figure(10, 3.4), _best_seed(results, shop)
    axes = dict(zip(("best", "mean"), figure.subplots(1, 2), strict=True))
    for seed in range(SEEDS):
        history = again(results, shop, "dbo-sa", seed).history
        bold = {"color": LINE_COLOURS[0], "zorder": 3, "label": f"seed {seed}, the best"}
        for column, ax in axes.items():
            look = bold if seed == chosen else {"color": "#C8C8C8", "linewidth": 1}
            ax.plot(history["iteration"], history[column], **look)
    for ax, title in zip(axes.values(), ("(a) Best so far", "(b) Population mean"), strict=True):
        ax.set(title=title, xlabel="iteration", ylabel=f"makespan on {shop}")
        ax.spines[["top", "right"]].set_visible(False)
    axes["best"].plot([], [], color="#C8C8C8", label="the other seeds")
    axes["best"].legend()
    return figure


def _best_plan(results, shop):
    seed = _best_seed(results, shop)
    schedule = again(results, shop, "dbo-sa", seed).schedule
    figure = private_figure(*chart_size(schedule.shop))
    title = f"dbo-sa on {shop}, seed {seed}: makespan {schedule.makespan} {schedule.shop.unit}"
    gantt(schedule, ax=figure.add_subplot(), title=title.strip())
    return figure
