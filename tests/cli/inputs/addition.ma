data N : Set { z : N; s : N -> N } fun add : N -> N -> N { add z = \y -> y; add (s x) = \y -> s (add x y) }
eval let one : N = add (s z) z
