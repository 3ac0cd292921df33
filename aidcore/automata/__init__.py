"""One-dimensional cellular automata: run a rule, intervene in its evolution, or infer it."""

from aidcore.automata.hamming import hamming_trajectory
from aidcore.automata.inference import RuleFit, infer_rule
from aidcore.automata.rerunning import FlipAndRerun
from aidcore.automata.rule import Rule

__all__ = ["FlipAndRerun", "Rule", "RuleFit", "hamming_trajectory", "infer_rule"]
