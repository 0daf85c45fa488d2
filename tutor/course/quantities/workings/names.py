"""What each quantity is called in a working, and which others it is taken for."""

from tutor.course.quantities.expression import CLASSIC, COMMON, OCCASIONAL, RARE

# The noun and the symbol. A quantity that is not here goes by its own name.
NAMES = {
    "length": ("the length", "L"),
    "diameter": ("the diameter", "d"),
    "roughness": ("the roughness", "C"),
    "exponent": ("the exponent", "n"),
    "area": ("the area", "a"),
    "friction factor": ("the friction factor", "f"),
    "minor loss coefficient": ("the minor-loss coefficient", "K"),
    "shutoff head": ("the shut-off head", "b"),
    "pressure setting": ("the setting", "setting"),
    "elevation": ("the elevation", "z"),
    "injection": ("the injection", "s"),
    "links": ("the number of pipes", "pipes"),
    "junctions": ("the number of junctions", "junctions"),
    "loops": ("the number of loops", "loops"),
    "resistance": ("the resistance", "A"),
    "incidence": ("the entry of B", "B"),
    "flow": ("the flow", "q"),
    "velocity": ("the velocity", "v"),
    "reynolds": ("the Reynolds number", "Re"),
    "weight": ("the weight", "g"),
    "laplacian": ("the entry of Z", "Z"),
    "determinant": ("the determinant", "det"),
    "relative head": ("h − h₀", "x"),
    "head": ("the head", "h"),
    "pressure": ("the pressure", "p"),
    "head difference": ("the head difference", "Δh"),
    "new flow": ("the new flow", "T"),
    "outflow": ("the net flow out", "out"),
    "inflow": ("the present inflow", "in"),
    "error": ("the error", "e"),
    "loop flow": ("the flow Q", "Q"),
    "loop pipe loss": ("the loss h", "h"),
    "loop pipe slope": ("n h/Q", "slope"),
    "loop loss": ("Σh", "Σh"),
    "loop slope": ("Σ(n h/Q)", "Σ(n h/Q)"),
    "correction": ("the correction", "ΔQ"),
    "tolerance": ("the tolerance", "ε"),
    "omega": ("ω", "ω"),
    "best omega": ("the best ω", "ω"),
    "iterations": ("the last k", "k"),
    "estimated iterations": ("the last k", "k"),
    "spectral radius": ("the limiting ratio ρ", "ρ"),
    "jacobian": ("the entry of J*", "J*"),
    "projector": ("the entry of P", "P"),
    "eigenvalues": ("the eigenvalue", "λ"),
    "loop eigenvalues": ("the loop's eigenvalue", "λ"),
    "relaxed eigenvalues": ("the eigenvalue", "λ"),
    "content": ("the content", "C"),
}

# The name and the question of each slip that is both noted in a working and listed as a mistake.
RADIUS = "the radius in place of the diameter", "Did you use the radius? The formula takes the diameter."
NO_LOSS = "no head lost on the way", "Did you use the reservoir's head? Some of it is lost on the way."
DEMAND_SIGN = (
    "the demand's sign reversed",
    "Did you take a demand as positive? It leaves the network, so s is negative.",
)
PLUS_SIGNS = "plus signs off the diagonal", "Did you lose a minus in Z? Off the diagonal, the entry is −g."
RESERVOIR_PIPE = (
    "the pipe to the reservoir left out",
    "Did you leave out the pipe to the reservoir? It touches the junction, so its weight counts.",
)
NO_EXPONENT = "the exponent n left out", "Did you leave out n? The slope of the law is n h/Q."

# Quantities of the same pipe or node, or of the whole network, that students use in a quantity's place.
TAKEN_FOR: dict[str, dict[str, float]] = {
    "length": {"diameter": RARE},
    "roughness": {"diameter": RARE},
    "price": {"diameter": COMMON},
    "shutoff head": {"lift": OCCASIONAL},
    "elevation": {"head": RARE},
    "demand": {"inflow": CLASSIC, "total demand": OCCASIONAL},
    "injection": {"demand": CLASSIC, "outflow": COMMON, "total demand": OCCASIONAL},
    "resistance": {"loss": OCCASIONAL, "weight": OCCASIONAL},
    "flow": {
        "new flow": COMMON,
        "lift": OCCASIONAL,
        "total demand": COMMON,
        "change": OCCASIONAL,
        "loss": OCCASIONAL,
        "weight": RARE,
    },
    "velocity": {"flow": OCCASIONAL},
    "loss": {"head difference": COMMON, "resistance": OCCASIONAL, "flow": RARE, "weight": RARE},
    "lift": {"shutoff head": COMMON, "static lift": COMMON},
    "weight": {"loss": CLASSIC, "resistance": COMMON, "flow": OCCASIONAL},
    "head": {"pressure head": CLASSIC, "relative head": COMMON, "pressure": COMMON, "elevation": COMMON},
    "relative head": {"head": COMMON},
    "pressure": {"head": COMMON, "pressure head": COMMON, "elevation": OCCASIONAL},
    "pressure head": {"head": COMMON, "pressure": COMMON},
    "head difference": {"loss": COMMON, "pressure setting": COMMON, "new flow": RARE},
    "new flow": {"flow": COMMON, "change": COMMON, "head difference": OCCASIONAL},
    "change": {"new flow": COMMON, "error": OCCASIONAL},
    "error": {"change": COMMON, "flow": OCCASIONAL},
    "loop error": {"continuity error": COMMON, "error": COMMON},
    "continuity error": {"loop error": COMMON, "error": COMMON},
    "outflow": {"injection": COMMON, "demand": COMMON},
    "residual": {"tolerance": RARE, "ratio": OCCASIONAL, "largest error": OCCASIONAL},
    "ratio": {"spectral radius": CLASSIC},
    "loops": {"junctions": OCCASIONAL, "links": OCCASIONAL},
    "chord slope": {"tangent slope": CLASSIC, "weight": COMMON},
    "tangent slope": {"chord slope": CLASSIC, "weight": OCCASIONAL},
    "system head": {"static lift": COMMON, "lift": COMMON},
    "jacobian": {"projector": COMMON},
    "projector": {"jacobian": COMMON},
    "excess content": {"content": COMMON},
    "corrected flow": {"flow": COMMON},
}
