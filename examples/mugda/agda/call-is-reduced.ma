-- Agda reduces the call by the second clause, which is not recursive.
data Nat : Set { zero : Nat; succ : Nat -> Nat }
fun f : Nat -> Nat { f zero = f (succ zero); f (succ n) = n }
