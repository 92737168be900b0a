-- Sections 2.4.6 and 4.7: `head` needs no clause for `nil`, and the length shows that `rev` terminates.
data Nat : Set { zero : Nat; succ : Nat -> Nat }
data Bool : Set { tt : Bool; ff : Bool }
data Vec (+ A : Set) : Nat -> Set {
  nil : Vec A zero;
  cons : (n : Nat) -> A -> Vec A n -> Vec A (succ n) }

fun head : (A : Set) -> (n : Nat) -> Vec A (succ n) -> A { head .B .m (cons B m x rest) = x }

mutual {
  fun rev : (n : Nat) -> (A : Set) -> Vec A n -> Vec A n {
    rev .zero .A (nil A) = nil A;
    rev .(succ n) .A (cons A n x rest) = cons A n (rev1 n A x rest) (rev2 n A x rest) }
  fun rev1 : (n : Nat) -> (A : Set) -> A -> Vec A n -> A {
    rev1 .zero .A a (nil A) = a;
    rev1 .(succ n) .A a (cons A n x rest) = rev1 n A x rest }
  fun rev2 : (n : Nat) -> (A : Set) -> A -> Vec A n -> Vec A n {
    rev2 .zero .A a (nil A) = nil A;
    rev2 .(succ n) .A a (cons A n x rest) = rev (succ n) A (cons A n a (rev n A (rev2 n A x rest))) } }

let one : Nat = succ zero
let both : Vec Bool (succ one) = cons Bool one tt (cons Bool zero ff (nil Bool))
eval let last : Bool = head Bool one (rev (succ one) Bool both)
