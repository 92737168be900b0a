-- For Agda any part of a pattern is smaller than it, not only a variable.
data Tree : Set { leaf : Tree; one : Tree -> Tree; two : Tree -> Tree }
fun f : Tree -> Tree { f leaf = leaf; f (one t) = f t; f (two (one t)) = f (one t); f (two t) = t }
