"""The method that lists every conjugacy class of groups, with the GAP scripts that it runs."""
