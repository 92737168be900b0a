-- Section 2.4.7: `add zero y` does not compute, so reflexivity does not prove this.
data Nat : Set { zero : Nat; succ : Nat -> Nat }
data Eq (A : Set) : A -> A -> Set { refl : (a : A) -> Eq A a a }
fun add : Nat -> Nat -> Nat { add x zero = x; add x (succ y) = succ (add x y) }
let proof : (x : Nat) -> Eq Nat (add zero x) x = \y -> refl Nat y
