-- Section 5.7.2: a function may take only streams that are defined all the way.
data Nat : Set { zero : Nat; succ : Nat -> Nat }
sized codata Stream : Size -> Set { cons : (i : Size) -> Nat -> Stream i -> Stream ($ i) }
fun tail : (i : Size) -> Stream ($ i) -> Stream i { tail .i (cons i x rest) = rest }
