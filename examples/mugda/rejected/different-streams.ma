-- Section 5.5.3: the two streams are bisimilar, but no finite unrolling makes them the same.
data Nat : Set { zero : Nat; succ : Nat -> Nat }
data Eq (A : Set) : A -> A -> Set { refl : (a : A) -> Eq A a a }
sized codata Stream : Size -> Set { cons : (i : Size) -> Nat -> Stream i -> Stream ($ i) }
cofun zeroes : (i : Size) -> Stream i { zeroes ($ i) = cons i zero (zeroes i) }
cofun zeroes2 : (i : Size) -> Stream i { zeroes2 ($ $ i) = cons ($ i) zero (cons i zero (zeroes2 i)) }
let same : Eq (Stream #) (zeroes #) (zeroes2 #) = refl (Stream #) (zeroes #)
