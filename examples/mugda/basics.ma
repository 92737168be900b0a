-- Sections 2.4.1 to 2.4.5: the identity, Booleans, numbers, lists and finitely branching trees.
data Bool : Set { tt : Bool; ff : Bool }
data Nat : Set { zero : Nat; succ : Nat -> Nat }
data List (+ A : Set) : Set { nil : List A; cons : A -> List A -> List A }
data Tree (+ A : Set) : Set { node : A -> List (Tree A) -> Tree A }

fun add : Nat -> Nat -> Nat { add x zero = x; add x (succ y) = succ (add x y) }
let id : (A : Set) -> A -> A = \A -> \a -> a
fun ite : (A : Set) -> Bool -> A -> A -> A { ite A tt a b = a; ite A ff a b = b }
fun root : (A : Set) -> Tree A -> A { root A (node .A a children) = a }

let one : Nat = succ zero
eval let two : Nat = ite Nat (id Bool ff) zero (add one one)
eval let label : Bool = root Bool (node Bool tt (nil (Tree Bool)))
