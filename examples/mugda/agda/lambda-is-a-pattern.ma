-- Agda follows `y` as it does a pattern variable, and sees that the arguments take turns to get smaller.
data Nat : Set { zero : Nat; succ : Nat -> Nat }
fun f : Nat -> Nat -> Nat { f zero = \y -> y; f (succ x) = \y -> f y x }
