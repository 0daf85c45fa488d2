"""What every screen of the course has: a bar above, and any notice or trouble under it."""

from tutor.ui.course.state import CourseState
from tutor.ui.toolkit import bars
from tutor.ui.toolkit.canvas import Box
from tutor.ui.toolkit.text import wrapped
from tutor.ui.toolkit.wrapping import Line


def frame(box: Box, course: CourseState, title: Line, right: Line) -> Box:
    """Paint the frame, and return the room within it."""
    bars.bar(box.part(0, 0, None, 1), title, right, cut_left=True)
    lines: list[Line] = []
    if warning := _warning(course):
        lines = wrapped(box.part(2), [(warning, "warn")], ("! ", "warn bold"))
    if course.announcement:
        lines += wrapped(box.part(2), [(course.announcement, "mark")], ("• ", "mark bold"))
    lines = lines[: (box.height + 1) // 6]
    box.part(1).put_lines(lines, 1)
    return box.part(0, 1 + len(lines))


def _warning(course: CourseState) -> str:
    if course.sheet:
        return ""
    if course.faults and course.watch:
        return f"This is the last good version. {course.faults.splitlines()[0]}"
    return course.trouble or ("" if course.lesson else course.contents.warning)
