"""Copies a Gmsh script, and all that it includes, so that the copy can do nothing but draw.

Gmsh is given only what has been read here, and never the original. The files that a script names are followed, what it
saves is left out, and any other statement must be one that `harmless.py` knows.
"""

import os
import re
from dataclasses import dataclass, field
from pathlib import Path

from fea.case.notation.text import read_bytes
from fea.errors import InputError
from fea.mesh.reading.bundle import LARGEST_FILE_MB, Bundle, named_file
from fea.mesh.reading.scripts.harmless import sets_option, unknown_deed
from fea.mesh.reading.scripts.permission import HOW_TO_ALLOW
from fea.mesh.reading.scripts.tokens import (
    Token,
    joined,
    past_brackets,
    read_tokens,
    starts_text,
    statement_end,
    text_at,
)

RUN_A_PROGRAM = {"System", "SystemCall", "NonBlockingSystemCall", "OnelabRun", "ExternalProcess", "CommandLine"}
READ_A_SCRIPT = {"Include", "Merge", "MergeWithBoundingBox"}
READ_DATA = {"ShapeFromFile", "ListFromFile", "FileExists"}
WRITE = {"Save", "Print", "CreateDir", "SetName", "SendToServer"}  # or name what would be written
OWN_SETTINGS = {"General", "Solver", "Print"}  # they name logs and programs, and shape no mesh
OWN_FOLDER = {"CurrentDir", "CurrentDirectory"}
# Gmsh takes a file of any other suffix for a script, unless it begins as a mesh or a view does.
DRAWINGS = {".brep", ".step", ".stp", ".iges", ".igs", ".xao", ".stl", ".unv", ".vtk", ".mesh", ".med", ".bdf", ".nas"}
DATA_HEADS = (b"$MeshFormat", b"$NOD", b"$Comments", b"$PostFormat")
# Stands for a statement that is left out. A mere gap would join the words around it into one that was never screened.
NOTHING = "DefineConstant[];"


@dataclass
class ScriptCopier:
    bundle: Bundle
    screened: bool = True  # if not, what would be refused is copied as it is, for a reader that will screen it
    may_mesh: bool = True  # if not, `Mesh 2;` is left out
    meshes_itself: bool = field(default=False, init=False)
    works_out_names: bool = field(default=False, init=False)  # so it may read files that are not in the bundle
    _copies: dict[Path, str] = field(default_factory=dict)
    _read: set[str] = field(default_factory=set)
    _saved: dict[str, str] = field(default_factory=dict)  # the place that saves each file

    def copy(self, path: Path) -> str:
        """The copy's name in the bundle. Gmsh reads a script's `.opt` after it."""
        name = self._script(path, then=Path(f"{path}.opt"))
        for reread in self._read & self._saved.keys():
            self._refuse(self._saved[reread], "saves a file that it also reads")
        return name

    def _script(self, path: Path, then: Path | None = None) -> str:
        with self.bundle.reading(path) as content:
            text = self._rewritten(read_tokens(content.decode("latin-1"), path), path)
            if then and os.path.isfile(then):
                text += f'Include "{self._script(then)}";\n'
        return self.bundle.add(path, text.encode("latin-1"), ".geo")

    def _rewritten(self, tokens: list[Token], path: Path) -> str:
        kept, at = list[Token](), 0
        while at < len(tokens):
            replacement, end = self._replacement(tokens, at, path) if tokens[at].kind == "word" else (None, at + 1)
            if replacement is None:
                kept += tokens[at:end]
            else:
                blanks = "".join(token.before for token in tokens[at:end])
                kept.append(Token("word", f" {replacement}", tokens[at].line, blanks))
            at = end
        return joined(kept)

    def _replacement(self, tokens: list[Token], at: int, path: Path) -> tuple[str | None, int]:
        """What stands in the copy for the word at `at` and the tokens up to the returned place; None keeps them."""
        word, where = tokens[at].text, f"{path.name}, line {tokens[at].line}"
        following = [text_at(tokens, at + ahead) for ahead in (1, 2)]
        # A command is followed by a string, or by a function or variable that gives one. A variable's name is not.
        takes_text = starts_text(tokens, at + 1)
        if word in RUN_A_PROGRAM and (takes_text or not word.startswith("System")):
            self._refuse(where, f"runs a command on this computer (`{word}`)")
        elif word in READ_A_SCRIPT and takes_text:
            end = statement_end(tokens, at)
            return self._with_copy(word, tokens[at + 1 : end], path, where), end
        elif word in READ_DATA and following[0] in "([":
            end = past_brackets(tokens, at + 1)
            return self._with_copy(word, tokens[at + 2 : end - 1], path, where), end
        elif self.screened and word in WRITE and takes_text:
            end = statement_end(tokens, at)
            if word in ("Save", "Print") and (name := _plain_name(tokens[at + 1 : end])):
                self._saved[os.path.realpath(named_file(name, path))] = where
            return NOTHING, end + 1
        elif self.screened and word in OWN_SETTINGS and sets_option(tokens, at):
            return NOTHING, statement_end(tokens, at) + 1
        elif word == "Mesh" and following[0].isdecimal() and following[1] == ";":
            self.meshes_itself = True
            return None if self.may_mesh else NOTHING, at + 3
        elif deed := unknown_deed(tokens, at):
            self._refuse(where, deed)
        return None, at + 1

    def _with_copy(self, word: str, argument: list[Token], path: Path, where: str) -> str | None:
        if (name := _plain_name(argument)) is None:
            self.works_out_names = True
            self._refuse(
                where, f"works out the name for `{word}` as it runs, so that file cannot be checked for commands"
            )
            return None
        named = named_file(name, path)
        self._read.add(os.path.realpath(named))
        if not os.path.isfile(named):  # no fault unless the script comes to this line
            if not self.screened:  # a trusted script may make the file itself
                return None
            copy = "absent/" + re.sub(r"[^\w.-]", "_", named.name, flags=re.ASCII) + "_"
        elif word in READ_DATA or (word != "Include" and named.suffix.lower() in DRAWINGS):
            copy = self.bundle.add(named, read_bytes(named, LARGEST_FILE_MB), named.suffix)
        elif word != "Include" and (content := read_bytes(named, LARGEST_FILE_MB)).startswith(DATA_HEADS):
            copy = self.bundle.add(named, content, ".msh")
        else:
            if named not in self._copies:
                self._copies[named] = self._script(named)
            copy = self._copies[named]
        return f'{word}("{copy}")' if word in READ_DATA else f'{word} "{copy}"'

    def _refuse(self, where: str, deed: str) -> None:
        if self.screened:
            raise InputError(f"geometry.file: {where}, {deed}. {HOW_TO_ALLOW}")


def _plain_name(argument: list[Token]) -> str | None:
    """A file's name, if it is written out or merely joined to the script's own folder."""
    parts = [token for token in argument if token.text not in ("StrCat", "(", ")", "[", "]", ",")]
    in_own_folder = bool(parts) and parts[0].text in OWN_FOLDER
    parts = parts[in_own_folder:]
    if not parts or any(token.kind != "text" for token in parts):
        return None
    name = "".join(token.text[1:-1] for token in parts)
    return name.lstrip("/\\") if in_own_folder else name
