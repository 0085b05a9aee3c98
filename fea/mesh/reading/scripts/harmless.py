"""Knows which statements of a Gmsh script only draw and mesh. Whatever is not listed here counts as a danger.

In Gmsh's grammar (Gmsh.y) a statement reaches beyond the model in four ways, besides the keywords `Printf` and
`OnelabRun`: as a command with a text, an option, a plugin, or a kind of field. Each is recognised by its shape from its
first word on, whatever stands before it, since Gmsh may resume at any word after it has skipped a branch.
"""

from fea.mesh.reading.scripts.tokens import Token, past_brackets, starts_text, statement_end, text_at


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


COMMANDS = _words("OptimizeMesh View Show Hide Macro Function Call")
OPTIONS = _words("Mesh Geometry Field View PostProcessing Color")  # the last as in `Mesh.Color.Lines`
FIELDS = _words(
    "Attractor AttractorAnisoCurve AutomaticMeshSizeField Ball BoundaryLayer Box Constant Curvature Cylinder Distance "
    "Extend Frustum Gradient IntersectAniso Laplacian LonLat MathEval MathEvalAniso Max MaxEigenHessian Mean Min "
    "MinAniso Octree Param PostView Restrict Structured Threshold"
)
# None of these has an option that names a file.
PLUGINS = _words(
    "AnalyseMeshQuality Annotate BoundaryLayer Crack Curl CutBox CutGrid CutMesh CutParametric CutPlane CutSphere "
    "DiscretizationError Distance Divergence Eigenvalues Eigenvectors ExtractEdges ExtractElements GaussPoints "
    "Gradient HarmonicToTime Integrate Invisible Isosurface Lambda2 MakeSimplex MathEval MeshSizeFieldView "
    "MeshSubEntities MeshVolume MinMax ModifyComponents ModulusPhase NearestNeighbor NewView Particles Probe Remove "
    "Scal2Tens Scal2Vec ShowNeighborElements SimplePartition Skin Smooth SpanningTree SphericalRaise StreamLines "
    "Summation Tetrahedralize Transform Triangulate Warp"
)
TEXT_FUNCTIONS = _words(
    "AbsolutePath CodeName CurrentDir CurrentDirectory CurrentFileName DefineString DirName FixRelativePath GetEnv "
    "GetForcedStr GetString GetStringValue GmshExecutableName LowerCase LowerCaseIn N2S NameStruct NameToString "
    "OnelabAction Sprintf Str StrCat StrChoice StrPrefix StrRelative StrReplace StrSub Today UpperCase"
)
MAKE_A_WORD = _words("StringToName S2N")
EVERY_ENTITY = ("*", "all")  # as in `Transfinite Surface "*";`


def unknown_deed(tokens: list[Token], at: int) -> str | None:
    """Says what the statement that starts with this word would do, unless that is known to be harmless."""
    word, after_brackets = tokens[at].text, past_brackets(tokens, at + 1)
    if word in MAKE_A_WORD and (starts_text(tokens, after_brackets) or sets_option(tokens, at)):
        return f"spells out a command or an option with `{word}`, so it may run or write anything"
    if word == "Printf" and text_at(tokens, after_brackets) == ">":
        return "writes a file (`Printf(...) >`), which may hold commands"
    if word == "Plugin":
        plugin = text_at(tokens, at + 2)
        return None if plugin in PLUGINS else _not_known(f"uses the plugin `{plugin}`")
    if word == "Field" and text_at(tokens, at + 1) == "[" and text_at(tokens, after_brackets) == "=":
        field = text_at(tokens, after_brackets + 1)
        return None if field in FIELDS else _not_known(f"makes a field of the kind `{field}`")
    if word not in OPTIONS and sets_option(tokens, at):
        return _not_known(f"sets an option of `{word}`")
    if word not in COMMANDS and _is_command(tokens, at):
        return _not_known(f"gives the command `{word}`")
    return None


def sets_option(tokens: list[Token], at: int) -> bool:
    """Recognises `General.X = `, and likewise with indices, with a colour's second name, or with `+=` and its kin."""
    end = at + 1
    while text_at(tokens, end) in ("(", "["):
        end = past_brackets(tokens, end)
    if text_at(tokens, end) != ".":
        return False
    while text_at(tokens, end) == "." and starts_text(tokens, end + 1):
        end += 2
    signs = text_at(tokens, end) + text_at(tokens, end + 1)
    return signs in ("+=", "-=", "*=", "/=", "++", "--") or (signs[0] == "=" and signs != "==")


def _is_command(tokens: list[Token], at: int) -> bool:
    """Recognises `Name "text";` and `Name View[0] "text";`. An attribute, as in `{1, Name "a"}`, ends in a bracket."""
    if text_at(tokens, at + 1) == "View" and text_at(tokens, at + 2) == "[":
        return starts_text(tokens, past_brackets(tokens, at + 2))
    argument = text_at(tokens, at + 1)
    if argument not in TEXT_FUNCTIONS and (argument[0] not in "\"'" or argument[1:-1] in EVERY_ENTITY):
        return False
    depth = 0
    for end in range(at + 1, statement_end(tokens, at)):
        depth += (tokens[end].text in ("(", "[", "{")) - (tokens[end].text in (")", "]", "}"))
        if depth < 0:
            return False
    return True


def _not_known(deed: str) -> str:
    return f"{deed}, which is misspelt, or may write files or run programs"
