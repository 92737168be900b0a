-- For the last clause, Agda asks whether `zero` can be `g x`.
data Nat : Set { zero : Nat; succ : Nat -> Nat }
data Rel : Nat -> Nat -> Set { any : (m : Nat) -> (n : Nat) -> Rel m n; same : (n : Nat) -> Rel n n }
fun f : (m : Nat) -> (g : Nat -> Nat) -> (x : Nat) -> Rel m (g x) -> Nat {
  f .zero g x (any zero .(g x)) = x;
  f .(succ m) g x (any (succ m) .(g x)) = x;
  f .(g x) g x (same .(g x)) = x }
