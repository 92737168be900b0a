-- Both `ticks #` and `later #` equal `tick # (ticks #)`, but they do not equal each other.
data Eq (A : Set) : A -> A -> Set { refl : (a : A) -> Eq A a a }
sized codata Clock : Size -> Set { tick : (i : Size) -> Clock i -> Clock ($ i) }
cofun ticks : (i : Size) -> Clock i { ticks ($ i) = tick i (ticks i) }
cofun later : (i : Size) -> Clock i { later ($ i) = tick i (ticks i) }
eval let main : Eq (Clock #) (later #) (later #) =
  let p : Eq (Clock #) (tick # (ticks #)) (tick # (ticks #)) = refl (Clock #) (ticks #) in p
