"""Saying what a table holds."""

import csv
import io
import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from typer.testing import CliRunner

import fjsp_teach as ft
from fjsp_teach.cli import shops
from fjsp_teach.paths import DATA

TYPED = Path(__file__).parent / "typed"
INDEX = {row["file"]: row for row in csv.DictReader((TYPED / "index.csv").read_text().splitlines())}
SIZES = ["jobs", "machines", "operations", "options", "sum_of_all_durations"]
SPANISH = "Trabajo;Operación;Máquina;Tiempo\nA;1;Saw;3\nA;1;Mill;5\nA;2;Mill;2,5\nB;1;Saw;4\n"
COLUMNS = {"job": "Trabajo", "operation": "Operación", "machine": "Máquina", "duration": "Tiempo"}
JOBS = (({0: 3, 1: 5}, {1: 2.5}), ({0: 4},))


def sizes(shop):
    times = [time for job in shop.jobs for operation in job for time in operation.values()]
    return [shop.n_jobs, shop.n_machines, shop.n_operations, len(times), sum(times)]


def warnings(shop):
    return [note for note in shop.notes if note.startswith("Warning")]


@pytest.mark.parametrize("name", ["02", "03", "09", "10", "12", "14", "15", "16", "19"])
def test_typed_files_that_need_no_option(name):
    (path,) = TYPED.glob(f"{name}-*")
    assert sizes(ft.load(path)) == [float(INDEX[path.name][size]) for size in SIZES]


#: What is said of each file at first, and the flags that settle it.
UNCLEAR = {
    "01": ("--layout flow", ["--layout", "flow"]),
    "04": ("or a machine and a duration", ["--columns", "machine=Makine,duration=Süre"]),
    "05": ("'WO' seems to tell apart jobs", ["--columns", "job=WO,ignore=Part"]),
    "07": ("'Delivery' has one number for each job", ["--machines", "Lathe,Mill,Drill"]),
    "08": ("'Trabajo'", ["--columns", ",".join(map("=".join, COLUMNS.items()))]),
    "08b": ("no job column", ["--columns", "job=Routing"]),
    "08c": ("no operation column", ["--layout", "long"]),
}


@pytest.mark.parametrize("name", UNCLEAR)
def test_typed_files_that_are_refused_until_they_are_explained(name):
    (path,), (cause, flags) = TYPED.glob(f"{name}-*"), UNCLEAR[name]
    with pytest.raises(ft.InputError, match=cause):
        ft.load(path)
    shown = CliRunner().invoke(shops.app, ["show", str(path), "--json", *flags])
    assert [*json.loads(shown.stdout).values()][:5] == [float(INDEX[path.name][s]) for s in SIZES]
    assert "Warning" not in shown.output


def test_an_alternative_machine_is_warned_of_until_it_is_named():
    path = TYPED / "06-alternative-machine.csv"
    assert "'Alt Machine', 'Alt Time' was ignored" in warnings(ft.load(path))[0]
    columns = {"machine": ["Machine", "Alt Machine"], "duration": ["Time", "Alt Time"]}
    assert sizes(ft.load(path, columns=columns)) == [2, 3, 4, 7, 25]


def test_machines_and_then_one_time_are_not_called_damaged():
    with pytest.raises(ft.InputError, match="list its machines and then one time") as error:
        ft.load(TYPED / "17-machines-then-one-time.txt")
    assert "missing" not in str(error.value) and "left over" not in str(error.value)


def test_a_machine_without_its_duration_is_warned_of():
    shop = ft.load(TYPED / "18-missing-duration.csv")
    assert "without a time, and was left out: line 2." in warnings(shop)[0]
    assert shop.jobs[0][0] == {shop.machine_names.index("Mill"): 3.5}


def test_the_machines_may_come_before_the_job(read):
    rows = [line.split(",") for line in (TYPED / "19-machines-before-job.csv").read_text().split()]
    job_first = "\n".join(",".join([job, step, *times]) for *times, step, job in rows)
    assert ft.load(TYPED / "19-machines-before-job.csv") == read(job_first, machines=rows[0][:3])


def test_unknown_columns_of_numbers_are_machines_with_a_warning(read):
    text = "Job,Op,Colour,Saw,Oven,Due\nA,1,red,3,,9\nA,2,red,4,5,9"
    shop = read(text)
    assert shop.machine_names == ("Saw", "Oven")
    taken, ignored = warnings(shop)
    assert "taken for machines: 'Saw', 'Oven'." in taken and "'Colour', 'Due' was" in ignored
    assert not warnings(read(text, machines=["Saw", "Oven"]))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ((TYPED / "11-several-instances.txt").read_bytes(), "'one', 'two'"),
        ((TYPED / "13-row-per-job.csv").read_bytes(), "as in M1(3), is a layout that is not read"),
        ("Job,M1,M2\n" + "".join(f"J{j:02},3,4\n" for j in range(1, 13)), "--layout flow"),
        (",M1,M2\n" + "".join(f"J{j:02},3,4\n" for j in range(1, 13)), "--layout flow"),
        ('Job,Machines,Times\nA,"1,2","3,4"\nB,"2,1","5,6"', "'routes'"),
    ],
)
def test_a_refusal_names_the_layout(refusal, content, words):
    assert words in refusal(content)


def test_a_refusal_lists_the_headings_and_the_plan_is_the_first_note(read, refusal):
    assert "The headings are 'Trabajo', 'Operación', 'Máquina', 'Tiempo'." in refusal(SPANISH)
    shop = read("Semana 3\n" + SPANISH, columns=COLUMNS)
    assert shop.jobs == JOBS
    assert shop.notes[0] == (
        "Read as a table in the long layout: header at line 2; job from 'Trabajo'; operation from"
        " 'Operación'; machine from 'Máquina'; duration from 'Tiempo'."
    )


def test_naming_one_column_leaves_the_others_to_be_found(read):
    text = SPANISH.replace("Operación;Máquina;Tiempo", "Op;Machine;Time")
    assert read(text, columns={"job": " trabajo"}).jobs == JOBS


def test_columns_by_letter_and_the_header_by_number(read):
    letters = {role: f"column {letter}" for role, letter in zip(COLUMNS, "ABCD", strict=True)}
    assert read(SPANISH.partition("\n")[2], columns=letters).jobs == JOBS
    assert read("Job;Op;M1;M2\n" + SPANISH, columns=letters, header=2).jobs == JOBS
    matrix = "A,1,2,3\nB,4,5,6"
    assert "header=0" in warnings(read(matrix, layout="flow"))[0]
    assert sizes(read(matrix, layout="flow", header=0)) == [2, 3, 6, 6, 21]


def test_a_column_without_a_role_is_warned_of_until_it_has_one(read):
    text = "Job,Op,Machine,Time,Llegada\nA,1,Saw,3,7\n"
    assert "'Llegada' was ignored" in warnings(read(text))[0]
    assert not warnings(read(text, columns={"ignore": "Llegada"}))
    assert read(text, columns={"release": "Llegada"}).release == (7,)


def test_rows_are_not_taken_for_operations_while_a_column_could_be(refusal):
    text = "Job,Paso,Machine,Dauer\nA,1,M1,3\nA,1,M2,4\nB,1,M1,2"
    assert "no operation column" in refusal(text, columns={"duration": "Dauer"})


def test_named_machines_are_the_only_ones(read):
    shop = read("Job,Op,Time,Due,M3\nA,1,3,4,5\n", machines=["Time", "Due"])
    assert (shop.machine_names, shop.jobs) == (("Time", "Due"), (({0: 3, 1: 4},),))


def test_shops_are_not_merged_where_two_columns_name_them(read, refusal):
    text = "dataset,instance,job,op,machine,time\nx,a,1,1,1,3\nx,b,1,1,2,4\n"
    assert "Choose one of 'a', 'b'" in refusal(text)
    assert [*read(text, instance="b").jobs[0][0].values()] == [4]
    assert "several shops" in refusal(text + "y,a,1,1,3,5", instance="x")


def test_one_shop_out_of_a_table(read):
    text = "instance,job,op,machine,time\na,1,1,1,3\nb,1,1,1,4\n,1,2,1,5"
    assert read(text, instance="b").jobs == (({0: 4}, {0: 5}),)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"columns": {"jobs": "Trabajo"}}, "Did you mean 'job'"),
        ({"columns": ["Trabajo"]}, "must be a dict"),
        ({"columns": COLUMNS | {"job": "Tarea"}}, "no column 'Tarea'. The headings are 'Trabajo'"),
        ({"columns": COLUMNS | {"release": "Tiempo"}}, "two roles"),
        ({"columns": COLUMNS, "layout": "wide"}, "not both"),
        ({"columns": COLUMNS, "layout": "matrices"}, "No matrix of times"),
        ({"layout": "tall"}, "Choose from: long, lists"),
        ({"header": 40}, "line 40: There is no header"),
        ({"header": "top"}, "whole number"),
    ],
)
def test_options_that_do_not_fit(read, options, words):
    with pytest.raises(ft.InputError, match=words):
        read(SPANISH, **options)


def test_matrices_whose_times_go_by_machine(read):
    times, order = "Job,Saw,Mill\nA,3,5\nB,4,6\n", "\nJob,1st,2nd\nA,Saw,Mill\nB,Mill,Saw\n"
    shop = read(times + order)
    assert shop.jobs == (({0: 3}, {1: 5}), ({1: 6}, {0: 4})) and not warnings(shop)
    assert "O1, O2" in warnings(read(times + order.replace("1st,2nd", "Saw,Mill")))[0]
    assert "outside the two matrices" in warnings(read(times + order + "\nDue,9,9,9"))[0]


def test_a_route_through_a_lost_column(read, refusal):
    assert "route differs" in refusal("Job,Sequence,M1,M2\nJ1,M1-M2-M3,3,5\nJ2,M2-M1-M3,4,1")
    assert read("Job,Op,Saw,Mill\nA,Saw,3,\nA,Saw/Mill,4,5").jobs == (({0: 3}, {0: 4, 1: 5}),)


def test_matrices_that_could_be_misread(read, refusal):
    order = "Machine order\nJob,O1,O2\nJ1,1,2\nJ2,2,1\n\n"
    assert not warnings(read(order + "Times\nJob,O1,O2\nJ1,3,5\nJ2,7,4"))
    assert "step by step" in warnings(read(order + "Job,Torno,Fresa\nJ1,3,5\nJ2,7,4"))[0]
    refusal("Step,J1,J2\nO1,3,4\nO2,5,7\n\nStep,J1,J2\nO1,M1,M2\nO2,M2,M1")


def test_a_row_for_each_job(read, refusal):
    assert read("Job,Ruta,M1,M2\nA,M2-M1,3,5").jobs == (({1: 5}, {0: 3}),)
    assert "total" in warnings(read("Job,M1,M2\nA,3,5\nB,4,1\nSumme,7,6", layout="flow"))[0]
    assert "one machine" in refusal("Job,Machines,Times\nA,M1/M2-M3,3-5", layout="routes")
    assert "routes" in refusal("3,4\n6,7", layout="routes")
    assert "No row is a header" in refusal("3,5,2\n4,1,6")
    assert sizes(read("3,5,2\n4,1,6", layout="flow")) == [2, 3, 6, 6, 21]


def test_several_columns_for_one_role(read, refusal):
    text = "Order,Part,Op,Machine,Time\n1,Shaft,10,M1,3\n1,Gear,10,M2,4\n2,Shaft,10,M1,3"
    assert "'Order', 'Part' could each be the job" in refusal(text)
    shop = read(text, columns={"job": ["Order", "Part"]})
    assert shop.job_names == ("1 Shaft", "1 Gear", "2 Shaft")
    text = "Job,Op,Machine,Spare,Time\nA,1,M1,M2,3\nA,2,M2,,4"
    shop = read(text, columns={"machine": ["Machine", "Spare"]})
    assert shop.jobs == (({0: 3, 1: 3}, {1: 4}),)


@pytest.mark.parametrize(
    "text",
    [
        "7,5,9\n4,6,8\n1,2,3\n3,1,2",
        "Job,M1,M2,M3,T1,T2,T3\nA,1,2,3,7,5,9\nB,3,1,2,4,6,8",
        "Times\nA,7,5\n\nB,4,6\nC,3,9\nMachines\nA,1,2\nB,2,1\nC,1,2",
    ],
)
def test_matrices_that_touch_or_are_split_are_not_misread(refusal, text):
    assert "The headings are" in refusal(text) or "No row is a header" in refusal(text)
    assert "empty row or column between them" in refusal(text, layout="matrices")


def test_two_sheets_of_numbers_need_a_sign_of_which_holds_the_machines(read, refusal, workbook):
    times, other = [["A", 7, 5, 9], ["B", 4, 6, 8]], [["A", 1, 2, 1], ["B", 2, 2, 1]]
    assert "No row is a header" in refusal(workbook(Times=times, Costs=other), "a.xlsx")
    shop = read(workbook(Times=times, Machines=other), "a.xlsx")
    assert shop.jobs == (({0: 7}, {1: 5}, {0: 9}), ({1: 4}, {1: 6}, {0: 8}))


@pytest.mark.parametrize("machines", ["Lathe,Mill", "Saw,Oven"])
def test_short_times_are_not_taken_for_the_numbers_of_machines(read, machines):
    shop = read(f"Job,Op,{machines}\nA,1,2,1\nA,2,3,5\nB,1,3,4\nB,2,1,1")
    assert shop.machine_names == tuple(machines.split(","))


def test_the_template_as_csv_needs_no_option_and_gets_no_warning(read):
    shop = read(pd.read_excel(DATA / "template.xlsx").to_csv(index=False))
    assert shop == ft.load(DATA / "template.xlsx") and not warnings(shop)
    added = pd.read_excel(DATA / "template.xlsx").assign(Menge=5)
    assert "'Menge'" in warnings(ft.load(added))[0]


def test_data_frames():
    frame = pd.read_csv(io.StringIO(SPANISH), sep=";", decimal=",")
    assert ft.load(frame, columns=COLUMNS).jobs == JOBS
    frame.columns = list(COLUMNS)
    wide = frame.pivot(index=["job", "operation"], columns="machine", values="duration")
    listed = frame.groupby(["job", "operation"]).agg(list)
    for same in frame, frame[::-1].iloc[[3, 2, 1, 0]], wide[["Saw", "Mill"]].astype("f4"), listed:
        assert ft.load(same).jobs == JOBS
    assert ft.load(pd.read_excel(DATA / "template.xlsx")) == ft.load(DATA / "template.xlsx")
    matrix = pd.DataFrame(np.array([[7, 5], [4, 6]]))
    assert ft.load(matrix, layout="flow").jobs == (({0: 7}, {1: 5}), ({0: 4}, {1: 6}))
    with pytest.raises(ft.InputError, match=r"ft\.load\(frame\)"):
        ft.Instance(frame)
    for empty in pd.DataFrame(), frame[:0]:
        with pytest.raises(ft.InputError, match="^DataFrame: "):
            ft.load(empty)
