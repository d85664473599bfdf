"""The classical problems, such as the brachistochrone, solved by a first integral."""
