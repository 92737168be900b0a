-- Sections 5.5.1 to 5.5.3: productive streams, equality by unrolling, and bisimilarity.
data Nat : Set { zero : Nat; succ : Nat -> Nat }
data Eq (A : Set) : A -> A -> Set { refl : (a : A) -> Eq A a a }
sized codata Stream : Size -> Set { cons : (i : Size) -> Nat -> Stream i -> Stream ($ i) }

fun add : Nat -> Nat -> Nat { add x zero = x; add x (succ y) = succ (add x y) }
fun head : Stream # -> Nat { head (cons .# x rest) = x }
fun tail : Stream # -> Stream # { tail (cons .# x rest) = rest }
fun nth : Nat -> Stream # -> Nat { nth zero s = head s; nth (succ n) s = nth n (tail s) }

cofun fibs : Nat -> Nat -> (i : Size) -> Stream i { fibs x y ($ i) = cons i x (fibs y (add x y) i) }
eval let fib4 : Nat = nth (succ (succ (succ (succ zero)))) (fibs (succ zero) (succ zero) #)

cofun zeroes : (i : Size) -> Stream i { zeroes ($ i) = cons i zero (zeroes i) }
cofun zeroes2 : (i : Size) -> Stream i { zeroes2 ($ $ i) = cons ($ i) zero (cons i zero (zeroes2 i)) }

let isEq : Eq (Stream #) (zeroes #) (cons # zero (zeroes #)) = refl (Stream #) (zeroes #)

sized codata Bis : Size -> Stream # -> Stream # -> Set {
  bis : (i : Size) -> (n : Nat) -> (s : Stream #) -> (t : Stream #) -> Bis i s t
    -> Bis ($ i) (cons # n s) (cons # n t) }
cofun isBis : (i : Size) -> Bis i (zeroes #) (zeroes2 #) {
  isBis ($ $ i) = bis ($ i) zero (cons # zero (zeroes #)) (cons # zero (zeroes2 #))
    (bis i zero (zeroes #) (zeroes2 #) (isBis i)) }
