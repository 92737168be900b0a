-- A constructor pattern has no parameters in Agda, so the wrong one is not exported.
data Nat : Set { zero : Nat; succ : Nat -> Nat }
data Box (A : Set) : Set { box : A -> Box A }
fun unbox : Box Nat -> Nat { unbox (box .(Nat -> Nat) n) = n }
