-- Section 5.4.2: the size of a list bounds the sizes of the two lists that it is split into.
data Bool : Set { tt : Bool; ff : Bool }
data Nat : Set { zero : Nat; succ : Nat -> Nat }
data Prod (+ A : Set) : Set { prod : A -> A -> Prod A }
sized data List (A : Set) : Size -> Set {
  nil : (i : Size) -> List A ($ i);
  cons : (i : Size) -> A -> List A i -> List A ($ i) }

fun ite : (A : Set) -> Bool -> A -> A -> A { ite A tt a b = a; ite A ff a b = b }
fun pr1 : (A : Set) -> Prod A -> A { pr1 A (prod .A a b) = a }
fun pr2 : (A : Set) -> Prod A -> A { pr2 A (prod .A a b) = b }

fun split : (i : Size) -> (A : Set) -> (A -> A -> Bool) -> A -> List A i -> Prod (List A i) {
  split .($ i) A below pivot (nil .A i) = prod (List A ($ i)) (nil A i) (nil A i);
  split .($ i) A below pivot (cons .A i x rest) =
    let parts : Prod (List A i) = split i A below pivot rest in
    let low : List A i = pr1 (List A i) parts in
    let high : List A i = pr2 (List A i) parts in
    ite (Prod (List A ($ i))) (below pivot x)
      (prod (List A ($ i)) low (cons A i x high))
      (prod (List A ($ i)) (cons A i x low) high) }

fun qsapp : (i : Size) -> (A : Set) -> (A -> A -> Bool) -> List A i -> List A # -> List A # {
  qsapp .($ i) A below (nil .A i) sorted = sorted;
  qsapp .($ i) A below (cons .A i x rest) sorted =
    let parts : Prod (List A i) = split i A below x rest in
    qsapp i A below (pr1 (List A i) parts) (cons A # x (qsapp i A below (pr2 (List A i) parts) sorted)) }

let quicksort : (i : Size) -> (A : Set) -> (A -> A -> Bool) -> List A i -> List A # =
  \i -> \A -> \below -> \list -> qsapp i A below list (nil A #)

fun leq : Nat -> Nat -> Bool { leq zero y = tt; leq (succ x) zero = ff; leq (succ x) (succ y) = leq x y }
eval let result : List Nat # =
  quicksort # Nat leq (cons Nat # (succ zero) (cons Nat # (succ (succ zero)) (cons Nat # zero (nil Nat #))))
