-- The missing case is absurd only after two splits, and Agda tries one.
data Nat : Set { zero : Nat; succ : Nat -> Nat }
data Empty : Set {}
data Box : Set { box : Empty -> Box }
fun f : Nat -> Box -> Nat { f zero b = zero }
