"""Seeded fuzzing of decks and scripts. FEA_FUZZ_ROUNDS sets a longer run."""

import random
import re

import numpy as np
from fuzzing import ROUNDS, answers, mutated
from plates import SQUARE, grid_deck, plate_case

from fea.analysis.structure.own_geometry import own_structure
from fea.mesh.reading.bundle import Bundle
from fea.mesh.reading.scripts.copier import ScriptCopier

PART = grid_deck(2, triangles=lambda column, row: column == row) + "*Shell Section, elset=WEB, offset=SPOS\n6.\n"
ASSEMBLY = (
    f"*Part, name=P\n{PART}*End Part\n*Assembly\n*Instance, name=I, part=P\n1., 2., 3.\n0., 0., 0., 1., 0., 0., 9.\n"
    "*End Instance\n*Nset, nset=A, instance=I, generate\n1, 9, 2\n*Nset, nset=B, elset=I.WEB\n*End Assembly\n"
)
SCRIPT = SQUARE + '/* a */ Printf("b"); // c\nInclude StrCat(CurrentDir, "d.geo"); Save "e.msh";\nSystemCall "f";\n'


def test_a_damaged_deck_gives_a_structure_or_is_refused(tmp_path):
    rng = random.Random(9)
    decks = [mutated(deck.encode(), rng) for deck in (PART, ASSEMBLY) for _ in range(ROUNDS)]
    structures = answers(lambda deck: own_structure(plate_case(tmp_path / "a.inp", deck)), decks)
    assert all(np.isfinite(structure.points).all() for structure in structures)


def test_the_copy_of_a_damaged_script_holds_no_command(tmp_path):
    def copy(script):
        (tmp_path / "a.geo").write_bytes(script)
        bundle = Bundle()
        return bundle.files[ScriptCopier(bundle).copy(tmp_path / "a.geo")]

    rng = random.Random(10)
    for script in answers(copy, [mutated(SCRIPT.encode(), rng) for _ in range(2 * ROUNDS)]):
        assert not re.search(rb"\b(SystemCall|Save)\s*\"", re.sub(rb"\"[^\"]*\"|'[^']*'", b'""', script))
