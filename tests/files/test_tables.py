"""The three table layouts, as people type and save them."""

import pytest

import fjsp_teach as ft

SHOP = ft.Instance([[{0: 3, 1: 5}, {2: 2.5}], [{1: 4}, {0: 1, 2: 6}]])
HEAD = "job,operation,machine,duration\n"
BODY = "J1,1,M1,3\nJ1,1,M2,5\nJ1,2,M3,2.5\nJ2,1,M2,4\nJ2,2,M1,1\nJ2,2,M3,6\n"
LONG = HEAD + BODY
TIMES = ["3,5,-", ",,2.5", "X,4,0", "1,—,6"]


def wide(header, labels, times=TIMES):
    rows = [f"{label},{row}" for label, row in zip(labels.split("|"), times, strict=True)]
    return "\n".join([header, *rows]) + "\n"


WIDE = wide("Job,Operation,M1,M2,M3", "J1,1|J1,2|J2,1|J2,2")
LISTS = ['"[1,2]","[3,5]"', "[3],[2.5]", "[2],[4]", '"[3, 1]","[6, 1]"']

SAME = {
    "long": LONG,
    "tabs": LONG.replace(",", "\t"),
    "semicolons and decimal commas": "sep=;\n" + LONG.replace(",", ";").replace(".", ","),
    "title and empty rows": "Job shop, week 3,,\n,,,\n\n" + LONG.replace("\n", "\n,,,\n"),
    "spaces": LONG.replace(",", "\xa0, ").replace("J1", '"J1" ').replace(" \xa0", " "),
    "margin": "".join(f",{line},\n" for line in LONG.splitlines()),
    "camel case": "jobId,operationType,machineId,executionTime\n" + BODY,
    "aligned": WIDE.replace(",,,", ",-,-,").replace(",", " "),
    "aligned, with blanks": "Job    Op  M1  M2   M3\nJ1     1    3   5\n       2           2.5\n"
    "J2     1        4\n       2    1        6",
    "aligned, with a blank corner": "     M1  M2  M3\nO11  3   5   -\nO12  -   -   2.5\n"
    "O21  -   4   -\nO22  1   -   6",
    "pasted from a paper": "Job Op M1 M2 M3\nJ1 O11 3 5 -\nO12 - - 2.5\nJ2 O21 - 4 -\nO22 1 - 6",
    "usual names": "Job ID,OP_NO,MachineName,Processing Time\n" + BODY,
    "other names": "Order No.,Step,Work centre,Time\n" + BODY,
    "chinese": "工件编号,工序号,加工设备,加工时间\n" + BODY,
    "two languages": "工件 Job,工序(Operation),Machine/机器,时间\n" + BODY,
    "rows reversed": HEAD + "\n".join(BODY.splitlines()[::-1]),
    "columns reversed": "\n".join(",".join(r.split(",")[::-1]) for r in LONG.splitlines()),
    "bare numbers": HEAD + BODY.replace("J", "").replace("M", ""),
    "pandas floats": HEAD + BODY.replace("J1", "1.0").replace("J2", "2.0").replace(",1,", ",1.0,"),
    "letter case": LONG.replace("J2,2,M1", "j2,2,m01"),
    "tens": LONG.replace(",1,", ",Op 90,").replace(",2,", ",Op 100,"),
    "long, merged": HEAD + "J1,1,M1,3\n,,M2,5\n,2,M3,2.5\nJ2,1,M2,4\n,2,M1,1\n,,M3,6\n",
    "long, with dashes": LONG + "J2,2,M2,-\n",
    "long, totals": LONG + "Total,,,21.5\n",
    "repeated header and row": LONG + HEAD + "J2,2,M3,6\n",
    "named operations": LONG.replace(",1,", ",Turn,").replace(",2,", ",Drill,"),
    "wide": WIDE,
    "wide, job once": wide("job,op,M1,M2,M3", "J1,O11|,O12|J2,O21|,O22"),
    "wide, job on its own row": WIDE.replace("J1,1", "J1\n,1").replace("J1,2", ",2"),
    "numbered across jobs": wide("W,P,1,2,3", "1,1|,2|2,3|,4"),
    "fused": wide("Operation,M1,M2,M3", "O11|O12|O21|O22"),
    "fused, corner": wide(",M1,M2,M3", "j0101|j0102|j0201|j0202"),
    "fused, under job": wide("Job,M1,M2,M3", "J1-1|J1-2|J2-1|J2-2"),
    "fused, commas": wide("工序,M1,M2,M3", '"O1,1"|O₁₂|O_{2-1}|J2O2'),
    "descriptions": wide(
        "No.,Job,Op,What,Drawing,M1,M2,M3", "1,1,1,a,7|2,1,2,b,7|3,2,1,c,8|4,2,2,d,8"
    ),
    "two header rows": wide("Job,Op,Processing time,,\n,,M1,M2,M3", "1,1|,2|2,1|,2"),
    "two header rows, numbers": wide("Job,Op,Machines,,\n,,1,2,3", "1,1|,2|2,1|,2"),
    "totals and remarks": WIDE + "J2,Subtotal,1,4,6\n合计,,4,9,8.5\nNote: - means no,,,,\n",
    "totals column": wide("Job,Op,M1,M2,M3,Min", "1,1|,2|2,1|,2", [t + ",1" for t in TIMES]),
    "sequence": wide("Job,Task,Seq,M1,M2,M3", "1,9,1|1,8,2|2,Saw,1|2,Saw,2"),
    "lists": wide("Job,Operation,Machines,Times", "1,1|1,2|2,1|2,2", LISTS),
    "bare lists": '工件,工序,可选机器,加工时间\n1,1,"1,2","3,5"\n,2,3,2.5\n2,1,2,4\n,2,1、3,1、6\n',
    "spaced lists": HEAD + "1,1,[1 2],[3 5]\n1,2,[3],2.5\n2,1,[2],4\n2,2,[1 3],[1 6]",
    "slashed lists": "Job;Op;Machine;Time\n1;1;M1/M2;3,0/5\n1;2;M3;[2.5]\n2;1;M2;4\n2;2;M1 M3;1 6",
    "lists without quotes": wide("Job,Op,Machines,Times", "1,1|1,2|2,1|2,2", LISTS).replace(
        '"', ""
    ),
    "lists with 'or'": HEAD + "1,1,M1 or M2,3 or 5\n1,2,M3,2.5\n2,1,M2,4\n2,2,［1，3］,【1，6】",
    "sizes above the header": "Jobs,2,Machines,3\nOperations,4,in all\n" + WIDE,
    "totals, with the operation numbers summed": WIDE + "Total,6,4,9,8.5",
    "totals, with the machines summed too": HEAD + BODY.replace("M", "") + "Total,9,12,21.5",
    "code fence": f"```csv\n{WIDE}```",
    "numpy's header": "# " + LONG,
    "markdown": WIDE.replace("M3\n", "M3\n---,---,---,:---:,---\n").replace(",", " | "),
    "ditto marks": wide("Job,Op,M1,M2,M3", "J1,1|〃,2|J2,1|-,2"),
    "one job, three spellings": LONG.replace("J1,2", "Job 1,2").replace("J2,2,M3", "2,2,M3"),
    "standard time": "订单号,工序号,设备编号,标准工时\n" + BODY,
    "corner over numbers": wide(",1,2,3", "O11|O12|O21|O22"),
    "pandas index": wide(",job,op,M1,M2,M3", "0,1,1|1,1,2|2,2,1|3,2,2"),
    "id and index": wide("job,op_id,op_index,M1,M2,M3", "1,9,0|1,8,1|2,7,0|2,6,1"),
    "words that start with a number": LONG.replace(",1,", ",5-axis,").replace(",2,", ",3-axis,"),
    "an operation called Total": wide("Job,Op,M1,M2,M3", "1,Cut|,Total check|2,Cut|,Pack"),
    "costs too": wide("Job,Op,M1 cost,M1,M2,M3", "1,1,9|,2,9|2,1,9|,2,9"),
}


@pytest.mark.parametrize("kind", SAME)
@pytest.mark.parametrize("name", ["a.csv", "a.txt"])
def test_ways_to_type_one_shop(read, kind, name):
    assert read(SAME[kind], name) == SHOP


def test_names_unit_and_release_times(read):
    shop = read("Part,Release,Op,What,Lathe (h),Mill D\nShaft,2,1,cut,3,\nGear,,1,hob,1,2 hours\n")
    assert (shop.job_names, shop.machine_names) == (("Shaft", "Gear"), ("Lathe", "Mill D"))
    assert (shop.jobs, shop.release, shop.unit) == ((({0: 3},), ({0: 1, 1: 2},)), (2, 0), "h")
    assert read("job,op,machine,加工时间/min\n1,1,1,5").unit == "min"
    assert read("job,op,machine,time\n,,,(min)\n1,1,1,5").unit == "min"
    assert read("job,op,Saw,Mill\n,,h,h\n1,1,1,5").machine_names == ("Saw", "Mill")
    assert read(HEAD + "A,1,Saw,5\nA.,2,saw.,1").jobs == (({0: 5}, {0: 1}),)
    assert read(HEAD + "A,1,X,5\nA,2,Y,1").machine_names == ("X", "Y")
    assert read("job,op,machine,hours\n1,1,1,5").unit == "hours"
    assert read(HEAD + '0,0,0,5\n0,1,"Saw, large",1').machine_names == ("0", "Saw, large")
    assert read(HEAD + "Total,1,M10,5\nTotal,2,M9,1").machine_names == ("M9", "M10")
    assert read(HEAD + "1,1,4,5\n1,2,1,5").jobs == (({3: 5}, {0: 5}),)


@pytest.mark.parametrize(
    "machines", ["Cut,Weld,Finish", "车床,总装,铣床", "Time on M1,M2 time,M3 (saw)"]
)
def test_machines_whose_names_mean_something_else(read, machines):
    for text in (
        wide(f"Job,Op,Size,{machines}", "1,1,30|,2,30|2,1,8|,2,8"),
        wide(f",{machines}", "j0101|j0102|j0201|j0202"),
    ):
        assert read(text) == SHOP.replace(machine_names=machines.split(","))


@pytest.mark.parametrize(
    ("text", "options", "job"),
    [
        ("Order\tOp\tM1\tM2\n100234\t10\t\t5\n100234\t20\t3\t4", {}, [{1: 5}, {0: 3, 1: 4}]),
        ("Order\tOp\tM1\tM2\n1\t10\t\t5\n1\t20\t3\t4", {}, [{1: 5}, {0: 3, 1: 4}]),
        (HEAD[:-1] + ",Tool\nA,1,1,3,a\nA,1,2,4,b\nA,2,3,3,b", {}, [{0: 3, 1: 4}, {2: 3}]),
        (HEAD + "A,1,Mill/Drill,3\nA,2,Drill/Tap,4", {}, [{0: 3}, {1: 4}]),
        ("job;op;machine;time\nA;1;M1,M2;3,5", {"decimal": ","}, [{0: 3, 1: 5}]),
        ("job;op;machine;time\nA;1;M1/M2;3,5", {"decimal": ","}, [{0: 3.5, 1: 3.5}]),
        (",101,102\nO11,5,-\nO12,,2", {}, [{0: 5}, {1: 2}]),
        ("instance_id,instance_name," + HEAD + "1,mk01,1,1,1,5", {}, [{0: 5}]),
        ("Operation,M1\nJ21,1\nJ22,3", {}, [{0: 1}, {0: 3}]),
    ],
)
def test_tables_that_resemble_another_form(read, text, options, job):
    assert read(text, **options).jobs == (tuple(job),)


def test_the_limit_is_exact_far_down_a_long_table(read, refusal):
    rows = [f"{job},1,{machine},7\n" for job in range(20_001) for machine in range(1, 7)]
    assert read(HEAD + "".join(rows[:-6])).n_operations == 20_000
    assert "limit of 20,000 operations" in refusal(HEAD + "".join(rows))


def test_jobs_called_hash_one(read):
    assert read(WIDE.replace("J1", "# 1").replace("J2", "# 2")).jobs == SHOP.jobs


def test_fused_labels_past_nine(read):
    sizes = [11, *[1] * 9, 2]
    rows = [f"O{j}{o},{j},{o}" for j, size in enumerate(sizes, 1) for o in range(1, size + 1)]
    shop = read("\n".join(["Operation,M1,M2", *rows]))
    assert [len(job) for job in shop.jobs] == sizes
    assert (shop.jobs[0][10], shop.jobs[10][0]) == ({0: 1, 1: 11}, {0: 11, 1: 1})


@pytest.mark.parametrize(
    ("cells", "options", "times"),
    [
        (["1,250", "2.5"], {}, [1250, 2.5]),
        (["1,250", "2,5"], {}, [1.25, 2.5]),
        (["1.250", "1.000,5"], {}, [1250, 1000.5]),
        (["1 250", "1'000"], {}, [1250, 1000]),
        (["1,250", "7"], {"decimal": ","}, [1.25, 7]),
        (["1,250", "７"], {"decimal": "."}, [1250, 7]),
    ],
)
def test_thousands_and_decimal_marks(read, cells, options, times):
    shop = read(f"job;op;M1;M2\n1;1;{';'.join(cells)}", **options)
    assert list(shop.jobs[0][0].values()) == times


@pytest.mark.parametrize("huge", [1000, 9999, 65535])
def test_a_repeated_huge_value(read, huge):
    text = WIDE.replace("-", str(huge)).replace("X", str(huge))
    assert read(text).jobs[0][0][2] == huge
    assert f"ineligible={huge} (--ineligible {huge})" in " ".join(read(text).notes)
    assert read(text, ineligible=huge) == SHOP


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (LONG + "J2,2,M2,0", "--ineligible 0"),
        (b"\xef\xbb\xbf" + LONG.encode() + b"J\xff,1,M1,3", "is not UTF-8"),
        (LONG + "J2,4,M2,1", "skipped in J2"),
        (LONG + "J2,2,M2,n/a", "left out: line 8"),
        (HEAD + '1,1,"[1,2]","[3,-]"', "left out: line 2"),
        ("Job,Op,M1,M2,Slack\n1,1,3,4,9", "'Slack' was ignored"),
        ("Job,Op,Lathe,M1,M2\n1,1,3,4,9\n1,2,-,4,9", "'Lathe' was ignored"),
        ("Job,Op,M1,M2,Power press\n1,1,3,4,9", "'Power press' was ignored"),
        ("Job,Op,M1 (day),M1 (night)\n1,1,3,4", "taken for machines: 'M1 (night)'"),
        ("Job,Op,Maschine,Dauer\n1,1,Saw,5", "taken for machines: 'Dauer'"),
        ("Job,Op,Machine 1,Time 1,Machine 2,Time 2\n1,1,2,5,3,6", "'Time 2' was ignored"),
        ("Job;Op;Machine;Time\nA;1;M1,M2;3,5", "read as two times"),
        (HEAD[:-1] + ",format\nA,1,Saw,1,fjsp-teach 1\nA,2,saw,1", "kept apart: Saw, saw"),
        (LONG + "j2,2,M2,6", "read j2 as J2"),
        (LONG + HEAD + "J1,1,M3,6", "header comes again at line 8"),
        (HEAD + "A,T9,M1,3\nA,T2,M2,4", "not the order of their rows"),
        ("Job,Op,Maschine,Dauer\n1,1,2,5", "taken for machines: 'Maschine', 'Dauer'"),
        (WIDE + "Total,,4,9,8.5", "skipped as totals or remarks: line 6"),
        ("J0,1,7,8,9\n" + WIDE, "above the header, and were left out: line 1"),
        ("Job,Ops,M1,M2\nA,2,3,4\nB,2,5,6", "layout='flow'"),
        (HEAD + '1,1,M1/M2,"3,5"', "decimal=','"),
        (HEAD + '1,1,"Saw, large",3', "layout='lists'"),
        (",M1,M2\nJ11,3,4\nJ12,5,6", "could be the names of jobs"),
        (HEAD + "1,1,CNC 1/2,3\n1,2,CNC 1,4", "mixes names and bare numbers"),
        (HEAD + "A,1,Saw & Mill,3\nA,2,Saw,4\nA,3,Mill,4", "read as one machine"),
        ("Job,Order,Machine,Time\nA,1001,M1,3\nA,1002,M1,1", "not for a job"),
        (WIDE.replace("X", "9999"), "--ineligible 9999"),
        (WIDE.replace("X", "9999").replace("-", "999"), "--ineligible 999)"),
        ("Job,Op,M1,M2\n1,1,1,0\n1,2,1,1", "every duration is 1"),
        ("Job,Op,Cut,Batch oven\n1,1,3,4", "does not model Batch oven"),
        (wide("Job,Op,Gauge,A,B,C", "1,1,7|,2,7|2,1,7|,2,7"), "machines: 'Gauge', 'A'"),
        ("Job,Op,Machine,Start,Duration,End\n1,1,1,0,3,3", "may be a schedule"),
        (wide("Job,Op,Qty,M1,M2,M3", "1,1,5|,2,5|2,1,5|,2,5"), "does not model Qty"),
        (wide("Job,Op,M1,M2,M3", "1,1|1,2|,3|3,1"), "line 4 names no job"),
        ('W,P,Available machine numbers,M1,M2\n1,1,"[1,2]",4,\n', "numbers' was ignored"),
    ],
)
def test_warnings(read, text, words):
    assert any(note.startswith("Warning:") and words in note for note in read(text).notes)


def test_a_clean_table_has_notes_but_no_warning(read):
    notes = " ".join(read(WIDE).notes)
    assert "ineligible" in notes and "wide layout" in notes and "Warning" not in notes


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (LONG + "J1,1,M1,4", "line 8, column D: Machine M1 is listed twice"),
        (LONG + "J3,1,M1,", "line 8, column D: The time is missing"),
        (LONG + "J3,1,,4", "machine for this time is missing"),
        (LONG + "J3,1,-,4", "machine for this time is missing"),
        (LONG + "J3,,M1,4", "operation is missing"),
        (LONG + ",1,M3,4", "already given"),
        (LONG + "J3,1,M1,-1", "--ineligible -1"),
        (LONG + "J3,1,M1,1:30", "not a number"),
        (LONG + "J3,1,M1,2,5", "has no heading"),
        (LONG + "J3,1,M1,2h\nJ3,2,M1,30 min", "mix 'h' and 'min'"),
        (LONG + "J2,Paint,M1,2", "unclear whether"),
        (LONG + 'J3,1,"M1,2\nJ3,2,M1,2', "line 8: The cells cannot be told apart"),
        (LONG + "J3", "no operations"),
        (LONG + "J3,1,M1-M3,4", "line 8, column C: 'M1-M3' seems to mean several"),
        (HEAD + "J3,1,M1 or M2,4/5/6", "one time for each machine"),
        (
            "instance,job,op,machine,time\na,1,1,1,3\nb,1,1,2,3",
            "several shops. Choose one of 'a', 'b'",
        ),
        ("Operation,M1,M2\nOp10,3,4\nOp20,3,5", "do not seem to give both a job"),
        ("Job Op M1 M2 M3\nJ1 1 3 4 5\nJ1 2 3 5", "line 3: A cell is missing"),
        ("Job,Op,Lathe,Mill\n1,1,3,(12)\n1,2,2,4", "'(12)' is not a number"),
        (HEAD + "A,Turn,M1,1\nA,Mill,M2,1\nA,Turn,M3,1", "already given"),
        (HEAD + ",1,M1,1", "job is missing"),
        (HEAD + '1,1,1,"1,250"', "decimal='.' (--decimal \".\")"),
        ("job;op;M1;M2\n1;1;1.250;3", "--decimal"),
        (HEAD, "no operations"),
        (LONG + "J2,2,,", "machine for this time is missing"),
        (HEAD + "A,1,M1 ou M2,3", "seems to mean several"),
        ("job,op,machine,End time\nA,1,M1,3", "no duration column"),
        ("Job\tOp\tM1\tM2\nA\t1\t3\t4\nA\t2\t\t2\t6", "has no heading"),
        ("Job,No. of steps,Machine sequence,Times\nA,2,x,y", "'No. of steps'"),
        (BODY, "No row is a header"),
        (HEAD + '1,1,"[1,2]",[3]', "one time for each machine"),
        (HEAD + "1,1,[],[]", "no machine"),
        (HEAD + '1,1,"[1,1]","[3,4]"', "listed twice"),
        (HEAD + '1,1,"1,2,3","1,2,3"\n1,2,1.2,7.8', "become the number"),
        ("Job,Task,Sequence,Usable_Machines,Pieces\n0,0,0,[4 5],191", "no duration column"),
        ("job,machine,duration\nJ11,M1,3\nJ12,M1,4", "no operation column"),
        ("Job,M1,M2\nJ1,3,4\nJ2,5,6", "no operation column"),
        ("Job,Op,Maschine,Dauer\n1,1,2,5\n1,1,1,4", "taken for machines: 'Maschine', 'Dauer'"),
        ("Job,Op,Machine,Dauer\n1,1,2,5", "no duration column"),
        (HEAD[:-1] + ",format\nA,1,Saw,1,fjsp-teach l", "damaged"),
        ("Job,Op,Time,M1,M2\n1,1,5,1,0", "no machine column"),
        ("job,op,machine,time,time\n1,1,1,2,3", "could each be the duration"),
        ("job,operation,machine,start,end\n1,1,1,0,3", "load_schedule"),
        ("Job,Task,Seq,M1,M2\n1,1,1,3,4\n1,2,1,3,4", "distinct sequence numbers"),
        ("Job,Op,M1,m1\n1,1,3,4", "two columns"),
        ("Job,Op,Release,M1\n1,1,3,4\n1,2,5,4", "one release time"),
        ("Op,M1,M2\nO11,1,2\nO111,1,2", "O1,11"),
        (WIDE + "J3,1,-,0,", "line 6: Operation 1 has no machine"),
        (WIDE + "J2,2,1,1,1", "already given at line 5"),
        (WIDE + ",,4,9,8.5", "operation is missing"),
        (WIDE + "J3,1,5o,1,1", "line 6, column C: '5o' is not a number"),
    ],
)
def test_refusals(refusal, text, words):
    assert words in refusal(text)


@pytest.mark.parametrize(
    ("encoding", "name", "head"),
    [
        *((e, "车削", HEAD) for e in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
        ("gbk", "车削", HEAD),
        ("utf-8", "法兰盘", HEAD),  # these two look garbled to charset-normalizer
        ("utf-8-sig", "A¿", HEAD),
        ("gbk", "镗", "工件,工序,机器,时间\n"),
        ("big5", "車削", "工件,工序,機器,時間\n"),
        ("big5", "齒輪加工", HEAD),
        ("cp932", "旋盤カバー", HEAD),
        ("cp1252", "Gehäuse", HEAD),
        ("cp1252", "Größe Ø 5 – Pièce", HEAD),
        ("cp1252", "Peça de fundição", HEAD),
    ],
)
def test_encodings(read, encoding, name, head):
    shop = read((head + BODY.replace("J1", name)).encode(encoding))
    assert (shop.jobs, shop.job_names) == (SHOP.jobs, (name, "J2"))


@pytest.mark.parametrize(
    ("encoding", "name"), [("cp1251", "Корпус"), ("gbk", "轴A"), ("gbk", "齿轮A"), ("cp1252", "Öl")]
)
def test_a_guessed_code_page_is_shown_by_a_word_and_can_be_named(read, encoding, name):
    data = LONG.replace("J1", name).encode(encoding)
    guessed = read(data)
    (warning,) = [note for note in guessed.notes if note.startswith("Warning")]
    assert repr(guessed.job_names[0]) in warning and "--encoding" in warning
    named = read(data, encoding=encoding)
    assert named.job_names[0] == name and "Warning" not in " ".join(named.notes)


def test_a_refusal_mentions_a_guessed_code_page(refusal):
    assert "--encoding" in refusal(("Заказ,Шаг,Станок,Время\n" + BODY).encode("cp1251"))
    assert "This is not ascii text" in refusal(LONG.replace("J1", "é"), encoding="ascii")


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "old .xls"),
        (b"%PDF-1.7", "PDF"),
        (b"\n<!DOCTYPE html><html>", "web page"),
        (bytes(range(256)), "not a text file"),
    ],
)
def test_other_formats(refusal, data, words):
    assert words in refusal(data, "a.xlsx")
