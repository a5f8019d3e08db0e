"""Downloads in which one student has several entries, which once gave them several rows."""

from grading.warm_up import marks_in, solved


def test_anonymous_work_in_canvas(evening):
    evening.grade(
        {
            "LATE_anon_Bm4tz_9002_w.ipynb": solved(),
            "anon_48213_9004_a2_2026_03_01.ipynb": solved(),
            "anon_48213_9005_notes.pdf": b"%PDF",
            "anon_Zt9wa_text.html": b"<p>See my email.</p>",
        }
    )
    assert marks_in(evening.out) == {
        "anon_Bm4tz": ("90", "graded", "late"),
        "anon_48213": ("90", "graded", ""),
        "anon_Zt9wa": ("", "missing", "no notebook, only anon_Zt9wa_text.html"),
    }


def test_moodles_default_group_with_a_text_beside_its_notebook(evening):
    evening.grade(
        {
            "Default group_assignsubmission_file/w.ipynb": solved(),
            "Default group_assignsubmission_onlinetext/onlinetext.html": b"Hello",
        }
    )
    assert marks_in(evening.out) == {"Default group": ("90", "graded", "")}
