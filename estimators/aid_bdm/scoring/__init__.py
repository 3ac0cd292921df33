"""From block counts to bits: BDM, the length of the code, or entropy.

All three are sums with one term for each distinct block. The term depends on the block's count and
on its *weight*: its CTM under BDM, its prior probability under the code, and nothing under entropy.
No other folder knows the formulas.

=================  ===========================================================================
``_score``         `Score`, the running sum that every count ends up in
``_sums.h``        The three terms, and their sum in fixed point
``_rising.h``      The log rising factorial, which is the code's term
``_logarithms.h``  Logarithms that vectorise
``_changes``       What a change of a few counts would add, for one element or a batch of them
``bounds``         The least and the greatest sum, for normalising
=================  ===========================================================================
"""
