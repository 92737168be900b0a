-- Section 4.1: well typed, and undefined everywhere.
data Nat : Set { zero : Nat; succ : Nat -> Nat }
fun foo : Nat -> Nat { foo x = foo x }
