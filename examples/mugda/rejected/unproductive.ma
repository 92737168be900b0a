-- Section 5.5.1: well typed, but the size does not get smaller.
data Nat : Set { zero : Nat; succ : Nat -> Nat }
sized codata Stream : Size -> Set { cons : (i : Size) -> Nat -> Stream i -> Stream ($ i) }
cofun unp : (i : Size) -> Stream i { unp i = unp i }
