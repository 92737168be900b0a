data Empty : Set {} data N : Set { z : N; s : N -> N }
fun f : N -> Empty { f z = f z; f (s z) = f z; f (s (s x)) = f x }
