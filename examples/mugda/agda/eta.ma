-- Agda converts `succ` to `\n -> succ n`.
data Nat : Set { zero : Nat; succ : Nat -> Nat }
data Is : (Nat -> Nat) -> Set { is : (f : Nat -> Nat) -> Is f }
let it : Is succ = is (\n -> succ n)
