-- To check the dot pattern, Agda runs `loop`, whose termination it has not yet looked at.
data Nat : Set { zero : Nat; succ : Nat -> Nat }
data Is : Nat -> Set { is : (n : Nat) -> Is n }
mutual {
  fun loop : Nat -> Nat { loop n = loop n }
  fun f : Is zero -> Nat { f (is .(loop zero)) = zero } }
