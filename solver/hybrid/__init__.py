"""The hybrid strategy: a back end covers the constrained items, and a local search the rest.

strategy                     the rounds
plain                        which layers have room for a local search
mates, options               the options that are listed
parity                       what shows that a layer cannot be finished
climber, compiler            set up and run the local search
state, tries, moves, steps   the local search itself

docs/search.md gives the outline.
"""
