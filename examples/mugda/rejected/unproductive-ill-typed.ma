-- Section 5.5.1: the size gets smaller, but the call has the wrong type.
data Nat : Set { zero : Nat; succ : Nat -> Nat }
sized codata Stream : Size -> Set { cons : (i : Size) -> Nat -> Stream i -> Stream ($ i) }
cofun unp : (i : Size) -> Stream i { unp ($ i) = unp i }
