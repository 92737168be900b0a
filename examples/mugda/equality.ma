-- Section 2.4.7: x + 0 = x holds by computation, and 0 + x = x by induction.
data Nat : Set { zero : Nat; succ : Nat -> Nat }
data Eq (A : Set) : A -> A -> Set { refl : (a : A) -> Eq A a a }
fun add : Nat -> Nat -> Nat { add x zero = x; add x (succ y) = succ (add x y) }

let proof : (x : Nat) -> Eq Nat (add x zero) x = \y -> refl Nat y

fun eqSucc : (x : Nat) -> (y : Nat) -> Eq Nat x y -> Eq Nat (succ x) (succ y) {
  eqSucc .x .x (refl .Nat x) = refl Nat (succ x) }
fun proof2 : (x : Nat) -> Eq Nat (add zero x) x {
  proof2 zero = refl Nat zero;
  proof2 (succ x) = eqSucc (add zero x) x (proof2 x) }

eval let instance : Eq Nat (succ zero) (succ zero) = proof2 (succ zero)
