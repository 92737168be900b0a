-- An equation between two sized arguments equates the sizes that they store, and so claims `j = $ i`.
data Eq (A : Set) : A -> A -> Set { refl : (a : A) -> Eq A a a }
sized data One : Size -> Set { one : (i : Size) -> One ($ i) }
fun bump : (i : Size) -> One i -> One # { bump .($ i) (one i) = one ($ i) }
fun same : (x : One #) -> Eq (One #) (bump # x) x { same (one .#) = refl (One #) (one #) }
fun loop : (i : Size) -> (x : One i) -> (j : Size) -> (y : One j) -> Eq (One #) (bump # x) y -> Set {
  loop .($ i) (one i) .($ $ i) (one .($ i)) (refl .(One #) .(one ($ i))) =
    loop ($ i) (one i) ($ i) (one i) (same (one i)) }
eval let main : Set = loop # (one #) # (one #) (same (one #))
