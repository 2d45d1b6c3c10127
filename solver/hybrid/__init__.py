"""The hybrid strategy: a back end covers the few hard items, and a local search the rest.

strategy       the rounds
options        which layers are left to the local search, and a sample of the other options
stages         the staged strategy, in which the back end covers the easy layers too
cosets         with no group, covers all but a small submodule before the rounds
parity         what shows that a layer cannot be finished
local_search   sets the local search up, and says when it is stuck
moves          its steps: hill climbing, and the ways out of a dead end
pairs          its inner loop, which adds pairs of uncovered items
packing        the blocks that it has chosen
compiler       runs the last three in Python, or compiled by numba
"""
