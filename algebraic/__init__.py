"""The construction of Shi, Li, Krotov and Özbudak, and its Frobenius-invariant strengthening."""
