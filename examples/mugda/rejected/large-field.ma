-- Figure 3.6: the field of `v` is not small. Without that rule, `diverge` loops.
data V : Set { v : ((A : Set) -> A -> A) -> V }
fun loop : V -> Set { loop (v f) = loop (f V (v f)) }
eval let diverge : Set = loop (v (\A -> \a -> a))
