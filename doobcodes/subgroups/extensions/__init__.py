"""List every class of groups that admits a code in the paper's family, by linear algebra.

listing      the interface: the order of the work, and which groups are searched
inclusions   the maximal subgroups of each class
prime_index  the groups in which a given one is normal of prime index
perfect      the groups that have no such subgroup
roots        their new generator mod 2
lifts        and its lifts to Z4
embeddings   conjugacy, inclusion and normalisers
group        a group as the array of its elements
spaces       linear equations for a matrix
matrices     arithmetic on stacks of matrices
"""
