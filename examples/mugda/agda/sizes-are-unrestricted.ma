-- Agda does not ask that an argument be inductive in its size.
sized data Nat : Size -> Set { zero : (i : Size) -> Nat ($ i) }
fun first : (i : Size) -> (Nat # -> Nat i) -> Nat i { first i f = f (zero #) }
