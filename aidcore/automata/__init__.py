"""One-dimensional cellular automata: run a rule, or infer it from an evolution."""

from aidcore.automata.inference import RuleFit, infer_rule
from aidcore.automata.rule import Rule
from aidcore.automata.hamming import hamming_trajectory

__all__ = ["Rule", "RuleFit", "hamming_trajectory", "infer_rule"]
