"""What runs a course: its exercises, self-tests, assignments' tests and handouts.

It holds no lesson and no task. Those lie in the course's folder, and `loading.py` imports them.
"""

import sys

from fjsp_teach.course.loading import CourseFinder

sys.meta_path.insert(0, CourseFinder())  # first, since an upgrade can leave old folders here
