-- Agda lets a function return a size.
data Nat : Set { zero : Nat; succ : Nat -> Nat }
fun limit : Nat -> Size { limit n = # }
