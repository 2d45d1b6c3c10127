"""The method that lists every class of groups in the paper's family, by linear algebra.

method       the order of the work, and which groups are searched
candidates   the classes of each order, from the extensions of smaller ones
names        the structure of each class, from GAP if there is one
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
