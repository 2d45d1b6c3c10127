"""Search and counting, from a group's generators, addition and linear algebra alone.

These words are used throughout.

- An *item* is an orbit of nonzero elements under the group and -1, and one of its elements is its
  *representative*. It is a *short* orbit if more of the group than 1 and -1 sends its elements to ±
  themselves.
- The block of x and y is {±x, ±y, ±(x + y)}, and y is a *mate* of x in it. Arrays of blocks have
  rows (x, y, z) with x + y + z = 0.
- A block is *admissible* if it is of a kind that the question wants, and its images under the group
  are equal to it or disjoint from it. Those images cover one, two or three items whole, and are an
  *option*.

An invariant partition is a choice of options that covers each item once: an *exact cover*.
"""
