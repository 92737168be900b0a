-- Agda sees for itself that `Box` is positive in `A`.
data Box (A : Set) : Set { box : A -> Box A }
data Tree : Set { leaf : Tree; node : Box Tree -> Tree }
