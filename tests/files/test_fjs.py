"""The .fjs and OR-Library readers."""

import csv
import os

import fjsplib
import pytest

import fjsp_teach as ft
from fjsp_teach import files

SHOP = ft.Instance([[{0: 3, 1: 5}, {2: 2}], [{1: 4}]])
TEXT = "2 3\n2 2 1 3 2 5 1 3 2\n1 1 2 4\n"
CLASSIC = "2 3\n2 1 0 3 1 6\n1 8 2 5 0 10\n"


@pytest.mark.parametrize(
    "text",
    [
        TEXT,
        "2\t3\t99.5\r\n\r\n 2 2 1 3 2 5 1 3 2 \r\n1\t1\t2\t4",
        "2 3 1,33\r2 2 1 3 2 5 1 3 2\r1 1 2 4\r\x1a",
        "2 3\n2 2 0 3 1 5 1 2 2\n1 1 1 4\n",
        "# jobs, machines, time\n2 3 % header\n2 2 1 3 2 5 1 3 2 # first\n%\n1 1 2 4",
        "# job, operation, machine, duration\n" + TEXT,
        "# instance a\n# instance data\nProcessing times\n" + TEXT,
        "2 3\n2\n2 1 3 2 5\n1 3 2\n1\n1 2 4\n",
        "2 3\n2 2 1 3 2\n5 1 3 2 1 1\n2 4\n",
        "My shop\n2.0\xa03\n2.0 2 1 3.0 2 5 1 3 2\n1 1 2 4\n",
        "2 3\n2 3 1 3 2 5 1 3 1 3 2\n1 1 2 4\n",
    ],
)
@pytest.mark.parametrize("name", ["a.fjs", "a.TXT", "a"])
def test_ways_to_type_one_shop(read, text, name):
    assert read(text, name) == SHOP


def test_zero_and_decimal_durations(read):
    assert read("1 2\n3 1 1 0 1 2 1.125 1 1 .5", "a.fjs").jobs == (({0: 0}, {1: 1.125}, {0: 0.5}),)
    assert read("1 2\n2 1 1 2,5 1 2 1,125", "a.fjs").jobs == (({0: 2.5}, {1: 1.125}),)


def test_an_unproved_first_machine_is_noted_and_can_be_set(read):
    text = "1 4\n1 2 1 5 2 6"
    shop = read(text, "a.fjs")
    assert (shop.jobs[0][0], shop.n_machines) == ({0: 5, 1: 6}, 4)
    assert "first_machine=0 (--first-machine 0)" in " ".join(shop.notes)
    assert read(text, "a.fjs", first_machine=0).jobs[0][0] == {1: 5, 2: 6}


@pytest.mark.parametrize("name", ["ft", "ft.txt", "ft.fjs", "ft.jsp"])
@pytest.mark.parametrize(
    "text",
    [
        CLASSIC,
        "2 3\n3 1 1 3 2 6\n2 8 3 5 1 10\n",
        f" +++++\n\n instance ours\n\n +++++\n A 2x3 instance, made up\n{CLASSIC} +++++\n",
    ],
)
def test_or_library(read, text, name):
    assert read(text, name).jobs == (({2: 1}, {0: 3}, {1: 6}), ({1: 8}, {2: 5}, {0: 10}))


TAILLARD = "Nb of jobs, Nb of Machines\n 2 3 71 82 0 0\n"
TIMES, MACHINES = "1 3 6\n8 5 10\n", "3 1 2\n2 3 1\n"


@pytest.mark.parametrize(
    "text",
    [
        f"{TAILLARD}Times\n{TIMES}Machines\n{MACHINES}",
        f"2\t3\nMACHINES:\n{MACHINES}\nProcessing times :\n{TIMES}",
        f"2 3\n{TIMES}{MACHINES}",
        f"Times\n{TIMES}Machines\n{MACHINES}",
        f"2\n3\n{TIMES}{MACHINES}",
        f"2\n3\n23\n{TIMES}{MACHINES}",
    ],
)
def test_taillard_job_shop(read, text):
    shop = read(text, "ta.txt")
    assert shop == read(CLASSIC, "a.txt") and "Warning" not in " ".join(shop.notes)


def test_taillard_flow_shop_has_a_row_for_each_machine(read):
    text = f"number of jobs, number of machines, initial seed\n3 2 7\nprocessing times :\n{TIMES}"
    assert read(text, "a.txt").jobs == (({0: 1}, {1: 8}), ({0: 3}, {1: 5}), ({0: 6}, {1: 10}))


def test_taillard_open_shop_gets_a_warning(read):
    text = "number of jobs, number of machines, time seed, machine seed\n2 3 7 8\n"
    text += f"processing times :\n{TIMES}machines :\n{MACHINES}"
    assert "Warning: this looks like an open shop" in " ".join(read(text, "a.txt").notes)


@pytest.mark.parametrize("end", ["", " -1 -1"])
def test_jobs_of_uneven_length_are_sure_only_in_a_jsp_file(read, end):
    text, jobs = f"2 3\n2 7{end}\n0 5 2 6{end}\n", (({2: 7},), ({0: 5}, {2: 6}))
    sure, unsure = read(text, "a.jsp"), read(text, "a.txt")
    assert sure.jobs == unsure.jobs == jobs
    assert "Warning" not in " ".join(sure.notes) and "differ in length" in " ".join(unsure.notes)


def test_a_job_shop_whose_last_job_alone_is_short_may_have_been_cut_off(read):
    assert "Warning: only the last job is short." in read(CLASSIC[:-5], "a.jsp").notes


def test_one_shop_of_many(read, refusal):
    many = f"Two shops\n instance a1\n1 1\n0 4\n +++\n instance B2\n{CLASSIC}"
    assert "'a1', 'B2' with instance= (--instance)" in refusal(many, "a.txt")
    assert read(many, "a.txt", instance="b2") == read(many, "a.txt", instance=2)
    assert read(many, "a.txt", instance="b2") == read(CLASSIC, "a.txt")
    assert "no instance 'c3'" in refusal(many, "a.txt", instance="c3")
    assert "holds one shop" in refusal(CLASSIC, "a.txt", instance="c3")
    assert "line 9" in refusal(many.replace("10", "-3"), "a.jsp", instance="B2")
    twice = f"{TAILLARD}Times\n{TIMES}Machines\n{MACHINES}" * 2
    assert "'1', '2'" in refusal(twice, "a.txt")
    assert read(twice.replace("10", "11", 1), "a.txt", instance=2) == read(CLASSIC, "a.txt")


def test_a_file_that_is_both_formats_goes_by_its_extension(read, refusal):
    both = "1 2\n1 1 0 3\n"
    assert read(both, "a.fjs").jobs == (({0: 3},),)
    assert read(both, "a.jsp").jobs == (({1: 1}, {0: 3}),)
    assert ".jsp" in refusal(both, "a.txt")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (TEXT + "7\n", "line 4: Numbers are left over"),
        ("2 3\n2 2 1 3 2 5 1 3 2 1\n1 2 4\n", "line 2: Numbers are left over"),
        ("2 3\n2 2 1 3 2 5 1 3\n2 1 1 2 4\n", "line 2: Numbers are missing"),
        ("3" + TEXT[1:], "job 3 of 3"),
        ("1 2\n1 2 1 3 1 4", "line 2: Machine 1 is listed twice"),
        ("1 2\n2 0 1 1 4", "line 2: There is no machine"),
        ("1 2\n\n1 1 1 -4", "line 3: The duration -4 is negative"),
        ("1 2\n1 1 3 4", "line 2: '3' is not one of the 2 machines"),
        ("1 2\n1 2 0 4 2 4", "all from 0 or all from 1"),
        ("1 2\n1 1 1 nan", "not a number"),
        ("1 2\n1 1 1 1_0", "not a number"),
        ("1 2\n1 1 1 5²", "not a number"),
        ("1 2\n1 1 1 1e999", "must be a number"),
        ("1 2\n1 1 1 0.0005", "three decimals"),
        ("1 2\n1 1 1 1,250", "--decimal"),
        ("1 2\n1.5 1 1 4", "Expected job 1"),
        ("2 2\n0\n1 1 1 4", "no operations"),
        ("2 2 1 3 2 5 1 3 2", "not a header"),
        ("3 2 2\n0 1\n1 2\n1 0 4\n2 0 3 1 5\n1 1 2\n", "precedence graph"),
        ("3 2 2\n0\t1\tJ1\t\n1\t2\tJ1\t\n1 0 4\n2 0 3 1 5\n1 1 2\n", "precedence graph"),
        ("2 2 3\n1 2 1 2 1 5 2 6 2 1 3 4\n1 1 2 1 1 9\n", "worker flexibility"),
        ("Nb of jobs, Nb of Machines\n1 2 8 9\nTimes\n5\nMachines\n1 2\n", "needs 2 numbers"),
        ("1 2 8 9\nTimes\n5 x\nMachines\n1 2\n", "'x' is not a number"),
        ("Time seed, Machine seed\n1 2 8 9\nTimes\n5 6\n", "needs 2 numbers"),
        ("1000 1000 8 9\nTimes\n5 6\n", "limit of 20,000 operations"),
        ("2 2\n0 3 0 4\n1 2 0 5", "end the file's name in .jsp"),
        (CLASSIC + CLASSIC, "line"),
        ("2\n2\n9\n1 1 1 4\n1 1 2 x", "line 5: 'x' is not a number"),
        ("1000000000 5\n1 1 1 1", "limit of 20,000 operations"),
        ("1 1000000000\n1 1 1 1", "limit of 1,000 machines"),
        ("1 5\n1000000000 1 1 1", "limit of 20,000 operations"),
        (" \n", "empty"),
    ],
)
def test_refusals(refusal, text, words):
    assert words in refusal(text, "a.txt")


def test_no_lost_or_added_number_goes_unnoticed(refusal):
    lines = files.write(ft.load("tiny"), "fjs").decode().splitlines()
    for row, line in enumerate(lines[1:], 1):
        words = line.split()
        for i in range(len(words)):
            for damaged in (words[:i] + words[i + 1 :], [*words[:i], "1", *words[i:]]):
                refusal("\n".join([*lines[:row], " ".join(damaged), *lines[row + 1 :]]), "a.txt")


def same_as_fjsplib(path, shift=0):
    theirs = [[{m + shift: t for m, t in op} for op in job] for job in fjsplib.read(path).jobs]
    return theirs == [[dict(op) for op in job] for job in ft.load(path).jobs]


@pytest.mark.parametrize("name", ["tiny", "medium", "huge"])
def test_fjsplib_reads_what_we_write(name, tmp_path):
    files.save(ft.load(name), tmp_path / "a.fjs")
    assert ft.load(tmp_path / "a.fjs") == ft.load(name)
    assert same_as_fjsplib(tmp_path / "a.fjs")


def test_fjsplib_agrees_on_the_benchmarks(benchmarks):
    paths = list(benchmarks.glob("*/*.txt"))
    assert len(paths) == 39
    assert all(same_as_fjsplib(path, shift=1) for path in paths)  # it takes machine 0 for -1


def test_other_projects_files(user_files):
    with open(user_files / "index.csv", encoding="utf-8") as index:
        rows = list(csv.DictReader(index))
    assert len(rows) == len(os.listdir(user_files)) - 1
    for row in rows:
        path = user_files / row["file"]
        if row["expect"] == "refuse":
            with pytest.raises(ft.InputError, match=r"line \d"):
                ft.load(path)
            continue
        shop = ft.load(path)
        times = [time for job in shop.jobs for op in job for time in op.values()]
        wanted = [int(row[k]) for k in ("jobs", "operations", "options", "sum_of_all_durations")]
        assert [shop.n_jobs, shop.n_operations, len(times), sum(times)] == wanted
        assert path.suffix != ".fjs" or same_as_fjsplib(path)
