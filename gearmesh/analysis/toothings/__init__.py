"""What each kind of teeth adds to an analysis."""

from ...meshing.solved import Solved
from .answers import Answers
from .involute import InvoluteAnswers
from .novikov import NovikovAnswers

_ANSWERS: dict[str, type[Answers]] = {"novikov": NovikovAnswers, "tapered": NovikovAnswers, "involute": InvoluteAnswers}


def answers(solved: Solved) -> Answers:
    return _ANSWERS[solved.pair.toothing.name](solved)
