-- `Ghost` holds nothing, so for Agda the negative occurrence of `Tree` does not count.
data Ghost (A : Set) : Set { ghost : Ghost A }
data Tree : Set { node : Ghost (Tree -> Tree) -> Tree }
