-- Mugda evaluates the let, and loops. Agda substitutes it, and the call is gone.
data Nat : Set { zero : Nat; succ : Nat -> Nat }
fun f : Nat -> Nat { f n = let unused : Nat = f n in zero }
