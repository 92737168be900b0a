-- Section 4.5: structural, permuted, mutual and higher-order recursion.
data Nat : Set { zero : Nat; succ : Nat -> Nat }
data Bool : Set { tt : Bool; ff : Bool }
data Ord : Set { ozero : Ord; olim : (Nat -> Ord) -> Ord }

fun add : Nat -> Nat -> Nat { add x zero = x; add x (succ y) = succ (add x y) }
fun add2 : Nat -> Nat -> Nat { add2 x zero = x; add2 x (succ y) = succ (add2 y x) }

mutual {
  fun even : Nat -> Bool { even zero = tt; even (succ x) = odd x }
  fun odd : Nat -> Bool { odd zero = ff; odd (succ x) = even x } }

fun addOrd : Ord -> Ord -> Ord {
  addOrd x ozero = x;
  addOrd x (olim f) = olim (\y -> addOrd x (f y)) }

eval let three : Nat = add2 (succ zero) (succ (succ zero))
eval let isOdd : Bool = odd (add three (add three three))
