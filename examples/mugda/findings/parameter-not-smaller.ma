-- A parameter may be large, and Axioms 1 and 2 make `g A x` smaller than `tag g` all the same.
data Tag (g : (A : Set) -> A -> A) : Set { tag : Tag g }
fun loop : (g : (A : Set) -> A -> A) -> Tag g -> Set { loop .g (tag g) = loop g (g (Tag g) (tag g)) }
eval let main : Set = loop (\A -> \a -> a) (tag (\A -> \a -> a))
