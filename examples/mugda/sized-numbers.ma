-- Sections 5.4.1, 5.4.3, 5.4.4 and 5.8: recursion on a size. The clauses of `minus` overlap.
sized data Nat : Size -> Set {
  zero : (i : Size) -> Nat ($ i);
  succ : (i : Size) -> Nat i -> Nat ($ i) }
sized data Ord : Size -> Set {
  ozero : (i : Size) -> Ord ($ i);
  olim : (i : Size) -> (Nat # -> Ord i) -> Ord ($ i) }

fun minus : (i : Size) -> Nat i -> Nat # -> Nat i {
  minus .($ i) (zero i) y = zero i;
  minus i x (zero .#) = x;
  minus .($ i) (succ i x) (succ .# y) = minus i x y }

fun div : (i : Size) -> Nat i -> Nat # -> Nat i {
  div .($ i) (zero i) y = zero i;
  div .($ i) (succ i x) (zero .#) = zero i;
  div .($ i) (succ i x) (succ .# y) = succ i (div i (minus i x y) (succ # y)) }

fun addOrd : Ord # -> (i : Size) -> Ord i -> Ord # {
  addOrd x .($ i) (ozero i) = x;
  addOrd x .($ i) (olim i f) = olim # (\y -> addOrd x i (f y)) }

fun addWith : ((k : Size) -> Nat k -> Nat k) -> (i : Size) -> (j : Size) -> Nat i -> Nat j -> Nat # {
  addWith f .($ i) j (zero i) y = y;
  addWith f .($ i) j (succ i x) y = succ # (addWith f j i y (f i x)) }

fun weaken : (i : Size) -> Nat i -> Nat ($ i) {
  weaken .($ i) (zero i) = zero ($ i);
  weaken .($ i) (succ i x) = succ ($ i) (weaken i x) }

let two : Nat # = succ # (succ # (zero #))
eval let half : Nat # = div # (addWith (\k -> \n -> n) # # two (weaken # two)) two
