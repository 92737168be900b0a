-- Figure 5.8, its first function: the argument mentions `i`, and is not inductive in it.
sized data Nat : Size -> Set {
  zero : (i : Size) -> Nat ($ i);
  succ : (i : Size) -> Nat i -> Nat ($ i) }
data Maybe (+ A : Set) : Set { nothing : Maybe A; just : A -> Maybe A }
fun shift : (i : Size) -> Maybe (Nat ($ i)) -> Maybe (Nat i) {
  shift i (nothing .(Nat ($ i))) = nothing (Nat i);
  shift .i (just .(Nat ($ i)) (zero i)) = nothing (Nat i);
  shift .i (just .(Nat ($ i)) (succ i x)) = just (Nat i) x }
