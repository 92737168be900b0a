-- Section 4.6: pair addition and list flattening need matrices inside matrices.
data Nat : Set { zero : Nat; succ : Nat -> Nat }
data List (+ A : Set) : Set { nil : List A; cons : A -> List A -> List A }
data NatPair : Set { np : Nat -> Nat -> NatPair }

fun addp : NatPair -> Nat { addp (np x zero) = x; addp (np x (succ y)) = succ (addp (np x y)) }

fun flat : (A : Set) -> List (List A) -> List A {
  flat A (nil .(List A)) = nil A;
  flat A (cons .(List A) (nil .A) rest) = flat A rest;
  flat A (cons .(List A) (cons .A x more) rest) = cons A x (flat A (cons (List A) more rest)) }

eval let two : Nat = addp (np (succ zero) (succ zero))
let single : List Nat = cons Nat zero (nil Nat)
eval let twice : List Nat = flat Nat (cons (List Nat) single (cons (List Nat) single (nil (List Nat))))
