"""The records that a structure is made of: nodes, members, supports, loads and material laws."""
