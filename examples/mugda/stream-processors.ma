-- Section 5.5.4: `eat` is productive, though its recursive call is not guarded by a constructor alone.
data Nat : Set { zero : Nat; succ : Nat -> Nat }
sized codata Stream : Size -> Set { cons : (i : Size) -> Nat -> Stream i -> Stream ($ i) }
data ISP (+ K : Set) : Set { put : Nat -> K -> ISP K; get : (Nat -> ISP K) -> ISP K }
sized codata SP : Size -> Set { isp : (i : Size) -> ISP (SP i) -> SP ($ i) }

fun add : Nat -> Nat -> Nat { add x zero = x; add x (succ y) = succ (add x y) }
fun iadder : Nat -> Nat -> (K : Set) -> K -> ISP K {
  iadder zero sum K k = put K sum k;
  iadder (succ n) sum K k = get K (\m -> iadder n (add m sum) K k) }
cofun adder : (i : Size) -> SP i { adder ($ i) = isp i (get (SP i) (\n -> iadder n zero (SP i) (adder i))) }

fun ieat : (K : Set) -> (C : Set) -> ISP K -> Stream # -> (Nat -> K -> Stream # -> C) -> C {
  ieat .K C (get K f) (cons .# a input) h = ieat K C (f a) input h;
  ieat .K C (put K b k) input h = h b k input }
cofun eat : (i : Size) -> SP # -> Stream # -> Stream i {
  eat ($ i) (isp .# step) input =
    ieat (SP #) (Stream ($ i)) step input (\b -> \k -> \rest -> cons i b (eat i k rest)) }

cofun from : Nat -> (i : Size) -> Stream i { from n ($ i) = cons i n (from (succ n) i) }
fun head : Stream # -> Nat { head (cons .# x rest) = x }

-- The input is 1, 2, 3 and so on, so the first output is the sum of one number, 2.
eval let first : Nat = head (eat # (adder #) (from (succ zero) #))
