import json

import numpy as np
import pytest

from fea.study.fit import Points, fit

ANSCOMBE_X = [10, 8, 13, 9, 11, 14, 6, 4, 12, 7, 5]
ANSCOMBE_Y = [8.04, 6.95, 7.58, 8.81, 8.33, 9.96, 7.24, 4.26, 10.84, 4.82, 5.68]


def points(y, *x):
    return Points(tuple("abc"[: len(x)]), "y", np.column_stack(x).astype(float), np.array(y, float))


@pytest.fixture
def results(tmp_path):
    rows = [f"{x},peak,{2 * y},2" for x, y in zip(ANSCOMBE_X, ANSCOMBE_Y, strict=True)]
    (tmp_path / "results.csv").write_text("\n".join(["web.depth,status,V_u_kN,basler_kN", *rows, "20,stopped,,2"]))
    return tmp_path


def test_the_command_gives_the_line_of_anscombe_1973_and_a_plot(cli, results):
    outcome = cli("fit", results, "--x", "web.depth", "--y", "V_u_kN/basler_kN", "--json")
    found = json.loads(outcome.stdout)
    assert found["coefficients"] == pytest.approx([3, 0.5], abs=1e-3)
    assert (found["r_squared"], found["deviation"]) == pytest.approx((0.667, 1.237), abs=1e-3)
    assert found["margin"] == pytest.approx(1.833 * 1.237 * (1 + 1 / 11 + 25 / 110) ** 0.5, rel=1e-3)
    assert (found["count"], found["left_out"]) == (11, 1)
    assert (results / "fit-V_u_kN_over_basler_kN-against-web.depth.png").read_bytes().startswith(b"\x89PNG")


def test_a_plot_replaces_a_file_of_the_user_only_if_that_is_named(cli, results):
    (mine := results / "fit-V_u_kN-against-web.depth.png").write_text("mine")
    command = ("fit", results, "--x", "web.depth", "--y", "V_u_kN")
    assert cli(*command).exit_code == 0 and mine.read_text() == "mine"
    assert cli(*command, "--plot", mine).exit_code == 0 and mine.read_bytes().startswith(b"\x89PNG")


def test_conditions_choose_the_rows(cli, results):
    where = ("--where", "web.depth >= 10", "--where", "status=peak")
    outcome = cli("fit", results, "--x", "web.depth", "--y", "V_u_kN", *where, "--no-pictures")
    assert "web.depth from 10 to 14" in outcome.stdout
    assert "no value" not in outcome.stdout


def test_a_power_law_and_a_parabola_are_recovered_exactly():
    a, b = np.random.default_rng(0).uniform(1000, 9000, (2, 12))
    assert fit(points(7 * a**-0.5 * b**2, a, b), "power").equation() == "y = 7 × a^-0.5 × b^2"
    assert fit(points(3 - 2 * a + 1e-4 * a**2, a), "quadratic").equation() == "y = 3 - 2 × a + 0.0001 × a^2"


def test_about_one_new_case_in_twenty_falls_below_the_lower_bound():
    random, x = np.random.default_rng(2), np.linspace(0, 1, 8)
    below = [
        1 + random.normal() < fit(points(x + random.normal(size=8), x)).predict(np.array([[1.0]]), lower=True)[0]
        for _ in range(2000)
    ]
    assert np.mean(below) == pytest.approx(0.05, abs=0.015)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("--x", "web.dept"), "did you mean `web.depth`"),
        (("--x", "status"), "must be a number"),
        (("--x", "basler_kN"), "must take more values"),
        (("--x", "web.depth", "--where", "web.depth>12"), "at least 3 rows"),
        (("--x", "web.depth", "--where", "web.depth"), "not a condition"),
        (("--x", "web.depth", "--plot", "results.csv"), ".png"),
    ],
)
def test_bad_input_is_named(cli, results, arguments, message):
    outcome = cli("fit", results, "--y", "V_u_kN", *arguments)
    assert outcome.exit_code == 2
    assert message in outcome.stderr
