import json
import re
from base64 import b64decode
from dataclasses import replace
from html import unescape

import numpy as np
import pytest

from fea.case.bundled import bundled_cases
from fea.case.defaults import resolve
from fea.case.read import load_case, parse_case
from fea.case.schema import MeshCase
from fea.case.write import case_to_dict
from fea.post.result import Convergence
from fea.view.drawings.cross_section import cross_section
from fea.view.drawings.elevation import elevation
from fea.view.reports.run import run_report

HOSTILE = '<b>&"</script><img src=x onerror=alert(1)> {{ 7*7 }}'


def words(html):
    visible = re.sub(r"<(script|style).*?</\1>", "", html, flags=re.DOTALL)
    return " ".join(unescape(re.sub(r"<[^>]*>", " ", visible)).split())


def changed(name, **changes):
    return parse_case(case_to_dict(load_case(name)) | changes)


def red_and_blue(picture):
    """The columns of the clearly red pixels and of the clearly blue ones."""
    redness = picture[..., 0] - picture[..., 2]
    is_brace = picture[..., 1] > picture[..., 2]  # a bluish green
    return np.nonzero(redness > 60)[1], np.nonzero((redness < -60) & ~is_brace)[1]


def test_report_opens_with_the_answer_and_holds_the_whole_calculation(steel):
    text = words(run_report(replace(steel, warnings=("The mesh is coarse",))))
    in_order = ["Web shear buckling", "350.0 kN", "The mesh is coarse", "How far to trust it", "Elevation"]
    in_order += ["First yield, 525.0 kN", "Basler 1961", steel.checks["basler"].equation, "depth = 600 mm"]
    in_order += ["steel.nu 0.3", "girder-fea 0.0.1"]
    places = [text.index(part) for part in in_order]
    assert places == sorted(places)
    assert "test/analysis 0.950" in text  # 332.5/350
    assert "341.5 kN 0.976" in text  # Basler's printed 341.5 over 350


def test_stopped_report_gives_no_capacity(steel):
    nothing = dict.fromkeys(("failure_mode", "failure_at_mm", "V_u_kN", "M_u_kNm", "load_u_kN", "deflection_u_mm"))
    stopped = replace(steel, status="stopped", reason="Out of steps.", events=(), Mu_over_Mp=None, **nothing)
    text = words(run_report(stopped))
    assert "Stopped with no capacity Out of steps. The highest load reached was 700.0 kN" in text
    assert not re.search(r"at the capacity|, the capacity|test/analysis|None", text)


@pytest.mark.parametrize("rows", [0, 1])
def test_run_that_stopped_before_its_first_step_has_a_report(steel, rows):
    curve = {name: values[:rows] for name, values in steel.curve.items()}
    fields = replace(steel.fields, frames=steel.fields.frames[:rows], capacity_frame=0, modes=())
    stopped = replace(
        steel, status="stopped", load_u_kN=None, highest_load_kN=0.0, events=(), curve=curve, fields=fields
    )
    assert "The highest load reached was 0 kN" in words(run_report(stopped))


def test_pure_bending_reports_a_moment_and_no_shear(steel):
    case = changed("lee-yoo-g2", girder={"span": 1200}, load={"kind": "end_rotation"})
    text = words(run_report(replace(steel, case=case, V_u_kN=1e-5, V_cr_kN=1e-5)))
    assert "Mu 210.0 kNm" in text
    assert not re.search("Vu|Vcr|Total load", text)


def test_own_geometry_has_a_3d_view_and_no_drawing(steel):
    case = MeshCase.model_validate(
        {
            "geometry": {"file": "tapered.geo"},
            "plates": [{"group": "web", "thickness": 4, "fy": 355}],
            "supports": [{"group": "left", "fix": ["x", "z"]}],
            "loads": [{"group": "jack"}],
        }
    )
    unchecked = replace(steel, checks={}, governing={}, M_p_kNm=None, governing_panel_mm=None)
    html = run_report(replace(unchecked, case=case, defaults={}))
    assert "<canvas" in html
    assert "Elevation" not in html
    assert "plates.1 group = web; thickness = 4 mm; fy = 355 MPa" in words(html)


def test_studs_shares_and_convergence_get_their_sections(steel, composite):
    meshes = ({"refinement": 1.0, "dofs": 5400, "load_kN": 700.0}, {"refinement": 1.5, "dofs": 12000, "load_kN": 691.5})
    study = Convergence(meshes, 684.7, 342.4, 205.4, 0.025, {"reversed": 702.0, "doubled": None}, (0.97, 1.003))
    text = words(run_report(replace(composite, convergence=study)))
    for part in ("Slip and uplift (mm)", "Shear in one stud (kN)", "Web Flanges Slab Together", "Mesh error ± 2.5%"):
        assert part in text
    assert "× 1.5 12000 691.5 Extrapolated 684.7" in text
    assert "Doubled stopped" in text
    assert not re.search("Slip and uplift|Together|Extrapolated", run_report(steel))


def test_an_exceeded_limit_stands_among_the_warnings(composite):
    opening = words(run_report(composite)).partition("How far to trust it")[0]
    assert "rpx_web_slenderness is exceeded" in opening  # its web has d/t = 250


def test_drawing_dimensions_openings_and_flats():
    flat = {"depth": 120, "width": 50, "thickness": 6}
    openings = [{"at": 300, "diameter": 200}, {"at": 900, "width": 220, "height": 140}]
    girder = resolve(changed("lee-yoo-g2", openings=openings, longitudinal_stiffeners=[flat]))[0]
    side = words(elevation(girder, None)[0])
    for part in ("Ø200", "220 × 140", "Openings 300 600 300", "Spans 150 1200 150"):
        assert part in side
    assert "Flat 50 × 6, 120 down" in words(cross_section(girder, 300))


def test_every_bundled_girder_is_drawn_with_its_spans_and_web():
    for name in bundled_cases():
        if not isinstance(case := load_case(name), MeshCase):
            girder = resolve(case)[0]
            for span in case.girder.spans or [case.girder.span]:
                assert f"{span:.5g}" in words(elevation(girder, None)[0]).partition("Spans")[2], name
            assert f"Web {case.web.depth:.5g} × " in words(cross_section(girder, 1.0)), name


def test_large_run_is_thinned_to_under_10_MB_and_keeps_its_capacity(make_result):
    small = make_result("three-span-bridge", steps=2, along=600, over=7)
    frames = tuple(small.fields.frames[1] for _ in range(100))
    curve = {name: list(np.linspace(0, values[1], 100)) for name, values in small.curve.items()}
    html = run_report(replace(small, curve=curve, fields=replace(small.fields, frames=frames, capacity_frame=77)))
    data = json.loads(re.search(r'id="viewer-data".*?>(.*?)</script>', html)[1])
    steps = [frame["step"] for frame in data["frames"]]
    assert len(small.fields.points) > 30_000
    assert len(html.encode()) < 10e6
    assert len(steps) >= 10
    assert (steps[0], steps[data["opening"]], steps[-1]) == (0, 77, 99)


def test_report_asks_for_nothing_and_a_hostile_title_stays_text(browser, make_result):
    case = changed("lee-yoo-g2", title=HOSTILE, notes=HOSTILE, measured={"V_kN": 300, "tested_by": HOSTILE})
    page = browser.open(run_report(replace(make_result(case), warnings=(HOSTILE,))))
    assert browser.text("h1") == browser.value("document.title") == browser.text(".warnings li") == HOSTILE
    assert browser.value("document.querySelectorAll('b, img').length") == 0
    requests = [event["request"]["url"] for event in browser.heard("Network.requestWillBeSent")]
    assert [url for url in requests if not url.startswith("data:")] == [page.as_uri()]
    assert browser.complaints() == []


def test_girder_is_drawn_without_a_gpu_and_turns_with_the_mouse(browser, steel):
    browser.open(run_report(steel))
    red, blue = red_and_blue(browser.canvas())
    assert min(len(red), len(blue)) > 10_000
    assert red.max() < blue.min()  # the first panel buckles towards +y
    browser.click("canvas", drag=(380, 0))  # to the back of the girder
    red, blue = red_and_blue(browser.canvas())
    assert blue.max() < red.min()


def test_slider_and_curve_move_each_other(browser, steel):
    browser.open(run_report(steel))
    assert browser.text("#caption").startswith("Step 6 of 8, the capacity: load 700.0 kN, deflection 3.75 mm")
    dots = "[...document.querySelectorAll('#curve circle[fill]')]"
    browser.enter("#step", 0)
    assert sum(map(len, red_and_blue(browser.canvas()))) == 0
    browser.enter("#step", 3)
    cursor = browser.value("document.querySelector('.cursor').cy.baseVal.value")
    assert cursor == pytest.approx(browser.value(f"{dots}[3].cy.baseVal.value"), abs=0.1)
    browser.value(f"({dots}[8].id = 'last')")
    browser.click("#last")
    assert browser.value("document.querySelector('#step').value") == "8"
    assert browser.text("#caption").endswith("Largest out-of-plane displacement 10 mm.")


def test_every_field_has_its_own_picture_and_a_unit(browser, composite):
    browser.open(run_report(composite))
    names = browser.value("[...document.querySelector('#field').options].map((option) => option.value)")
    assert {"von-mises", "plastic-strain", "tension-field", "crushing", "cracking", "slip", "mode-2"} <= set(names)
    assert "Concrete crushing" in browser.text("#scales")  # the first picture has it above the buckles
    pictures = set()
    for name in names:
        browser.enter("#field", name)
        assert re.fullmatch(r".+ \(.+\)", browser.text("#scales span"))
        pictures.add(browser.canvas().sum())
    assert len(pictures) == len(names)
    covered = (browser.canvas() < 255).sum()
    browser.click("#slab")
    assert (browser.canvas() < 255).sum() < 0.8 * covered
    assert browser.complaints() == []


def test_report_prints_on_a4_with_its_3d_view_and_no_controls(browser, composite):
    browser.open(run_report(composite))
    pdf = b64decode(browser.send("Page.printToPDF", preferCSSPageSize=True)["data"])
    sizes = np.array(re.findall(rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)\]", pdf), dtype=float) * 25.4 / 72
    assert 3 <= len(sizes) <= 13
    assert np.allclose(sizes, (210, 297), atol=0.5)
    assert b"/Width 1440" in pdf
    browser.send("Emulation.setEmulatedMedia", media="print")
    assert not browser.value("[...document.querySelectorAll('input, button, select')].some((c) => c.checkVisibility())")
    browser.send("Emulation.setEmulatedMedia", media="")


def test_result_shows_itself_in_a_notebook(browser, steel):
    browser.open(replace(steel, title=HOSTILE)._repr_html_().encode("ascii", "xmlcharrefreplace").decode())
    assert browser.text("div").split("\n")[:2] == [HOSTILE, "Web shear buckling: Vu = 350.0 kN, Mu = 210.0 kNm"]
    browser.open(browser.value("document.querySelector('iframe').srcdoc"))
    assert min(map(len, red_and_blue(browser.canvas()))) > 10_000
