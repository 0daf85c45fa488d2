"""A lesson on paper can be worked with nothing else at hand."""

import re

import pytest

from tests.course.support import STUDENT
from tutor.course.exam import Exam, chosen_items
from tutor.course.lesson.catalog import bundled_lessons, find_lesson
from tutor.course.variants.variant import Variant
from tutor.course.worksheet import worksheet
from tutor.report.document import Bullets, Figure, Heading, Listing, Paragraph
from tutor.report.plot import Callout, Marker


def words(blocks):
    texts = []
    for block in blocks:
        match block:
            case Paragraph(text, lead):
                texts.append(f"{lead} {text}")
            case Bullets(lines) | Listing(lines):
                texts += lines
    return "\n".join(texts)


def sections(name, **options):
    found, title = {}, ""
    for block in worksheet(find_lesson(name, **options), STUDENT).blocks:
        title = block.text if isinstance(block, Heading) else title
        found.setdefault(title, []).append(block)
    del found[""]
    return found


@pytest.mark.parametrize("name", bundled_lessons(2))
def test_a_worksheet_stands_by_itself(name):
    printed, so_far = sections(name, units="us"), ""
    pages = find_lesson(name, units="us").pages
    last = max(index for index, page in enumerate(pages) if page.exercise)
    for page in (page for index, page in enumerate(pages) if index <= last or page.title in printed):
        text = words(printed[page.title])
        so_far += text
        assert not re.search(r"(^|[\s(−])\?|\blit\b|\btables? above", text), page.title
        if exercise := page.exercise:
            helps = " ".join(each.template for each in (*exercise.hints, exercise.solution))
            if "gpm" in so_far and re.search(r"cfs|448\.8|in base flow", helps):
                assert "448.8" in so_far, page.title


def test_a_blank_names_the_exercise_that_fills_it():
    assert "Your rate is ________ (from Exercise 1)," in words(sections("how-fast")["Your count"])
    assert "ΔQ of ________ (from Exercise 2) to" in words(sections("hardy-cross")["Together, or in turn?"])


def test_a_blank_in_an_exam_names_the_question():
    items = [*chosen_items(find_lesson("1"), ["loss"]), *chosen_items(find_lesson("8"), ["ratio", "count"])]
    assert "Your rate is ________ (from question 2)," in words(Exam(items, 1, "Exam").papers().blocks)


def test_only_a_lookup_that_is_stepped_to_needs_the_app():
    assert "needs the app" not in words(sections("continuity")["Your tree"])
    assert words(worksheet(find_lesson("algorithm-1", edition=1)).blocks).count("needs the app") >= 2


def test_a_section_has_the_figure_that_it_speaks_of():
    assert any(isinstance(block, Figure) for block in sections("spectrum")["Inside the circle"])


@pytest.mark.parametrize(
    ("name", "title", "status", "count"),
    [("valves-and-epanet", "Open, active or shut", "shut", 1), ("failures", "The model fails", "closed", 3)],
)
def test_a_map_crosses_the_links_that_stop_the_water(name, title, status, count):
    [plot] = [block.plot for block in sections(name)[title] if isinstance(block, Figure)]
    assert sum(isinstance(layer, Marker) and layer.text == "×" for layer in plot.layers) == count
    assert f"pipe 4, {status}" in [layer.text for layer in plot.layers if isinstance(layer, Callout)]


def test_the_printed_constant_gives_the_keys_resistance():
    lesson = find_lesson("one-pipe", units="si")
    variant, index = Variant(lesson, STUDENT), lesson.page_of("resistance")
    constant = float(re.search(r"A = ([\d.]+) L", variant.slide(index).prompt)[1])
    links = variant.scene(index).network.links
    by_hand = constant * links.length[0] / (links.roughness[0] ** 1.852 * links.diameter[0] ** 4.871)
    assert by_hand == pytest.approx(variant.question(index).target.values[0], rel=3e-5)


@pytest.mark.parametrize("name", bundled_lessons(2))
def test_no_word_is_taught_in_a_solution_alone(name):
    paper = words(block for section in sections(name).values() for block in section)
    for page in find_lesson(name).pages:
        for word in page.teaches.words if page.exercise else ():
            assert word in words(sections(name)[page.title]) or f"{word}:" in paper, word


@pytest.mark.parametrize(("units", "sample"), [("si", "diameter 250"), ("us", "diameter 10'")])
def test_a_tasks_sample_setting_is_in_its_own_units(units, sample):
    lesson = find_lesson("design", units=units)
    assert sample in Variant(lesson, STUDENT).question(lesson.page_of("design")).form
