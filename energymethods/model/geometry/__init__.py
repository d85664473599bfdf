"""The shape of a structure: paths along members, centre lines, and coincidences of nodes."""
